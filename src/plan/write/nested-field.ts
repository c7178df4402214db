// What the writes beneath one relationship field have in common.
import { refusal } from "../../errors.js";
import type { NodeType, Relationship } from "../../model/model.js";
import { coordinate, firstDeclaration } from "../../model/navigate.js";
import type { Condition } from "../access/bind.js";
import { authenticate } from "../access/rules.js";
import { FALSE, not } from "../data/logic.js";
import type { Gate, Via } from "../data/read.js";
import type { Action, Step } from "../data/write.js";
import { planCondition } from "../filters/where.js";
import type { Input } from "../inputs/input.js";
import type { Route } from "../read/route.js";
import { everyRelated, linkCardinality } from "./cardinality.js";
import type { WritePlanner } from "./planner.js";
import { planProperties, propertyActions, type PropertyWrites } from "./properties.js";

export interface Parent {
  readonly type: NodeType;
  readonly isNew: boolean;
  /** It was reached by a `connect`. */
  readonly isConnected?: boolean;
}

/** A relationship from the parent, towards the types that one part of the input is about. */
export interface NestedField {
  readonly planner: WritePlanner;
  readonly parent: Parent;
  readonly field: Relationship;
  /** How related nodes are found. */
  readonly route: Route;
  /** How a new relationship is made. */
  readonly via: Via;
  readonly members: readonly NodeType[];
}

export function matching({ planner, route, members }: NestedField, where: Input | undefined): [NodeType, Condition][] {
  const all = members.map((type): [NodeType, Condition] => [
    type,
    planCondition(planner.statement, where, { type, edge: route.edge }),
  ]);
  return all.filter(([, { filter }]) => filter !== FALSE);
}

export function edgeWrites(
  { planner, field: { properties } }: NestedField,
  edge: Input | undefined,
  event: "CREATE" | "UPDATE",
): PropertyWrites | undefined {
  if (!properties) return undefined;
  const byType = edge?.entries().some(({ meaning }) => meaning?.kind === "only");
  const writes = planProperties(planner, properties, byType ? edge?.get(properties.name) : edge, event);
  for (const field of writes.fields) authenticate(planner.statement, field, event);
  return writes;
}

export function edgeActions(nested: NestedField, edge: Input | undefined, event: "CREATE" | "UPDATE"): Action[] {
  const writes = edgeWrites(nested, edge, event);
  return writes && nested.field.properties ? propertyActions(nested.field.properties, writes) : [];
}

export function linkEvent(
  { planner, field, parent }: NestedField,
  type: NodeType,
  event: "create_relationship" | "delete_relationship",
): Action[] {
  const [from, to] = field.direction === "OUT" ? [parent.type, type] : [type, parent.type];
  return planner.events({ kind: "event", event, ends: [from.name, to.name] });
}

export function linkEffects(nested: NestedField, node: Parent): Action[] {
  return [
    ...linkCardinality(nested.planner, nested.field, nested.parent, node),
    ...linkEvent(nested, node.type, "create_relationship"),
  ];
}

function moreThanOne(field: Relationship): string {
  return `Relationship field "${coordinate(field)}" cannot have more than one node linked`;
}

/** Refuses a `create` of several implementations beneath a new node's to-one field. As in 5.12, the message names an interface that declares it. */
export function refuseSeveral({ planner, field, parent }: NestedField): void {
  if (!field.list && parent.isNew)
    throw refusal("CONSTRAINT_VIOLATION", moreThanOne(firstDeclaration(planner.statement.model, field)));
}

/** A step that fails if an existing node's to-one field already has its node. */
export function refuseSecond({ planner, field, parent }: NestedField): Step[] {
  if (field.list || parent.isNew) return [];
  const message = moreThanOne(field);
  const filter = not({ kind: "related", match: everyRelated(planner.statement, field) });
  const gate: Gate = { kind: "check", filter, failure: { code: "CONSTRAINT_VIOLATION", message } };
  return [{ nodes: { kind: "parent" }, actions: [{ kind: "gate", on: "node", gate }] }];
}
