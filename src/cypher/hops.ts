// Prints a search along a relationship for many steps. Each form is one that Neo4j plans as a breadth-first search,
// whose cost follows the nodes that it reaches and not the paths to them.
import type { Binding, HopsFeed } from "../plan/data/read.js";
import { printFilter } from "./filter.js";
import type { BoundClauses } from "./match.js";
import { bound, type Scope } from "./scope.js";
import { NOTHING, arrow, block, clauses, cypher, join, labels, mayAggregate, ordinal, type Cypher } from "./text.js";

/** Whether a way may go on from the node. */
function printPassable(through: readonly Binding[], node: Cypher, outer: Scope): Cypher {
  const scope = { ...outer, node, edge: undefined, branch: undefined };
  const types = through.map((binding) => {
    const gates = binding.gates.map(({ filter }) => printFilter(filter, scope));
    return join([cypher`${node}${labels(binding.labels)}`, ...gates], cypher` AND `);
  });
  return types.length > 0 ? join(types, cypher` OR `) : cypher`false`;
}

/**
 * Binds each node that can be reached through passable ones, and the steps to it. The start is among them, at 0.
 *
 *     MATCH path_1 = (part_1)-[:HAS*0..3]->(part_2) WHERE all(onWay_1 IN nodes(path_1) WHERE onWay_1 = part_1 OR onWay_1:Part)
 */
function printSearch({ via, max, through }: HopsFeed, end: Cypher, scope: Scope): { match: Cypher; steps: Cypher } {
  const start = bound(scope, "node");
  const [path, onWay] = [scope.variable(cypher`path`), scope.variable(cypher`onWay`)];
  const passable = printPassable(through, onWay, scope);
  const most = max === undefined ? NOTHING : ordinal(max);
  // `all` takes no aggregate. A shortest-path search does, and is slower.
  const match =
    mayAggregate(passable) && max !== 0
      ? cypher`MATCH ${path} = ANY SHORTEST (${start}) (()${arrow(via)}(${onWay}) WHERE ${passable}){0,${most}} (${end})`
      : clauses(
          cypher`MATCH ${path} = (${start})${arrow(via, NOTHING, cypher`*0..${most}`)}(${end})`,
          cypher`WHERE all(${onWay} IN nodes(${path}) WHERE ${onWay} = ${start} OR ${passable})`,
        );
  return { match, steps: cypher`min(length(${path}))` };
}

/**
 * A node that fails a `validate` rule leads nowhere, but is reached, so that asking for it is refused as anywhere else.
 * So the last step is taken apart from the search.
 */
function printWithLastStep(feed: HopsFeed, end: Cypher, hops: Cypher, scope: Scope): Cypher {
  const [last, before, step] = [cypher`last`, cypher`before`, cypher`step`].map(scope.variable) as [
    Cypher,
    Cypher,
    Cypher,
  ];
  const { match, steps } = printSearch(
    { ...feed, max: feed.max === undefined ? undefined : feed.max - 1 },
    last,
    scope,
  );
  return clauses(
    match,
    cypher`WITH ${last}, ${steps} AS ${before}`,
    cypher`MATCH ${step} = (${last})${arrow(feed.via, NOTHING, cypher`*0..1`)}(${end})`,
    cypher`RETURN ${end}, min(${before} + length(${step})) AS ${hops}`,
  );
}

function printReached(feed: HopsFeed, end: Cypher, hops: Cypher, scope: Scope): Cypher {
  if (feed.through.some(({ gates }) => gates.some(({ kind }) => kind === "check")))
    return printWithLastStep(feed, end, hops, scope);
  const { match, steps } = printSearch(feed, end, scope);
  return clauses(match, cypher`RETURN ${end}, ${steps} AS ${hops}`);
}

/**     CALL (part_1) { <search> RETURN part_2, min(length(path_1)) AS hops_1 } WITH * WHERE hops_1 >= 2 */
export function printHops(feed: HopsFeed, node: Cypher, outer: Scope): BoundClauses {
  const hops = outer.variable(cypher`hops`);
  const imports = join([bound(outer, "node"), ...outer.imports]);
  const text = clauses(
    block(cypher`CALL (${imports})`, printReached(feed, node, hops, outer)),
    feed.min > 0 && cypher`WITH * WHERE ${hops} >= ${ordinal(feed.min)}`,
  );
  return { text, scope: { ...outer, node, hops, edge: undefined, branch: undefined } };
}
