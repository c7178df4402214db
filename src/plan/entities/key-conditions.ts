// The conditions by which a key finds its node. `keys` always has the key's parsed values for each representation.
import type { SelectionSetNode } from "graphql";
import type { StatementContext } from "../../context/statement.js";
import type { Entity } from "../../model/model.js";
import { underlying } from "../../model/navigate.js";
import { bind, type Condition } from "../access/bind.js";
import { TRUE, allOf, not } from "../data/logic.js";
import type { Feed, Filter, Match } from "../data/read.js";
import { fieldValue } from "../read/field-value.js";
import { along, routeOf, type Route } from "../read/route.js";
import { keyParts, type KeyPart } from "./keys.js";
import type { Representation } from "./representations.js";

/** The nodes along a route that have the key. With `exceptAny`, those that have none of the keys at these positions. */
function matchByKey(
  statement: StatementContext,
  route: Route,
  set: SelectionSetNode | undefined,
  keys: readonly Representation[],
  { exceptAny }: { exceptAny?: readonly (readonly number[])[] } = {},
): Match {
  const branches = route.entity.members.map((member) => {
    const parts = keyParts(member, set);
    const { filter = TRUE, probes } = keyCondition(statement, parts, keys);
    return bind(statement, route, member, {
      operation: "READ",
      condition: { filter: exceptAny ? not({ kind: "someItem", positions: exceptAny, of: filter }) : filter, probes },
      fields: parts.map(({ field }) => field),
      counterexamples: exceptAny !== undefined,
    });
  });
  return { feed: route.feed, branches };
}

/** The related nodes' keys are the given set: each item has a node, and each node an item. */
function sameSet(
  statement: StatementContext,
  route: Route,
  set: SelectionSetNode | undefined,
  lists: readonly (readonly Representation[])[],
): Filter {
  const items = lists.flat();
  let next = 0;
  const positions = lists.map((list) => list.map(() => next++));
  const hasNode: Filter = { kind: "related", match: matchByKey(statement, route, set, items) };
  const hasOther: Filter = {
    kind: "related",
    match: matchByKey(statement, route, set, items, { exceptAny: positions }),
  };
  return { kind: "and", of: [not({ kind: "someItem", positions, of: not(hasNode) }), not(hasOther)] };
}

/** With `repeated` it holds for the key of the current representation, and without for any of them. */
export function keyCondition(
  statement: StatementContext,
  parts: readonly KeyPart[],
  keys: readonly Representation[],
  { repeated } = { repeated: true },
): Condition {
  const filters = parts.map(({ field, nested }): Filter => {
    const operand = keys.map((values) => values[field.name]);
    if (nested) {
      const route = routeOf(statement, field) ?? { entity: nested.target };
      return field.list
        ? sameSet(statement, route, nested.fields, operand as Representation[][])
        : { kind: "related", match: matchByKey(statement, route, nested.fields, operand as Representation[]) };
    }
    const { builtIn: type, list } = underlying(field);
    const value = fieldValue(statement, field);
    return { kind: "compare", value, type, list, operator: repeated ? "eq" : "in", operand, repeated };
  });
  return { filter: allOf(filters), probes: new Map() };
}

/**
 * A nested key is looked up from a related node, whose index finds it: that of a to-one field, or else a list's first.
 * That only narrows the search, so it needs no rules.
 */
export function startingPoint(
  statement: StatementContext,
  entity: Entity,
  set: SelectionSetNode | undefined,
  keys: readonly Representation[],
): Feed | undefined {
  if (entity.kind !== "node") return undefined;
  for (const { field, nested } of keyParts(entity, set).sort((a, b) => Number(a.field.list) - Number(b.field.list))) {
    if (field.kind !== "relationship" || !nested) continue;
    const related = keys.flatMap((values) => [values[field.name]].flat().slice(0, 1)) as Representation[];
    // An empty list has no node to start from.
    if (related.length < keys.length) continue;
    const route = { entity: nested.target, feed: startingPoint(statement, nested.target, nested.fields, related) };
    const of = matchByKey(statement.withRights("all"), route, nested.fields, related);
    return { kind: "neighbours", of, via: along(statement, field).via };
  }
  return undefined;
}
