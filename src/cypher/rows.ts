// Prints a list of rows: filtered, sorted, paged and projected.
import { int } from "neo4j-driver";
import { TRUE, allOf, hasChecks, not } from "../plan/data/logic.js";
import type { Binding, Filter, Match, Page, Rows, SortKey } from "../plan/data/read.js";
import { printColumn } from "./column.js";
import { nodeHint, printMatch, type BoundClauses } from "./match.js";
import { Projection } from "./projection.js";
import { bound, type Scope } from "./scope.js";
import { guardSize } from "./size-guard.js";
import { block, clauses, cypher, join, list, onlyIf, ordinal, type Cypher } from "./text.js";
import { hintFor, printValue } from "./value.js";

/**
 * Binds the nodes of one page, in order.
 *
 *     <match> WITH *, movie_1.title AS title_1 ORDER BY title_1 SKIP $p0 LIMIT $p1
 */
function printPage(match: Match, order: readonly SortKey[], { offset, limit }: Page, outer: Scope): BoundClauses {
  const { text, scope } = printMatch(match, outer);
  const projection = new Projection(scope);
  const keys = order.map(({ values, descending }) => ({
    value: projection.perBranch(values),
    key: scope.variable(values[0] ? hintFor(values[0]) : cypher`key`),
    descending,
  }));
  const paging = clauses(
    keys.length > 0 &&
      cypher`ORDER BY ${join(keys.map(({ key, descending }) => (descending ? cypher`${key} DESC` : key)))}`,
    offset !== undefined && cypher`SKIP ${scope.send(int(offset))}`,
    limit !== undefined && cypher`LIMIT ${scope.send(int(limit))}`,
  );
  const kept = join([cypher`*`, ...keys.map(({ value, key }) => cypher`${value} AS ${key}`)]);
  return { text: clauses(text, projection.ahead, paging && cypher`WITH ${kept}`, paging), scope };
}

function narrowed(binding: Binding, filter: Filter): Match {
  const kept = allOf([...binding.gates.map((gate) => gate.filter), filter]) ?? TRUE;
  return { branches: [{ ...binding, gates: [{ kind: "keep", filter: kept }] }] };
}

/**
 * An index gives its order only to a match that says the property is there. So the nodes that have it are paged
 * apart from those that lack it, and the latter are only looked for when they can be on the page.
 *
 *     WITH COLLECT { MATCH (tea_1:Tea) WHERE tea_1.x IS NOT NULL … LIMIT $end RETURN tea_1 } AS have_1
 *     WITH *, COLLECT { <only if size(have_1) < $end> MATCH (tea_2:Tea) WHERE tea_2.x IS NULL … } AS lack_1
 *     UNWIND (have_1 + lack_1)[$offset..$end] AS tea_3
 */
function printIndexedPage({ match, order, offset = 0, limit, startsAt }: Rows, outer: Scope): BoundClauses | undefined {
  const [binding, ...otherBranches] = match.branches;
  const [key, ...laterKeys] = order;
  const value = key?.values[0];
  if (!binding || binding.via || match.feed || otherBranches.length > 0 || hasChecks(match)) return undefined;
  if (!key || limit === undefined || value?.kind !== "property") return undefined;
  // Descending, those that lack the property come first, and only counts can tell cheaply that there are none.
  const lackFirst = key.descending && startsAt === undefined;
  if (lackFirst && binding.gates.length > 0) return undefined;

  const absent: Filter = { kind: "isNull", value };
  const indexed: Filter =
    startsAt === undefined
      ? not(absent)
      : { kind: "compare", value, operator: key.descending ? "lte" : "gte", operand: startsAt };
  const present = narrowed(binding, indexed);
  const others = narrowed(binding, startsAt === undefined ? absent : { kind: "fails", of: indexed });

  const nodes = (among: Match, keys: readonly SortKey[], condition?: Cypher): Cypher => {
    const { text, scope } = printPage(among, keys, { limit: offset + limit }, outer);
    const gate = condition && onlyIf(condition, outer.variable(cypher`x`));
    return block(cypher`COLLECT`, gate, text, cypher`RETURN ${bound(scope, "node")}`);
  };
  const count = (among: Match): Cypher => printValue({ kind: "count", match: among }, outer);
  const [have, lack, node] = [
    outer.variable(cypher`have`),
    outer.variable(cypher`lack`),
    outer.variable(nodeHint(match.branches)),
  ];
  const end = outer.send(int(offset + limit));
  const mayLack = lackFirst ? cypher`${count(present)} < ${count(match)}` : cypher`size(${have}) < ${end}`;
  const text = clauses(
    cypher`WITH ${nodes(present, order)} AS ${have}`,
    cypher`WITH *, ${nodes(others, startsAt === undefined ? laterKeys : order, mayLack)} AS ${lack}`,
    cypher`UNWIND (${join(lackFirst ? [lack, have] : [have, lack], cypher` + `)})[${outer.send(int(offset))}..${end}] AS ${node}`,
  );
  return { text, scope: { ...outer, node } };
}

/**
 * Filters, pages and only then projects. A row is a list, which the driver decodes faster than a map.
 *
 *     <page> WITH *, COLLECT { … } AS shops_1 RETURN [tea_1.name, shops_1]
 */
export function printRows(rows: Rows, outer: Scope): { text: Cypher; row: Cypher } {
  const { text, scope } = printIndexedPage(rows, outer) ?? printPage(rows.match, rows.order, rows, outer);
  const projection = new Projection(scope);
  const branches = rows.columns.map((columns, index) => {
    const values = columns.map((column) => printColumn(column, projection.value(column, index), scope));
    return list(scope.branch ? [...values, ordinal(index)] : values);
  });
  const { text: guard, row } = guardSize(rows.columns, projection.choose(branches), scope);
  if (!rows.groupBy) return { text: clauses(text, projection.ahead, guard), row };

  const group = scope.variable(cypher`group`);
  const keys = cypher`${list(rows.groupBy.map((values) => projection.perBranch(values)))} AS ${scope.variable(cypher`key`)}`;
  return {
    text: clauses(text, projection.ahead, guard, cypher`WITH ${keys}, collect(${row}) AS ${group}`),
    row: list([group]),
  };
}
