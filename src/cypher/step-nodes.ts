import { defined } from "../errors.js";
import type { Compare } from "../plan/plan.js";
import type { Nodes } from "../plan/write/plan.js";
import { SCRATCH, printAssignment } from "./actions.js";
import { printFilter } from "./filter.js";
import { printMatch, type Bound } from "./match.js";
import { bound, type Scope } from "./scope.js";
import { NOTHING, clauses, cypher, join, labels, name, type Cypher } from "./text.js";

function printMerge(nodes: Extract<Nodes, { kind: "merge" }>, outer: Scope): Bound {
  const [node, isNew] = [outer.variable(cypher`n`), outer.variable(cypher`new`)];
  const before: Cypher[] = [];
  const valueOf = (compare: Compare, key: Cypher): Cypher => {
    if (compare.type !== "ID" && compare.type !== "DateTime") return outer.send(compare.operand);
    // These have several stored forms and MERGE knows only equality, so it is given the form that is there.
    const [other, stored] = [outer.variable(cypher`n`), outer.variable(cypher`key`)];
    const found = cypher`COLLECT { MATCH (${other}${labels(nodes.labels)}) WHERE ${printFilter(compare, { ...outer, node: other })} RETURN ${other}.${key} }`;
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
    cypher`WITH *, ${node}.${SCRATCH} IS NOT NULL AS ${isNew} REMOVE ${node}.${SCRATCH} WITH *`,
  );
  return { text, scope: { ...outer, node, isNew } };
}

/** Binds the nodes that a step of a write acts on. */
export function printNodes(nodes: Nodes, outer: Scope): Bound {
  switch (nodes.kind) {
    case "parent":
      return { text: NOTHING, scope: outer };
    case "merge":
      return printMerge(nodes, outer);
    case "create": {
      const node = outer.variable(cypher`n`);
      return { text: cypher`CREATE (${node}${labels(nodes.labels)})`, scope: { ...outer, node } };
    }
    case "match": {
      const { text, scope } = printMatch(nodes.match, outer);
      return { text: clauses(text, nodes.distinct === true && cypher`WITH DISTINCT ${bound(scope, "node")}`), scope };
    }
  }
}
