// Prints the clauses that take the results of a `@cypher` statement apart.
import type { CypherCall, Feed, Value } from "../plan/data/read.js";
import { printCall } from "./call.js";
import type { BoundClauses } from "./match.js";
import { Projection } from "./projection.js";
import type { Scope } from "./scope.js";
import { block, clauses, cypher, type Cypher } from "./text.js";

/** Clauses, and the value that each of their rows gives. */
interface Items {
  readonly text: Cypher;
  readonly item: Cypher;
}

/** Going through a map hides a value's type, for which Neo4j would refuse a case that the value never takes. */
const untyped = (value: Cypher): Cypher => cypher`{v: ${value}}.v`;

/** Binds `node` to each item of the results, however deep in lists it is. With `maps`, it is null where the item is a map. */
export function printCypherFeed(
  { call, first, maps }: Extract<Feed, { kind: "cypher" }>,
  node: Cypher,
  outer: Scope,
): BoundClauses {
  const map = maps ? outer.variable(cypher`item`) : undefined;
  let list = outer.variable(cypher`result`);
  const lines = [printCall(call, outer, list)];
  for (let depth = 1; depth < call.listDepth; depth++) {
    const inner = outer.variable(cypher`list`);
    lines.push(cypher`UNWIND ${untyped(list)} AS ${inner}`);
    list = inner;
  }
  if (map)
    lines.push(
      cypher`UNWIND ${untyped(list)} AS ${map}`,
      cypher`WITH *, CASE WHEN ${map} IS :: NODE THEN ${map} END AS ${node} WHERE ${map} IS :: NODE NOT NULL | MAP NOT NULL`,
    );
  else lines.push(cypher`UNWIND ${list} AS ${node}`);
  return {
    text: clauses(...lines, first === true && cypher`WITH * LIMIT 1`),
    scope: { ...outer, node, map, edge: undefined, branch: undefined },
  };
}

function listType(depth: number, item: Cypher): Cypher {
  return depth === 0 ? item : cypher`LIST<${listType(depth - 1, item)}>`;
}

/** A list with each of its innermost lists, `depth` levels down, made into rows. */
function printInnerRows(call: CypherCall, rows: Value, list: Cypher, depth: number, scope: Scope): Items {
  if (depth > 0) {
    const inner = scope.variable(cypher`list`);
    const { text, item } = printInnerRows(call, rows, inner, depth - 1, scope);
    const all = scope.variable(cypher`lists`);
    const collected = block(cypher`COLLECT`, cypher`UNWIND ${list} AS ${inner}`, text, cypher`RETURN ${item}`);
    return { text: cypher`WITH *, ${collected} AS ${all}`, item: all };
  }
  // The statement has run, and the list stands for its results.
  const ahead = new Map([...(scope.ahead ?? []), [call, list]]);
  const projection = new Projection({ ...scope, ahead, branch: undefined });
  const item = projection.value(rows);
  return { text: projection.ahead, item };
}

/**
 * The inner lists of a list of lists. A statement may return the whole value, or a row for each inner list, and the
 * depth of its results tells which. Empty lists fit both: one is taken for the whole value, and several for inner lists.
 *
 *     <call> WITH collect(result_1) AS results_1
 *     UNWIND CASE WHEN <each is a whole value> THEN results_1 ELSE [results_1] END AS whole_1 UNWIND whole_1 AS list_1
 */
export function printListOfLists({ call, rows }: Extract<Value, { kind: "cypher" }>, scope: Scope): Items {
  const { variable } = scope;
  const [result, results] = [variable(cypher`result`), variable(cypher`results`)];
  const [whole, list] = [variable(cypher`whole`), variable(cypher`list`)];
  const areDeep = cypher`${results} IS :: ${listType(call.listDepth + 1, cypher`ANY`)}`;
  const areEmpty = cypher`${results} IS :: ${listType(call.listDepth, cypher`NULL`)}`;
  const areWhole = cypher`${areDeep} AND (size(${results}) = 1 OR NOT ${areEmpty})`;
  const text = clauses(
    printCall(call, scope, result),
    cypher`WITH collect(${untyped(result)}) AS ${results}`,
    cypher`UNWIND ${untyped(cypher`CASE WHEN ${areWhole} THEN ${results} ELSE [${results}] END`)} AS ${whole}`,
    cypher`UNWIND ${whole} AS ${list}`,
    // As in any list from a statement, only a root field's scalars keep null items.
    (call.side ?? rows) && cypher`WITH * WHERE ${list} IS NOT NULL`,
  );
  if (!rows) return { text, item: list };
  const inner = printInnerRows(call, rows, list, call.listDepth - 2, scope);
  return { text: clauses(text, inner.text), item: inner.item };
}
