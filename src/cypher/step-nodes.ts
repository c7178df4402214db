// Prints how a step of a write finds, merges or creates its nodes.
import { defined } from "../errors.js";
import type { Binding, Compare, Token } from "../plan/data/read.js";
import type { MatchedNodes, Nodes } from "../plan/data/write.js";
import { printAssignment } from "./actions.js";
import { printFilter } from "./filter.js";
import { SCRATCH, lockAndRebind, printLock } from "./locks.js";
import { printGate, printMatch, type BoundClauses } from "./match.js";
import { bound, type Scope } from "./scope.js";
import { NOTHING, block, clauses, cypher, hint, join, labels, name, type Cypher } from "./text.js";

/** A node that may be new is named after its first label. */
function variableFor([first]: readonly Token[], scope: Scope): Cypher {
  return scope.variable(hint(first?.name ?? "node"));
}

function printMerge(nodes: Extract<Nodes, { kind: "merge" }>, outer: Scope): BoundClauses {
  const newNode = (): Cypher => variableFor(nodes.labels, outer);
  const [node, isNew] = [newNode(), outer.variable(cypher`isNew`)];
  // Whoever holds the node may be about to delete it or change its key, so the MERGE waits until that is settled.
  const existing = { ...outer, node: newNode() };
  const conditions = nodes.key.map((compare) => printFilter(compare, existing));
  const before = [
    block(
      cypher`CALL (${join(outer.imports)})`,
      cypher`MATCH (${existing.node}${labels(nodes.labels)}) WHERE ${join(conditions, cypher` AND `)}`,
      printLock(existing.node),
    ),
  ];
  const valueOf = (compare: Compare, key: Cypher): Cypher => {
    if (compare.type !== "ID" && compare.type !== "DateTime") return outer.send(compare.operand);
    // An ID or DateTime has several stored forms and MERGE knows only equality, so it is given the form that is there.
    const [other, stored] = [newNode(), outer.variable(cypher`key`)];
    const found = block(
      cypher`COLLECT`,
      cypher`MATCH (${other}${labels(nodes.labels)})`,
      cypher`WHERE ${printFilter(compare, { ...outer, node: other })}`,
      cypher`RETURN ${other}.${key}`,
    );
    before.push(cypher`WITH *, coalesce(head(${found}), ${outer.send(compare.operand)}) AS ${stored}`);
    return stored;
  };
  const pairs = nodes.key.map((compare) => {
    const key = name(defined(compare.value.kind === "property" ? compare.value.key : undefined, "a key's property"));
    return cypher`${key}: ${valueOf(compare, key)}`;
  });
  const text = clauses(
    ...before,
    cypher`MERGE (${node}${labels(nodes.labels)} {${join(pairs)}})`,
    cypher`ON CREATE SET ${printAssignment(node, nodes.onCreate, outer)}, ${node}.${SCRATCH} = true`,
    cypher`ON MATCH SET ${node}.${SCRATCH} = false`,
    cypher`WITH *, ${node}.${SCRATCH} AS ${isNew}`,
    cypher`REMOVE ${node}.${SCRATCH}`,
    cypher`WITH *`,
  );
  return { text, scope: { ...outer, node, isNew } };
}

/** Finds the nodes that pass the filters, locks them, and only then asks all the gates of them as they now are. */
function printLocked(binding: Binding, outer: Scope): BoundClauses {
  const filters = binding.gates.slice(0, binding.gates.findLastIndex(({ kind }) => kind === "keep") + 1);
  const found = printMatch({ branches: [{ ...binding, gates: filters }] }, outer);
  const { text, scope } = lockAndRebind(binding, found.scope);
  return { text: clauses(found.text, text, ...binding.gates.map((gate) => printGate(gate, scope))), scope };
}

function printMatched({ binding, id, locks, distinct }: MatchedNodes, outer: Scope): BoundClauses {
  const feed = id === undefined ? undefined : ({ kind: "ids", ids: [id] } as const);
  const { text, scope } = locks ? printLocked(binding, outer) : printMatch({ feed, branches: [binding] }, outer);
  return { text: clauses(text, distinct === true && cypher`WITH DISTINCT ${bound(scope, "node")}`), scope };
}

/** Binds the nodes that a step of a write acts on. */
export function printNodes(nodes: Nodes, outer: Scope): BoundClauses {
  switch (nodes.kind) {
    case "parent":
      return { text: NOTHING, scope: outer };
    case "merge":
      return printMerge(nodes, outer);
    case "create": {
      const node = variableFor(nodes.labels, outer);
      return { text: cypher`CREATE (${node}${labels(nodes.labels)})`, scope: { ...outer, node } };
    }
    case "match":
      return printMatched(nodes, outer);
  }
}
