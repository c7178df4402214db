// Keeps nested lists from filling Neo4j's heap. It builds a whole list before it sends any of it, and lists within
// lists can be far larger than the graph.
import { int } from "neo4j-driver";
import { limitMessage } from "../limits/check-limit.js";
import { OBJECT_VALUES } from "../limits/values.js";
import type { Value } from "../plan/data/read.js";
import { printAssertion, type Scope } from "./scope.js";
import { clauses, cypher, join, ordinal, type Cypher } from "./text.js";

/** A row with one level of lists, and not many of them, is no larger than its node's neighbourhood. */
const FEW_LISTS = 8;

function isList(value: Value): boolean {
  return value.kind === "rows" || (value.kind === "cypher" && value.list);
}

/** Whether a list of rows with these columns can outgrow the graph. */
function canMultiply(columns: readonly Value[]): boolean {
  const lists = columns.filter(isList);
  const hasLists = (value: Value): boolean => value.kind === "rows" && value.columns.some((all) => all.some(isList));
  // Many steps can reach the whole graph from each row.
  const hasHops = (value: Value): boolean => value.kind === "rows" && value.match.feed?.kind === "hops";
  return lists.length > FEW_LISTS || lists.some((value) => hasLists(value) || hasHops(value));
}

/** The values in a row: no more than `valuesIn` will count for it, and at least those of an object. */
function sizeOfRow(branches: readonly (readonly Value[])[], row: Cypher, scope: Scope): Cypher {
  const sizes = branches.map((columns) => {
    const lists = columns.flatMap((column, slot) =>
      isList(column) ? sizeOfList(column, cypher`${row}[${ordinal(slot)}]`, scope) : [],
    );
    return join([ordinal(OBJECT_VALUES + columns.length), ...lists], cypher` + `);
  });
  if (sizes.length <= 1) return sizes[0] ?? ordinal(OBJECT_VALUES);
  const cases = sizes.map((size, branch) => cypher`WHEN ${ordinal(branch)} THEN ${size}`);
  return cypher`CASE last(${row}) ${join(cases, cypher` `)} END`;
}

function sizeOfList(value: Value, list: Cypher, scope: Scope): Cypher {
  if (value.kind !== "rows") return cypher`size(${list})`;
  const sum = (items: Cypher, sizeOf: (item: Cypher) => Cypher): Cypher => {
    const [total, item] = [scope.variable(cypher`total`), scope.variable(cypher`row`)];
    return cypher`reduce(${total} = 0, ${item} IN ${items} | ${total} + ${sizeOf(item)})`;
  };
  const sizeOfRows = (rows: Cypher): Cypher => {
    const [only, other] = value.columns;
    if (only && !other && !only.some(isList)) return cypher`size(${rows}) * ${ordinal(OBJECT_VALUES + only.length)}`;
    return sum(rows, (row) => sizeOfRow(value.columns, row, scope));
  };
  return value.groupBy ? sum(list, (group) => sizeOfRows(cypher`${group}[0]`)) : sizeOfRows(list);
}

/**
 * Ends a stream of rows once their sizes add up to more than the limit `values`. Cypher has no running total, so each
 * row is repeated in proportion to its size, `LIMIT` counts the repeats, and the first of each is kept. A list that
 * was cut short is too large itself, so the row that holds it fails the statement, or the kit refuses it on arrival.
 *
 *     WITH *, <row> AS row_1 WITH *, <its size> AS size_1 <fail unless size_1 <= $p0>
 *     UNWIND range(1, size_1 / 3) AS repeat_1 WITH * LIMIT $p1 WHERE repeat_1 = 1
 */
export function guardSize(
  branches: readonly (readonly Value[])[],
  unguarded: Cypher,
  scope: Scope,
): { text?: Cypher; row: Cypher } {
  const { maxValues = Infinity } = scope.printer.options;
  if (maxValues > Number.MAX_SAFE_INTEGER || !branches.some(canMultiply)) return { row: unguarded };
  const [row, size, repeat] = [
    scope.variable(cypher`row`),
    scope.variable(cypher`size`),
    scope.variable(cypher`repeat`),
  ];
  const failure = { code: "LIMIT_EXCEEDED", message: limitMessage("values", maxValues), limit: "values" } as const;
  const repeats = Math.floor(maxValues / OBJECT_VALUES) + 1;
  // Going through a map hides the row's type, from which Neo4j would conclude that a column cannot be a list.
  const text = clauses(
    cypher`WITH *, {row: ${unguarded}}.row AS ${row}`,
    cypher`WITH *, ${sizeOfRow(branches, row, scope)} AS ${size}`,
    printAssertion(scope, cypher`${size} <= ${scope.send(int(Math.floor(maxValues)))}`, failure),
    cypher`UNWIND range(1, ${size} / ${ordinal(OBJECT_VALUES)}) AS ${repeat}`,
    cypher`WITH * LIMIT ${scope.printer.parameter(int(repeats))} WHERE ${repeat} = 1`,
  );
  return { text, row };
}
