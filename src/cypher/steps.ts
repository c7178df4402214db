// Prints the steps of a write. Their values travel as a tree of rows, so one text serves a whole batch.
import { int } from "neo4j-driver";
import type { Action, Check, Step } from "../plan/data/write.js";
import { ActionPrinter, inOrder } from "./actions.js";
import type { Printer } from "./printer.js";
import { bound, variables } from "./scope.js";
import { printNodes } from "./step-nodes.js";
import { NOTHING, block, clauses, cypher, join, onlyIf, ordinal, type Cypher } from "./text.js";

/** A step as it travels: which variant of the text runs it, its further steps, and then its values. */
export type StepRow = [variant: unknown, steps: StepRow[], ...values: unknown[]];

/** The steps at one depth of the input, and the variables that their text shares. */
export interface Level {
  readonly printer: Printer;
  readonly checks: readonly Check[];
  readonly depth: number;
}

/** Some clauses, and the list of journal entries that they leave. */
interface Part {
  readonly text: readonly Cypher[];
  readonly entries: Cypher;
}

/** A step's text without its further steps. Steps whose heads are equal run as one variant. */
interface Head {
  readonly node: Cypher;
  /** The step may bind several nodes. */
  readonly many: boolean;
  /** As in 5.12, the event of an update follows those of its nested writes. */
  readonly reportsLast: boolean;
  readonly first: Part;
  readonly last?: Part;
}

/** A variable that all the steps at one depth share, such as `step_0`. */
export function shared(hint: Cypher, { printer, depth }: Pick<Level, "printer" | "depth">): Cypher {
  return printer.variable(cypher`${hint}_${ordinal(depth)}`);
}

/** The step's row, and beneath the top its parent. */
function importsAt(level: Level): Cypher {
  return join([shared(cypher`step`, level), ...(level.depth > 0 ? [shared(cypher`parent`, level)] : [])]);
}

function printHead(step: Step, row: StepRow, level: Level): Head {
  const { printer, checks, depth } = level;
  const current = shared(cypher`step`, level);
  const parent = depth > 0 ? shared(cypher`parent`, level) : undefined;
  const { text, scope } = printNodes(step.nodes, {
    printer,
    send: (value) => cypher`${current}[${ordinal(row.push(value) - 1)}]`,
    variable: variables(printer, depth),
    imports: [current],
    node: parent,
  });
  const part = (actions: readonly Action[], ...ahead: Cypher[]): Part => {
    const printing = new ActionPrinter(scope, parent, checks);
    return { text: [...ahead, ...printing.print(actions)], entries: join(printing.entries, cypher` + `) || cypher`[]` };
  };
  const { actions, steps = [], finalActions = [] } = step;
  const parts =
    steps.length > 0 && finalActions.length > 0
      ? { first: part(actions, text), last: part(finalActions) }
      : { first: part([...actions, ...finalActions], text) };
  const reportsLast = actions.some((action) => action.kind === "event" && action.event === "update");
  return { node: bound(scope, "node"), many: step.nodes.kind === "match", reportsLast, ...parts };
}

/**
 * Further steps run one after another, each from every node that this one has bound.
 *
 *     <head> WITH collect(tea_0_1) AS nodes_0, collect(<entries>) AS own_0
 *     CALL (step_0, nodes_0) { UNWIND step_0[1] AS step_1 UNWIND nodes_0 AS parent_1 CALL (…) { <variants> } … }
 */
function printVariant(
  { node, many, reportsLast, first, last }: Head,
  further: readonly [Step, StepRow][],
  level: Level,
): Cypher {
  const deeper = { ...level, depth: level.depth + 1 };
  const here = (hint: Cypher): Cypher => shared(hint, level);
  const below = (hint: Cypher): Cypher => shared(hint, deeper);
  const [step, entry, nested] = [here(cypher`step`), here(cypher`entry`), here(cypher`nested`)];
  const answer = (entries: Cypher, distinct = NOTHING): Cypher =>
    clauses(cypher`UNWIND ${entries} AS ${entry}`, cypher`RETURN ${distinct}${entry}`);
  // A node that several relationships lead to is on several rows, and its update is still one event.
  const once = reportsLast ? cypher`DISTINCT ` : NOTHING;
  if (further.length === 0) return inOrder(...first.text, answer(first.entries, once));

  const nodes = many ? here(cypher`nodes`) : node;
  const beneath = block(
    cypher`CALL (${step}, ${nodes})`,
    cypher`UNWIND ${step}[1] AS ${below(cypher`step`)}`,
    cypher`${many ? cypher`UNWIND` : cypher`WITH *,`} ${nodes} AS ${below(cypher`parent`)}`,
    printSteps(further, deeper),
    cypher`RETURN collect(${below(cypher`entry`)}) AS ${nested}`,
  );
  if (!many) {
    const entries = join([first.entries, nested, ...(last ? [last.entries] : [])], cypher` + `);
    return inOrder(...first.text, beneath, ...(last?.text ?? []), answer(entries));
  }
  const [own, later, each] = [here(cypher`own`), here(cypher`later`), here(cypher`each`)];
  const lists = reportsLast ? [cypher`[${nested}]`, own] : [own, cypher`[${nested}]`];
  return inOrder(
    ...first.text,
    cypher`WITH collect(${node}) AS ${nodes}, collect(${once}${first.entries}) AS ${own}`,
    beneath,
    last &&
      block(
        cypher`CALL (${importsAt(level)}, ${nodes})`,
        inOrder(cypher`UNWIND ${nodes} AS ${node}`, ...last.text, cypher`RETURN collect(${last.entries}) AS ${later}`),
      ),
    cypher`UNWIND ${join(last ? [...lists, later] : lists, cypher` + `)} AS ${each}`,
    answer(each),
  );
}

/**
 * One subquery for all the steps at a level, and fills in each step's row. The text has a variant for each distinct
 * head, so it depends on what kinds of step there are, and not on how many or on what lies beneath each.
 */
export function printSteps(steps: readonly [Step, StepRow][], level: Level): Cypher {
  const variants = new Map<string, { head: Head; rows: StepRow[]; further: [Step, StepRow][] }>();
  for (const [step, row] of steps) {
    const head = printHead(step, row, level);
    const key = [...head.first.text, head.first.entries, head.last?.text, head.last?.entries].join("\n");
    const variant = variants.get(key) ?? { head, rows: [], further: [] };
    variants.set(key, variant);
    variant.rows.push(row);
    for (const next of step.steps ?? []) {
      const nextRow = newRow();
      row[1].push(nextRow);
      variant.further.push([next, nextRow]);
    }
  }

  const step = shared(cypher`step`, level);
  const sorted = [...variants].sort(([a], [b]) => (a < b ? -1 : 1));
  const parts = sorted.map(([, { head, rows, further }], index) => {
    for (const row of rows) row[0] = int(index);
    const chosen = variants.size > 1 && onlyIf(cypher`${step}[0] = ${ordinal(index)}`, shared(cypher`chosen`, level));
    return clauses(chosen, printVariant(head, further, level));
  });
  return block(cypher`CALL (${importsAt(level)})`, join(parts, cypher`\nUNION ALL\n`));
}

export function newRow(): StepRow {
  return [null, []];
}
