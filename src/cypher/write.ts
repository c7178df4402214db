import type { Check, Step, WritePlan } from "../plan/data/write.js";
import { inOrder } from "./actions.js";
import { answer, weightOf } from "./answer.js";
import { RESULT } from "./journal.js";
import { printLock } from "./locks.js";
import { byElementId, printGate } from "./match.js";
import { Printer, type PrintOptions, type Statement } from "./printer.js";
import { Projection } from "./projection.js";
import { newScope, type Scope } from "./scope.js";
import { newRow, printSteps, shared, type StepRow } from "./steps.js";
import { block, clauses, cypher, ordinal, type Cypher } from "./text.js";

const VALUES_IN_AN_EVENT = 16;

/** The element ids in the journal's entries with this tag. */
function idsTagged(journal: Cypher, tag: number, scope: Scope): Cypher {
  const entry = scope.variable(cypher`entry`);
  return cypher`[${entry} IN ${journal} WHERE ${entry}[0] = ${ordinal(tag)} | ${entry}[1]]`;
}

/** A check that the steps have asked for. Nodes are found again by id, so one that has been deleted is passed over. */
function printCheck({ gate, lock }: Check, index: number, journal: Cypher, scope: Scope): Cypher {
  const [id, node] = [scope.variable(cypher`id`), scope.variable(cypher`node`)];
  const body = inOrder(
    cypher`UNWIND ${idsTagged(journal, index, scope)} AS ${id}`,
    cypher`WITH DISTINCT ${id}`,
    byElementId(node, id),
    lock === true && printLock(node),
    printGate(gate, { ...scope, node }),
    cypher`RETURN count(*) AS ${scope.variable(cypher`checked`)}`,
  );
  return block(cypher`CALL (${journal})`, body);
}

/**
 * The answer is the response's row. Its last column holds the journal's events and numbered results.
 *
 *     UNWIND $p0 AS step_0 CALL (step_0) { <variants> } WITH collect(entry_0) AS journal_1
 *     <checks> RETURN [<columns>, <journal>] AS data
 */
export function printWrite({ steps, checks, columns }: WritePlan, options?: PrintOptions): Statement {
  const printer = new Printer(options);
  const scope = newScope(printer);
  const journal = scope.variable(cypher`journal`);
  const top = { printer, checks, depth: 0 };
  const rows = steps.map((step): [Step, StepRow] => [step, newRow()]);
  const writes =
    rows.length > 0
      ? clauses(
          cypher`UNWIND ${printer.parameter(rows.map(([, row]) => row))} AS ${shared(cypher`step`, top)}`,
          printSteps(rows, top).text,
          cypher`WITH collect(${shared(cypher`entry`, top)}) AS ${journal}`,
        )
      : cypher`WITH [] AS ${journal}`;
  const projection = new Projection({ ...scope, written: idsTagged(journal, RESULT, scope) });
  const data = columns.map((column) => ({ text: projection.value(column), weight: weightOf(column) }));
  const [entry, reported] = [scope.variable(cypher`entry`), scope.variable(cypher`reported`)];
  const body = clauses(
    writes,
    ...checks.map((check, index) => printCheck(check, index, journal, scope)),
    projection.ahead,
    cypher`WITH *, [${entry} IN ${journal} WHERE size(${entry}) > 2] AS ${reported}`,
  );
  return answer(body, [...data, { text: reported, weight: VALUES_IN_AN_EVENT }], scope);
}
