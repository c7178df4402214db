// Builds, simplifies and searches filters.
import type { Filter, Match } from "./read.js";

export const TRUE: Filter = { kind: "constant", value: true };
export const FALSE: Filter = { kind: "constant", value: false };

export function constant(value: boolean): Filter {
  return value ? TRUE : FALSE;
}

/** `undefined` is no condition at all. It drops out of whatever it stands in, `OR` and `NOT` included. */
export type OptionalFilter = Filter | undefined;

function junction(kind: "and" | "or", filters: readonly OptionalFilter[]): OptionalFilter {
  const [neutral, decisive] = kind === "and" ? [TRUE, FALSE] : [FALSE, TRUE];
  const given = filters.filter((filter) => filter !== undefined);
  if (given.length <= 1) return given[0];
  if (given.includes(decisive)) return decisive;
  const of = given.flatMap((filter) => (filter === neutral ? [] : filter.kind === kind ? filter.of : filter));
  return of.length > 1 ? { kind, of } : (of[0] ?? neutral);
}

export function allOf(filters: readonly OptionalFilter[]): OptionalFilter {
  return junction("and", filters);
}

export function anyOf(filters: readonly OptionalFilter[]): OptionalFilter {
  return junction("or", filters);
}

export function not(filter: Filter): Filter;
export function not(filter: OptionalFilter): OptionalFilter;
export function not(filter: OptionalFilter): OptionalFilter {
  if (filter?.kind === "constant") return constant(!filter.value);
  return filter && { kind: "not", of: filter };
}

/**
 * Replaces each condition in a filter, and simplifies the rest. `isPositive` is the condition's polarity: true unless
 * it stands under an odd number of `NOT`s.
 */
export function substitute(
  filter: Filter,
  replace: (leaf: Filter, isPositive: boolean) => Filter,
  isPositive = true,
): Filter {
  switch (filter.kind) {
    case "and":
    case "or":
      return (
        junction(
          filter.kind,
          filter.of.map((each) => substitute(each, replace, isPositive)),
        ) ?? TRUE
      );
    case "not":
      return not(substitute(filter.of, replace, !isPositive));
    case "fails": {
      const of = substitute(filter.of, replace, !isPositive);
      return of.kind === "constant" ? not(of) : { kind: "fails", of };
    }
    default:
      return replace(filter, isPositive);
  }
}

function matchesIn(filter: Filter): readonly Match[] {
  if (filter.kind === "related") return [filter.match];
  if (filter.kind === "sortsAfter") return filter.keys.flatMap(({ value }) => ("match" in value ? value.match : []));
  return (filter.kind === "compare" || filter.kind === "isNull") && "match" in filter.value ? [filter.value.match] : [];
}

/** Whether the filter, or one on the nodes that it reaches, is picked by `test`. */
export function contains(filter: Filter, test: (filter: Filter) => boolean): boolean {
  if (test(filter)) return true;
  if ("of" in filter) return [filter.of].flat().some((each) => contains(each, test));
  return matchesIn(filter).some(({ branches }) =>
    branches.some(({ gates }) => gates.some((gate) => contains(gate.filter, test))),
  );
}

/** Each level of a nested filter asks about all the levels beneath it, so the answers are kept. */
const checked = new WeakMap<Match, boolean>();

/** Whether finding the nodes can fail the statement. */
export function hasChecks(match: Match): boolean {
  let has = checked.get(match);
  if (has !== undefined) return has;
  has = match.branches.some(({ gates }) => gates.some((gate) => gate.kind === "check" || filterHasChecks(gate.filter)));
  checked.set(match, has);
  return has;
}

export function filterHasChecks(filter: Filter): boolean {
  return "of" in filter ? [filter.of].flat().some(filterHasChecks) : matchesIn(filter).some(hasChecks);
}

export function leavesOf(filter: Filter): Filter[] {
  return "of" in filter ? [filter.of].flat().flatMap(leavesOf) : [filter];
}
