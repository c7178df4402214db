// Turns a filter on a related node into part of the pattern, where an index can then serve it.
import { allOf, hasChecks, type OptionalFilter } from "../plan/data/logic.js";
import type { Binding, Filter } from "../plan/data/read.js";

function conjuncts(filter: OptionalFilter): readonly Filter[] {
  return filter?.kind === "and" ? filter.of : filter ? [filter] : [];
}

/** Whether a condition picks out few nodes, in a way that an index could serve. */
function isLookup(filter: Filter): boolean {
  if (filter.kind !== "compare" || (filter.operator !== "eq" && filter.operator !== "in")) return false;
  const { value, type, caseInsensitive } = filter;
  return (
    value.kind === "property" &&
    value.side === "node" &&
    value.fallback === undefined &&
    type !== undefined &&
    type !== "Boolean" &&
    !caseInsensitive
  );
}

function joinable(filter: Filter): Binding | undefined {
  if (filter.kind !== "related" || filter.exactlyOne || filter.match.feed || hasChecks(filter.match)) return undefined;
  const [binding, ...others] = filter.match.branches;
  const conditions = binding?.gates.flatMap((gate) => conjuncts(gate.filter)) ?? [];
  return others.length === 0 && conditions.some(isLookup) ? binding : undefined;
}

/**
 * Neo4j asks an `EXISTS` of every node with the label. Where nothing else narrows those, a lookup on a related node
 * is made part of the pattern, so that the planner can start from its index.
 */
export function splitJoin(
  filter: OptionalFilter,
  { wholeLabel }: { wholeLabel: boolean },
): { own: OptionalFilter; joined?: Binding } {
  const all = conjuncts(filter);
  const related = wholeLabel && !all.some(isLookup) ? all.find(joinable) : undefined;
  return related ? { own: allOf(all.filter((each) => each !== related)), joined: joinable(related) } : { own: filter };
}
