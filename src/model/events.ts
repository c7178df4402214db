import { findDirective } from "./directives.js";
import type { Field, Model, NodeType, Relationship, SubscriptionEvent } from "./model.js";
import { singleStepsOf } from "./navigate.js";
import type { Settings } from "./settings.js";

/** What an engine calls each event. */
export const EVENT_NAMES = {
  CREATED: "create",
  UPDATED: "update",
  DELETED: "delete",
  RELATIONSHIP_CREATED: "create_relationship",
  RELATIONSHIP_DELETED: "delete_relationship",
} as const satisfies Record<SubscriptionEvent, string>;

/** What a field of the subscription types stands for. */
export type EventMeaning =
  | { readonly kind: "topic"; readonly type: NodeType; readonly event: SubscriptionEvent }
  /** The node before the write, the node as the event leaves it, or the node at a relationship's other end. */
  | { readonly kind: "previous" | "subject" | "related" }
  /** The node as it is now, in its own type. */
  | { readonly kind: "entity"; readonly type: NodeType }
  | { readonly kind: "fieldName" | "relationships" | "event" | "timestamp" }
  | { readonly kind: "relationship"; readonly field: Relationship }
  | { readonly kind: "value"; readonly field: Field };

export function eventMeaning(field: {
  readonly extensions: Readonly<Record<string, unknown>>;
}): EventMeaning | undefined {
  return field.extensions.neo4jEvent as EventMeaning | undefined;
}

export function isAboutRelationship(event: SubscriptionEvent): boolean {
  return event === "RELATIONSHIP_CREATED" || event === "RELATIONSHIP_DELETED";
}

/** The events that a type has subscriptions for, once there is an engine. */
export function offeredEvents(
  { definitions }: Model,
  { dialect, engine }: Settings,
  type: NodeType,
): SubscriptionEvent[] {
  const events = (Object.keys(EVENT_NAMES) as SubscriptionEvent[]).filter((event) => type.events.has(event));
  const isAskedFor =
    findDirective(type.definition, "subscription") ?? findDirective(definitions.schema, "subscription");
  if (dialect.subscriptionsAreOptIn && !isAskedFor) return [];
  const hasRelationshipEvents = dialect.hasRelationshipEvents && !engine?.followsDatabase;
  return events.filter((event) => hasRelationshipEvents || !isAboutRelationship(event));
}

/** The relationships that have events. One that a router guards has none, since it could not hide that one took place. */
export function reportedRelationships(type: NodeType): Relationship[] {
  return singleStepsOf(type).filter(({ guarded, definition }) => !guarded && !findDirective(definition, "private"));
}
