import type { Check, Step, WritePlan } from "../plan/data/write.js";
import { inOrder } from "./actions.js";
import { answer, weightOf } from "./answer.js";
import { RESULT } from "./journal.js";
import { printLock } from "./locks.js";
import { byElementId, printGate } from "./match.js";
import { Projection } from "./projection.js";
import { Printer, newScope, type PrintOptions, type Scope, type Statement } from "./scope.js";
import { at, newRow, printSteps, type StepRow } from "./steps.js";
import { clauses, cypher, ordinal, type Cypher } from "./text.js";

const JOURNAL = cypher`_journal`;
const VALUES_IN_AN_EVENT = 16;

function idsTagged(tag: number): Cypher {
  return cypher`[_entry IN ${JOURNAL} WHERE _entry[0] = ${ordinal(tag)} | _entry[1]]`;
}

/** Nodes are found again by id, so that one that a later step has deleted is passed over. */
function printCheck({ gate, lock }: Check, index: number, scope: Scope): Cypher {
  const [id, node] = [scope.variable(cypher`id`), scope.variable(cypher`n`)];
  return inOrder(
    cypher`CALL (${JOURNAL}) { UNWIND ${idsTagged(index)} AS ${id} WITH DISTINCT ${id}`,
    byElementId(node, id),
    lock === true && printLock(node),
    printGate(gate, { ...scope, node }),
    cypher`RETURN count(*) AS ${scope.variable(cypher`checked`)} }`,
  );
}

/**
 * The answer is the response's row. Its last column holds the journal's events and numbered results.
 *
 *     UNWIND $p0 AS _step_0 CALL (_step_0) { <variants> } WITH collect(_entry_0) AS _journal
 *     <checks> RETURN [<columns>, <journal>] AS data
 */
export function printWrite({ steps, checks, columns }: WritePlan, options?: PrintOptions): Statement {
  const printer = new Printer(options);
  const scope = newScope(printer);
  const rows = steps.map((step): [Step, StepRow] => [step, newRow()]);
  const writes =
    rows.length > 0
      ? clauses(
          cypher`UNWIND ${printer.parameter(rows.map(([, row]) => row))} AS ${at(cypher`step`, 0)}`,
          printSteps(rows, { printer, checks, depth: 0 }),
          cypher`WITH collect(${at(cypher`entry`, 0)}) AS ${JOURNAL}`,
        )
      : cypher`WITH [] AS ${JOURNAL}`;
  const projection = new Projection({ ...scope, written: idsTagged(RESULT) });
  const data = columns.map((column) => ({ text: projection.value(column), weight: weightOf(column) }));
  const body = clauses(
    writes,
    ...checks.map((check, index) => printCheck(check, index, scope)),
    projection.ahead,
    cypher`WITH *, [_entry IN ${JOURNAL} WHERE size(_entry) > 2] AS _told`,
  );
  return answer(body, [...data, { text: cypher`_told`, weight: VALUES_IN_AN_EVENT }], scope);
}
