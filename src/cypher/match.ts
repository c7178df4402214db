// Prints the clauses that bind a set of nodes.
import { defined } from "../errors.js";
import { FALSE } from "../plan/data/logic.js";
import type { Binding, Feed, Gate, Match } from "../plan/data/read.js";
import { printCypherFeed } from "./cypher-results.js";
import { printFilter } from "./filter.js";
import { printHops } from "./hops.js";
import { splitJoin } from "./join.js";
import { bound, printAssertion, type Scope } from "./scope.js";
import { printNearest, printSearch, withRanks } from "./search.js";
import { arrow, block, clauses, cypher, hint, join, labels, ordinal, type Cypher } from "./text.js";

/** Clauses, and what is in scope after them. */
export interface BoundClauses {
  readonly text: Cypher;
  readonly scope: Scope;
}

function where(conditions: readonly Cypher[]): Cypher | false {
  return conditions.length > 0 && cypher`WHERE ${join(conditions, cypher` AND `)}`;
}

export function printGate(gate: Gate, scope: Scope): Cypher {
  // Neo4j's planner can fail on a write that follows `WHERE false`.
  if (gate.kind === "keep" && gate.filter === FALSE) return cypher`UNWIND [] AS ${scope.variable(cypher`x`)}`;
  const condition = printFilter(gate.filter, scope);
  return gate.kind === "keep" ? cypher`WITH * WHERE ${condition}` : printAssertion(scope, condition, gate.failure);
}

export function byElementId(node: Cypher, id: Cypher): Cypher {
  return cypher`MATCH (${node}) WHERE elementId(${node}) = ${id}`;
}

/** A node's variable is named after its type, where it can have only one. */
export function nodeHint([only, other]: readonly Binding[]): Cypher {
  return only && !other ? hint(only.type.singular) : cypher`node`;
}

function printFeed(feed: Feed, node: Cypher, outer: Scope): BoundClauses {
  if (feed.kind === "cypher") return printCypherFeed(feed, node, outer);
  const scope = { ...outer, node, edge: undefined, branch: undefined };
  if (feed.kind === "ids") {
    const id = outer.variable(cypher`id`);
    const ids = feed.ids ? outer.send(feed.ids) : defined(outer.written, "the written nodes");
    return { text: clauses(cypher`UNWIND ${ids} AS ${id}`, byElementId(node, id)), scope };
  }
  if (feed.kind === "hops") return printHops(feed, node, outer);
  if (feed.kind === "neighbours") {
    const related = printMatch(feed.of, outer);
    const step = cypher`MATCH (${node})${arrow(feed.via)}(${bound(related.scope, "node")})`;
    return { text: clauses(related.text, step, cypher`WITH DISTINCT ${node}`), scope };
  }
  return printSearch(feed, scope);
}

/**
 * The only code that writes a pattern for existing nodes.
 *
 *     MATCH (movie_1)<-[actedIn_1:ACTED_IN]-(person_1:Person) WHERE <first gate>
 *     <further gates>
 */
function printBinding(binding: Binding, outer: Scope, feed?: Feed): BoundClauses {
  const fed = feed !== undefined;
  const node = fed ? bound(outer, "node") : outer.variable(nodeHint([binding]));
  const edge = binding.via && outer.variable(hint(binding.via.type.name));
  const { printer, send, variable, imports, index, written, ahead } = outer;
  const scope: Scope = fed ? outer : { printer, send, variable, imports, index, written, ahead, node, edge };
  const [first, ...others] = binding.gates;
  const { own, joined } = splitJoin(first?.kind === "keep" ? first.filter : undefined, {
    wholeLabel: !fed && !binding.via,
  });
  const never = own === FALSE && printGate({ kind: "keep", filter: own }, scope);
  const conditions = own && !never ? [printFilter(own, scope)] : [];
  const further = first?.kind === "keep" ? others : binding.gates;
  const gates = further.map((gate) => printGate(gate, scope));
  // Before the last checks, so that a candidate which is no result cannot fail the search.
  if (feed?.kind === "vector")
    gates.splice(further.findLastIndex(({ kind }) => kind === "keep") + 1, 0, printNearest(feed, scope));

  const labelled = cypher`${node}${labels(binding.labels)}`;
  if (fed) {
    const filter = where(binding.labels.length > 0 ? [labelled, ...conditions] : conditions);
    return { text: clauses(never, filter && cypher`WITH * ${filter}`, ...gates), scope };
  }
  const pattern = binding.via
    ? cypher`(${bound(outer, "node")})${arrow(binding.via, edge)}(${labelled})`
    : cypher`(${labelled})`;
  const through = joined && clauses(printBinding(joined, scope).text, cypher`WITH DISTINCT ${node}`);
  return { text: clauses(never, cypher`MATCH ${pattern}`, where(conditions), through, ...gates), scope };
}

/**
 * Binds the nodes of a match. Several branches become one stream, in which each row says where it came from.
 *
 *     CALL (shop_1) { <binding> RETURN 0 AS branch_1, tea_1 AS node_1, sells_1 AS edge_1 UNION ALL … }
 */
function printBranches({ feed, branches }: Match, outer: Scope): BoundClauses {
  const source = feed ? printFeed(feed, outer.variable(nodeHint(branches)), outer) : { text: undefined, scope: outer };
  const each = branches.map((binding) => printBinding(binding, source.scope, feed));
  if (feed?.kind === "cypher" && feed.maps)
    each.push({ text: cypher`WITH * WHERE ${bound(source.scope, "node")} IS NULL`, scope: source.scope });
  const [only] = each;
  if (only && each.length === 1) return { text: clauses(source.text, only.text), scope: only.scope };

  const branch = outer.variable(cypher`branch`);
  const node = feed ? bound(source.scope, "node") : outer.variable(cypher`node`);
  const edge = branches[0]?.via && outer.variable(cypher`edge`);
  const scope = { ...source.scope, node, edge, branch };
  if (!only) return { text: clauses(source.text, cypher`UNWIND [] AS ${feed ? branch : node}`), scope };

  const parts = each.map((part, index) => {
    const columns = [cypher`${ordinal(index)} AS ${branch}`];
    if (!feed) columns.push(cypher`${bound(part.scope, "node")} AS ${node}`);
    if (edge) columns.push(cypher`${bound(part.scope, "edge")} AS ${edge}`);
    return clauses(part.text, cypher`RETURN ${join(columns)}`);
  });
  const imports = [
    ...(feed || edge ? [bound(source.scope, "node")] : []),
    ...(feed?.kind === "hops" ? [defined(source.scope.hops, "the hops")] : []),
    ...outer.imports,
  ];
  return {
    text: clauses(source.text, block(cypher`CALL (${join(imports)})`, join(parts, cypher`\nUNION ALL\n`))),
    scope,
  };
}

export function printMatch(match: Match, outer: Scope): BoundClauses {
  const { text, scope } = printBranches(match, outer);
  if (match.feed?.kind === "vector" && match.feed.foundBefore)
    return withRanks({ text, scope }, match.feed.foundBefore);
  if (!match.distinct || match.feed?.kind === "hops") return { text, scope };
  const kept = [bound(scope, "node"), ...(scope.branch ? [scope.branch] : [])];
  return { text: clauses(text, cypher`WITH DISTINCT ${join(kept)}`), scope: { ...scope, edge: undefined } };
}

/** Each branch as a match of its own, where that does not run a feed twice. Neo4j counts those from its statistics. */
export function separately(match: Match): Match[] {
  return match.feed ? [match] : match.branches.map((branch) => ({ ...match, branches: [branch] }));
}

/** The body of an `EXISTS` or `COUNT`. A bare pattern gets no `RETURN`, which would keep Neo4j from its statistics. */
export function printRowsOnly(match: Match, scope: Scope): Cypher {
  const { text } = printMatch(match, scope);
  const isBare = !match.feed && !match.distinct && match.branches.every(({ gates }) => gates.length === 0);
  return isBare ? text : clauses(text, cypher`RETURN 1`);
}
