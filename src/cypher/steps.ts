// Prints the steps of a write. Their values travel as a tree of rows, so one text serves a whole batch.
import { int } from "neo4j-driver";
import type { Action, Check, Step } from "../plan/data/write.js";
import { ActionPrinter, inOrder, isWrite } from "./actions.js";
import type { Printer } from "./printer.js";
import { bound, variables } from "./scope.js";
import { printNodes } from "./step-nodes.js";
import { NOTHING, block, cypher, join, onlyIf, ordinal, type Cypher } from "./text.js";

/** A step as it travels: which variant of the text runs it, its further steps, and then its values. */
export type StepRow = [variant: unknown, steps: StepRow[], ...values: unknown[]];

/** The steps at one depth of the input, and the variables that their text shares. */
export interface Level {
  readonly printer: Printer;
  readonly checks: readonly Check[];
  readonly depth: number;
}

/** Some clauses, and the lists of journal entries that they leave. */
interface Part {
  readonly text: readonly Cypher[];
  readonly entries: readonly Cypher[];
}

/** The text of one kind of step, with its further steps. */
interface Variant extends Part {
  /** An entry counts once, however many rows leave it. */
  readonly distinct?: boolean;
  /** It leaves no entries and ends with a write, so it need not return anything. */
  readonly isSilent: boolean;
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

function concatenated(lists: readonly Cypher[]): Cypher {
  return join(lists, cypher` + `) || cypher`[]`;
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
    return { text: [...ahead, ...printing.print(actions)], entries: printing.entries };
  };
  const { actions, steps = [], finalActions = [] } = step;
  const parts =
    steps.length > 0 && finalActions.length > 0
      ? { first: part(actions, text), last: part(finalActions) }
      : { first: part([...actions, ...finalActions], text) };
  const reportsLast = actions.some((action) => action.kind === "event" && action.event === "update");
  return { node: bound(scope, "node"), many: step.nodes.kind === "match", reportsLast, ...parts };
}

/** Runs the further steps one after another, each from the node, or from every one of the nodes. */
function printFurther(steps: readonly [Step, StepRow][], from: Cypher, many: boolean, level: Level): Part {
  const deeper = { ...level, depth: level.depth + 1 };
  const [step, nested] = [shared(cypher`step`, level), shared(cypher`nested`, level)];
  const { text, isSilent } = printSteps(steps, deeper);
  const call = block(
    cypher`CALL (${step}, ${from})`,
    cypher`UNWIND ${step}[1] AS ${shared(cypher`step`, deeper)}`,
    cypher`${many ? cypher`UNWIND` : cypher`WITH *,`} ${from} AS ${shared(cypher`parent`, deeper)}`,
    text,
    !isSilent && cypher`RETURN collect(${shared(cypher`entry`, deeper)}) AS ${nested}`,
  );
  return { text: [call], entries: isSilent ? [] : [nested] };
}

/**
 * Where a step may bind several nodes, it acts on all of them before its further steps run.
 *
 *     <head> WITH collect(tea_0_1) AS nodes_0, collect(<entries>) AS own_0
 *     CALL (step_0, nodes_0) { UNWIND step_0[1] AS step_1 UNWIND nodes_0 AS parent_1 CALL (…) { <variants> } … }
 */
function printVariant(
  { node, many, reportsLast, first, last }: Head,
  further: readonly [Step, StepRow][],
  level: Level,
): Variant {
  const isSilent = (ending: Part): boolean => ending.entries.length === 0 && isWrite(ending.text.at(-1));
  // A node that several relationships lead to is on several rows, and its update is still one event.
  if (further.length === 0) return { ...first, distinct: reportsLast, isSilent: isSilent(first) };

  const here = (hint: Cypher): Cypher => shared(hint, level);
  const nodes = many ? here(cypher`nodes`) : node;
  const beneath = printFurther(further, nodes, many, level);
  const entries = [first, beneath, last].flatMap((part) => part?.entries ?? []);
  const silent = entries.length === 0 && (!last || isSilent(last));
  if (!many) return { text: [first, beneath, last].flatMap((part) => part?.text ?? []), entries, isSilent: silent };

  const [own, later, each] = [here(cypher`own`), here(cypher`later`), here(cypher`each`)];
  const owns = first.entries.length > 0 ? [own] : [];
  const once = reportsLast ? cypher`DISTINCT ` : NOTHING;
  const gathered = owns.map((list) => cypher`collect(${once}${concatenated(first.entries)}) AS ${list}`);
  const text = [
    ...first.text,
    cypher`WITH ${join([cypher`collect(${node}) AS ${nodes}`, ...gathered])}`,
    ...beneath.text,
  ];
  const nested = beneath.entries.map((list) => cypher`[${list}]`);
  const lists = reportsLast ? [...nested, ...owns] : [...owns, ...nested];
  if (last) {
    const ending = !isSilent(last) && cypher`RETURN collect(${concatenated(last.entries)}) AS ${later}`;
    const body = inOrder(cypher`UNWIND ${nodes} AS ${node}`, ...last.text, ending);
    text.push(block(cypher`CALL (${importsAt(level)}, ${nodes})`, body));
    if (ending) lists.push(later);
  }
  if (lists.length === 0) return { text, entries: [], isSilent: true };
  return { text: [...text, cypher`UNWIND ${concatenated(lists)} AS ${each}`], entries: [each], isSilent: false };
}

/**
 * One subquery for all the steps at a level, and fills in each step's row. The text has a variant for each distinct
 * head, so it depends on what kinds of step there are, and not on how many or on what lies beneath each.
 *
 * It returns the steps' entries. Beneath the top it is silent if there are none, which Neo4j plans a third faster.
 */
export function printSteps(steps: readonly [Step, StepRow][], level: Level): { text: Cypher; isSilent: boolean } {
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

  const [step, entry] = [shared(cypher`step`, level), shared(cypher`entry`, level)];
  const sorted = [...variants].sort(([a], [b]) => (a < b ? -1 : 1));
  const printed = sorted.map(([, { head, rows, further }], index) => {
    for (const row of rows) row[0] = int(index);
    return printVariant(head, further, level);
  });
  const isSilent = level.depth > 0 && printed.every((variant) => variant.isSilent);
  const parts = printed.map(({ text, entries, distinct }, index) =>
    inOrder(
      printed.length > 1 && onlyIf(cypher`${step}[0] = ${ordinal(index)}`, shared(cypher`chosen`, level)),
      ...text,
      !isSilent && cypher`UNWIND ${concatenated(entries)} AS ${entry}`,
      !isSilent && cypher`RETURN ${distinct ? cypher`DISTINCT ` : NOTHING}${entry}`,
    ),
  );
  return { text: block(cypher`CALL (${importsAt(level)})`, join(parts, cypher`\nUNION ALL\n`)), isSilent };
}

export function newRow(): StepRow {
  return [null, []];
}
