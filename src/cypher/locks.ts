// Write locks. Cypher has no clause for one, so a property is set and at once removed.
import type { Binding } from "../plan/data/read.js";
import { byElementId, nodeHint, type BoundClauses } from "./match.js";
import { bound, type Scope } from "./scope.js";
import { clauses, cypher, hint, join, name, type Cypher } from "./text.js";

export const SCRATCH = name("neo4j-subgraph-kit");

export function printLock(...targets: readonly Cypher[]): Cypher {
  const properties = targets.map((target) => cypher`${target}.${SCRATCH}`);
  return cypher`SET ${join(properties.map((property) => cypher`${property} = true`))} REMOVE ${join(properties)}`;
}

/**
 * Locks the node and the relationship in scope, and binds them anew. Whoever held the lock may have deleted them, and
 * then the row is gone; and under a new name no value that Neo4j has cached from before the wait is used.
 */
export function lockAndRebind(binding: Binding, before: Scope): BoundClauses {
  const node = before.variable(nodeHint([binding]));
  const edge = binding.via && before.variable(hint(binding.via.type.name));
  const text = clauses(
    printLock(bound(before, "node"), ...(before.edge ? [before.edge] : [])),
    cypher`WITH *`,
    byElementId(node, cypher`elementId(${bound(before, "node")})`),
    edge && cypher`MATCH ()-[${edge}]->() WHERE elementId(${edge}) = elementId(${bound(before, "edge")})`,
  );
  return { text, scope: { ...before, node, edge } };
}
