// Warns of generated root fields that are lost because something else has their name.
import { warning, type Diagnostic } from "./diagnostic.js";
import { isAboutRelationship, offeredEvents, reportedRelationships } from "./events.js";
import type { Entity, Model, RootOperation } from "./model.js";
import { pascalCase } from "./names.js";
import { coordinate, nodeTypes } from "./navigate.js";
import type { Settings } from "./settings.js";

/** The operations that give a root field to the kinds of type that cannot have them all. */
const POSSIBLE: Partial<Record<Entity["kind"], readonly RootOperation[]>> = {
  interface: ["read", "connection", "aggregate"],
  union: ["read"],
};

function operationsOf({ kind, operations }: Entity): RootOperation[] {
  return [...operations].filter((operation) => POSSIBLE[kind]?.includes(operation) ?? true);
}

/** Of two types with one plural, the later gets the root fields. Another subgraph's entity has a prefix, and loses none. */
export function sharedPlurals({ entities }: Model): Diagnostic[] {
  const own = [...entities.values()].filter(({ foreign }) => !foreign);
  const winners = new Map(
    own.flatMap((entity) => operationsOf(entity).map((operation) => [`${operation} ${entity.plural}`, entity])),
  );
  return own.flatMap((entity) => {
    const { name, plural, definition } = entity;
    const winner = operationsOf(entity)
      .map((operation) => winners.get(`${operation} ${plural}`))
      .find((other) => other !== entity);
    if (!winner) return [];
    const message = `${name} loses root fields to ${winner.name}, since both have the plural "${plural}".`;
    return warning(message, definition, "Give one of them another with @plural.");
  });
}

/** A field of the user's `Subscription` takes the place of a generated one, and then needs a `subscribe` of its own. */
export function hiddenSubscriptions(model: Model, settings: Settings): Diagnostic[] {
  const root = model.owners.get(model.definitions.rootNames.subscription);
  if (!root || !settings.engine) return [];
  const hasSubscribe = (name: string): boolean =>
    typeof (settings.resolvers[root.name]?.[name] as { subscribe?: unknown } | undefined)?.subscribe === "function";
  return nodeTypes(model)
    .filter(({ foreign }) => !foreign)
    .flatMap((type) =>
      offeredEvents(model, settings, type)
        .filter((event) => !isAboutRelationship(event) || reportedRelationships(type).length > 0)
        .flatMap((event) => root.fields.get(type.singular + pascalCase(event.toLowerCase())) ?? []),
    )
    .filter(({ name }) => !hasSubscribe(name))
    .map((field) =>
      warning(
        `${coordinate(field)} hides the generated subscription of that name, and has no resolver to subscribe with.`,
        field.definition,
        "Remove the field, or give it a resolver with `subscribe`.",
      ),
    );
}
