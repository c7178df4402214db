// The ways to reach nodes, and their labels.
import type { StatementContext, Caller } from "../../context/statement.js";
import { refusal } from "../../errors.js";
import type { EdgeType, Entity, Field, NodeType, Relationship } from "../../model/model.js";
import { isPlaceholder } from "../../model/placeholder.js";
import { valueAt } from "../../scalars/value-at.js";
import type { Feed, Token, Via } from "../data/read.js";
import type { Input } from "../inputs/input.js";
import { resolvePlaceholder } from "../inputs/placeholders.js";
import { cypherCall } from "./field-value.js";
import { hopsFeed } from "./hops.js";

/** A way to reach nodes of an entity: all of them, along a relationship, or out of a feed. */
export interface Route {
  readonly entity: Entity;
  /** The field that is followed, where the way is a relationship. */
  readonly relationship?: Relationship;
  readonly via?: Via;
  readonly edge?: EdgeType;
  readonly feed?: Feed;
}

/** One step along a relationship. */
export function along(
  { settings }: Caller,
  relationship: Relationship,
  { directed = relationship.directed.default } = {},
): Route & { via: Via } {
  const type = { name: relationship.type, raw: settings.features.unsafeEscapeOptions?.disableRelationshipTypeEscaping };
  return {
    entity: relationship.target,
    relationship,
    edge: relationship.properties,
    via: { type, direction: directed ? relationship.direction : "BOTH" },
  };
}

/** The way that a read of a relationship field takes: one step, or as many as its `hops` say. */
export function following(statement: StatementContext, field: Relationship, options?: { directed?: boolean }): Route {
  const step = along(statement, field, options);
  if (!field.hops) return step;
  return { entity: field.target, relationship: field, feed: hopsFeed(statement, field.target, step.via, field.hops) };
}

/** The way to the nodes of a field, if it leads to any. */
export function routeOf(statement: StatementContext, field: Field | undefined): Route | undefined {
  if (field?.kind === "relationship") return following(statement, field);
  return field?.kind === "cypher" && field.target
    ? { entity: field.target, feed: { kind: "cypher", call: cypherCall(statement, field), first: !field.list } }
    : undefined;
}

/** The members that a `where` on a union names. Naming none leaves them all. */
export function namedMembers({ entity }: Route, where: Input | undefined): readonly NodeType[] {
  const named = entity.kind === "union" ? entity.members.filter(({ name }) => where?.get(name)) : [];
  return named.length > 0 ? named : entity.members;
}

export function labelsOf(caller: Caller, type: NodeType): Token[] {
  return type.labels.flatMap((label) => {
    if (!isPlaceholder(label))
      return { name: label, raw: caller.settings.features.unsafeEscapeOptions?.disableNodeLabelEscaping };
    const given =
      resolvePlaceholder(caller, label) ?? valueAt(caller.context.cypherParams, label.replace(/^\$(context\.)?/, ""));
    const names = [given].flat();
    if (
      names.length > 0 &&
      names.every((name): name is string => typeof name === "string" && name !== "" && !name.includes("\0"))
    )
      return names.map((name) => ({ name }));
    throw refusal("BAD_USER_INPUT", `Label value not found in context. ${type.name} needs ${label}.`);
  });
}
