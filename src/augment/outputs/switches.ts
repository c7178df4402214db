// Which of its arguments, connection and aggregate a relationship has in one view.
import type { Field, Relationship } from "../../model/model.js";
import { firstDeclaration, implementationsOf } from "../../model/navigate.js";
import { isPartOfKey } from "../../model/ownership.js";
import { readSwitch, writtenSwitch } from "../../model/switches.js";
import type { Api } from "../api.js";

/** An interface can have only what all its implementations have. */
function holdsThroughout(api: Api, field: Field, test: (field: Relationship) => boolean): boolean {
  if (api.options.internal) return true;
  return [field, ...implementationsOf(api.model, field)].every((each) => each.kind === "relationship" && test(each));
}

/** In a subgraph, the one that owns an external field, or the entity whose key it is in, generates what goes with it. */
function isOthers(api: Api, field: Relationship): boolean {
  return api.isPublishedSubgraph && (field.external || (api.isForeign(field.owner) && isPartOfKey(field)));
}

/** Federation allows no arguments on a field that a field set names, and any to-one field may come to be in a key. */
export function hasArguments(api: Api, field: Relationship): boolean {
  return holdsThroughout(
    api,
    field,
    (each) =>
      readSwitch(each, "arguments", api.model.definitions) &&
      !(api.isPublishedSubgraph && (!each.list || each.external || each.inFieldSet)),
  );
}

/** Whether there is a connection that lists the relationship's edges. */
export function hasEdges(api: Api, field: Field): boolean {
  const isOn = (each: Relationship): boolean =>
    readSwitch(each, "connection", api.model.definitions) && !isOthers(api, each);
  return api.allows(field, "read") && holdsThroughout(api, field, isOn);
}

export function hasAggregate(api: Api, field: Relationship): boolean {
  return (
    api.allows(field, "aggregate") &&
    field.owner.kind === "node" &&
    field.target.kind !== "union" &&
    !isOthers(api, field)
  );
}

/** Where aggregates are part of a connection, one may stay for them alone. `connection: false` yields only to `aggregate: true`. */
export function hasConnection(api: Api, field: Relationship): boolean {
  if (hasEdges(api, field)) return true;
  if (!api.dialect.hasConnectionAggregates || !hasAggregate(api, field)) return false;
  if (readSwitch(field, "connection", api.model.definitions)) return true;
  // An interface's connection, which its implementations share, has no aggregate.
  return writtenSwitch(field.definition, "aggregate") === true && firstDeclaration(api.model, field) === field;
}
