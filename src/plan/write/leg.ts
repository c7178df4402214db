import type { NodeType, Relationship } from "../../model/model.js";
import { coordinate } from "../../model/navigate.js";
import { authenticate } from "../access.js";
import type { Condition } from "../bind.js";
import type { Input } from "../input.js";
import { FALSE, not } from "../logic.js";
import type { Gate, Via } from "../plan.js";
import type { Route } from "../route.js";
import { planCondition } from "../where.js";
import { everyRelated, linkCardinality } from "./cardinality.js";
import type { Action, Step } from "./plan.js";
import { planProperties, propertyActions, type PropertyWrites } from "./properties.js";
import type { Writing } from "./writing.js";

export interface Parent {
  readonly type: NodeType;
  readonly isNew: boolean;
  /** It was reached by a `connect`. */
  readonly isConnected?: boolean;
}

/** A relationship from the parent, towards the types that one part of the input is about. */
export interface Leg {
  readonly writing: Writing;
  readonly parent: Parent;
  readonly field: Relationship;
  /** How related nodes are found. */
  readonly route: Route;
  /** How a new relationship is made. */
  readonly via: Via;
  readonly members: readonly NodeType[];
}

export function matching({ writing, route, members }: Leg, where: Input | undefined): [NodeType, Condition][] {
  const all = members.map((type): [NodeType, Condition] => [
    type,
    planCondition(writing.request, where, { type, edge: route.edge }),
  ]);
  return all.filter(([, { filter }]) => filter !== FALSE);
}

export function edgeWrites(
  { writing, field: { properties } }: Leg,
  edge: Input | undefined,
  event: "CREATE" | "UPDATE",
): PropertyWrites | undefined {
  if (!properties) return undefined;
  const byType = edge?.entries().some(({ meaning }) => meaning?.kind === "only");
  const writes = planProperties(writing, properties, byType ? edge?.get(properties.name) : edge, event);
  for (const field of writes.fields) authenticate(writing.request, field, event);
  return writes;
}

export function edgeActions(leg: Leg, edge: Input | undefined, event: "CREATE" | "UPDATE"): Action[] {
  const writes = edgeWrites(leg, edge, event);
  return writes && leg.field.properties ? propertyActions(leg.field.properties, writes) : [];
}

export function linkEvent(
  { writing, field, parent }: Leg,
  type: NodeType,
  event: "create_relationship" | "delete_relationship",
): Action[] {
  const [from, to] = field.direction === "OUT" ? [parent.type, type] : [type, parent.type];
  return writing.events({ kind: "event", event, ends: [from.name, to.name] });
}

export function linkEffects(leg: Leg, node: Parent): Action[] {
  return [
    ...linkCardinality(leg.writing, leg.field, leg.parent, node),
    ...linkEvent(leg, node.type, "create_relationship"),
  ];
}

export function refuseSecond({ writing, field, parent }: Leg): Step[] {
  if (field.list || parent.isNew) return [];
  const message = `Relationship field "${coordinate(field)}" cannot have more than one node linked`;
  const filter = not({ kind: "related", match: everyRelated(writing.request, field) });
  const gate: Gate = { kind: "check", filter, failure: { code: "CONSTRAINT_VIOLATION", message } };
  return [{ nodes: { kind: "parent" }, actions: [{ kind: "gate", on: "node", gate }] }];
}
