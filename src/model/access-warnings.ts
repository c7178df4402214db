// Warnings about data that is guarded on one path and open on another.
import { isDeepStrictEqual } from "node:util";
import { warning, type Diagnostic } from "./diagnostic.js";
import { findDirective, readAll } from "./directives.js";
import { isAboutRelationship, offeredEvents, reportedRelationships } from "./events.js";
import type { Access, Field, Model, NodeType, Operation, Relationship, Rule, SubscriptionEvent } from "./model.js";
import { coordinate, nodeTypes, propertiesOf, relationshipsOf } from "./navigate.js";
import { asksForValues } from "./request-condition.js";
import type { Settings } from "./settings.js";

interface Holder {
  readonly access: Access;
}

function rulesFor({ access }: Holder, operation: Operation): Rule[] {
  // A read checks only the BEFORE rules.
  return access.rules.filter(
    ({ operations, when }) => operations.includes(operation) && (operation !== "READ" || when.includes("BEFORE")),
  );
}

function authenticationFor({ access }: Holder, operation: Operation): Access["authentication"] {
  return access.authentication.filter(({ operations }) => operations.includes(operation));
}

/** What each guard asks beyond a token, as a rule's `where`. It is `undefined` for one that asks only for a token. */
function conditionsOf(holder: Holder, operation: Operation): unknown[] {
  return [
    ...authenticationFor(holder, operation).map(({ jwt, where }) => (jwt ? { jwt } : where)),
    ...rulesFor(holder, operation).map(({ where }) => where),
  ];
}

/** The events that show what the holder's `@authorization` hides from readers. */
function openEvents(
  model: Model,
  type: NodeType,
  holder: NodeType | Field,
  events: readonly SubscriptionEvent[],
): SubscriptionEvent[] {
  const rules = rulesFor(holder, "READ");
  if (rules.length === 0) return [];
  const claimsFor = (operation: Operation): unknown[] =>
    [model, type, holder].flatMap((each) =>
      authenticationFor(each, operation).map(({ jwt, where }) => (asksForValues(where) ? where : jwt)),
    );
  const [ofReaders, ofSubscribers] = [claimsFor("READ"), claimsFor("SUBSCRIBE")];
  // `@authentication` does apply to events, and is enough where the rules ask for no more than a token.
  if (ofReaders.length + ofSubscribers.length > 0 && rules.every(({ where }) => where === undefined)) return [];
  // Claims that only subscribers need are the author's choice of who may listen.
  if (ofSubscribers.some((jwt) => jwt && !ofReaders.some((other) => isDeepStrictEqual(other, jwt)))) return [];
  const guarded = [type, holder]
    .flatMap(({ definition }) => readAll(definition, "subscriptionsAuthorization"))
    .flatMap(({ filter }) => filter.flatMap((rule) => rule.events));
  return events.filter((event) => !guarded.includes(event));
}

/** `@authorization` does not apply to events. */
export function unguardedEvents(model: Model, settings: Settings): Diagnostic[] {
  if (!settings.engine) return [];
  return nodeTypes(model).flatMap((type) => {
    if (type.foreign && !findDirective(type.definition, "subscription")) return [];
    const relationships = reportedRelationships(type);
    const events = offeredEvents(model, settings, type).filter(
      (event) => relationships.length > 0 || !isAboutRelationship(event),
    );
    const warn = (name: string, holder: NodeType | Field, among: readonly SubscriptionEvent[]): Diagnostic[] => {
      const open = openEvents(model, type, holder, among);
      if (open.length === 0) return [];
      return [
        warning(
          `@${rulesFor(holder, "READ")[0]?.directive.name.value} guards reads of ${name}, but not its events (${open.join(", ")}).`,
          holder.definition,
          "Add @subscriptionsAuthorization, or take the events away with @subscription.",
        ),
      ];
    };
    const ofType = warn(type.name, type, events);
    if (ofType.length > 0) return ofType;
    return [
      ...propertiesOf(type).flatMap((field) => (field.uses.has("read") ? warn(coordinate(field), field, events) : [])),
      ...relationships.flatMap((field) => warn(coordinate(field), field, events.filter(isAboutRelationship))),
    ];
  });
}

/** The other fields that follow the same relationships: back from the other end, or onwards for many steps. */
function inversesOf(owner: NodeType, field: Relationship): Relationship[] {
  const back = field.target.members
    .flatMap(relationshipsOf)
    .filter(({ direction, target }) => direction !== field.direction && target.members.includes(owner));
  const onwards = relationshipsOf(owner).filter(
    (other) => other !== field && other.hops && other.direction === field.direction,
  );
  return [...back, ...onwards].filter(({ type }) => type === field.type);
}

/** Which of the operations that act on a relationship itself a field offers to clients. */
function operationsThrough({ uses, nestedOperations }: Relationship): Operation[] {
  const offers = {
    READ: uses.has("read") || uses.has("filter"),
    CREATE_RELATIONSHIP:
      (uses.has("create") || uses.has("update")) &&
      (["CONNECT", "CREATE", "CONNECT_OR_CREATE"] as const).some((each) => nestedOperations.has(each)),
    DELETE_RELATIONSHIP: uses.has("update") && (nestedOperations.has("DISCONNECT") || nestedOperations.has("DELETE")),
  };
  return (Object.keys(offers) as (keyof typeof offers)[]).filter((operation) => offers[operation]);
}

function isOpen(model: Model, field: Relationship, inverse: Relationship, operation: Operation): boolean {
  if (conditionsOf(inverse, operation).length > 0) return false;
  if (operation !== "READ" && !isWritable(inverse)) return false;
  // The guards of the schema and of the types at both ends apply in either direction.
  const ends = [field.owner, inverse.owner].filter((owner) => owner.kind === "node");
  const shared = [model, ...ends].flatMap((holder) => conditionsOf(holder, operation));
  return conditionsOf(field, operation).some(
    (condition) => !shared.some((other) => condition === undefined || isDeepStrictEqual(condition, other)),
  );
}

function isWritable({ owner }: Relationship): boolean {
  return owner.kind === "node" && (owner.operations.has("create") || owner.operations.has("update"));
}

/** A field's rules guard the field, and not the relationships that it follows. */
export function unguardedInverses(model: Model): Diagnostic[] {
  return nodeTypes(model).flatMap((owner) =>
    relationshipsOf(owner)
      .filter(({ access }) => access.authentication.length + access.rules.length > 0)
      .flatMap((field) =>
        inversesOf(owner, field).flatMap((inverse) => {
          const open = operationsThrough(inverse).filter((operation) => isOpen(model, field, inverse, operation));
          if (open.length === 0) return [];
          return warning(
            `${coordinate(field)} is guarded, but ${coordinate(inverse)} reaches the same ${field.type} relationships ` +
              `with no guard for ${open.join(", ")}.`,
            inverse.definition,
            "Guard that field too.",
          );
        }),
      ),
  );
}
