// The condition of a keyset page: whether a node comes after the cursor in the order that `ORDER BY` gives.
import type { CursorKey } from "../plan/data/read.js";
import { Projection } from "./projection.js";
import type { Scope } from "./scope.js";
import { block, clauses, cypher, join, list, ordinal, type Cypher } from "./text.js";
import { printValue } from "./value.js";

interface Key extends CursorKey {
  /** The operand's parameter. */
  readonly sent: Cypher;
}

const truth = (value: boolean): Cypher => (value ? cypher`true` : cypher`false`);

/**
 * Decides by the first key that differs. It is null where `<` and `>` cannot tell, as between two types or with NaN.
 * Being a `CASE`, it is opaque to the planner, which would make a union of ORs and lose the index's order.
 */
function byComparing(keys: readonly Key[], scope: Scope): Cypher {
  const cases = keys.map(({ value, operand, sent, descending }) => {
    const own = printValue(value, scope);
    // Null sorts after every value.
    if (operand === null) return cypher`WHEN ${own} IS NOT NULL THEN ${truth(descending)}`;
    return clauses(
      cypher`WHEN ${own} > ${sent} THEN ${truth(!descending)} WHEN ${own} < ${sent} THEN ${truth(descending)}`,
      cypher`WHEN ${own} IS NULL THEN ${truth(!descending)} WHEN coalesce(${own} <> ${sent}, true) THEN null`,
    );
  });
  return cypher`CASE ${clauses(...cases)} ELSE false END`;
}

/** Has Neo4j sort the node's values and the cursor's, and asks which came last. That is right for values of any type. */
function bySorting(keys: readonly Key[], scope: Scope): Cypher {
  const projection = new Projection({ ...scope, branch: undefined });
  const own = list([cypher`true`, ...keys.map(({ value }) => projection.value(value))]);
  const cursor = list([cypher`false`, ...keys.map(({ sent }) => sent)]);
  const row = scope.variable(cypher`x`);
  const reversed = keys.map(
    ({ descending }, index) => cypher`${row}[${ordinal(index + 1)}] ${descending ? cypher`ASC` : cypher`DESC`}`,
  );
  const sorted = block(
    cypher`COLLECT`,
    projection.ahead,
    cypher`UNWIND [${own}, ${cursor}] AS ${row}`,
    cypher`RETURN ${row}[0] ORDER BY ${join(reversed)}, ${row}[0]`,
  );
  return cypher`head(${sorted})`;
}

export function printSortsAfter(given: readonly CursorKey[], scope: Scope): Cypher {
  const keys = given.map((key) => ({ ...key, sent: scope.send(key.operand) }));
  // Comparing is faster, but repeats each value, which a subquery is too costly for.
  const hasSubquery = keys.some(({ value }) => "match" in value || "call" in value);
  return hasSubquery
    ? bySorting(keys, scope)
    : cypher`coalesce(${byComparing(keys, scope)}, ${bySorting(keys, scope)})`;
}
