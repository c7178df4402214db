import { isDeclared } from "../../model/generate.js";
import type { Entity } from "../../model/model.js";
import { pascalCase } from "../../model/names.js";
import { propertiesOf } from "../../model/navigate.js";
import { isPartOfKey } from "../../model/ownership.js";
import type { Cause, Origins } from "./origins.js";

/** A line of one subgraph that has a part in a clash. */
export interface Party {
  readonly origins: Origins;
  readonly cause: Cause;
}

/** How likely a subgraph is to be an entity's owner. Properties beyond the key count most, and then root fields. */
export function claimTo(entity: Entity | undefined): number {
  if (!entity || entity.foreign || entity.keys.length === 0) return 0;
  const hasData = propertiesOf(entity).some((property) => !isPartOfKey(property));
  return 1 + (hasData ? 2 : 0) + (entity.operations.size > 0 ? 1 : 0);
}

/** The party that should give way: one that generated its side, with the weakest claim, and of equals the last. */
export function yielding<T extends Party>(parties: readonly T[]): T | undefined {
  const generating = parties.filter(({ cause }) => cause.generated).toReversed();
  return generating.toSorted((a, b) => claimTo(a.cause.entity) - claimTo(b.cause.entity))[0];
}

/** `extend type` takes away an entity's root fields and prefixes its types. It is for one that another subgraph has. */
function extension({ origins, cause: { entity } }: Party, all: readonly Origins[]): string | undefined {
  if (entity?.kind !== "node" || claimTo(entity) === 0) return undefined;
  // The subgraph that shares an entity is one of its owners, however it writes the type.
  if (origins.model?.federation.has(entity.definition, "shareable")) return undefined;
  const owner = all.find((other) => other !== origins && other.mayOwn(entity.name));
  return owner && `write it as \`extend type ${entity.name}\`, if "${owner.part.name}" owns it`;
}

function prefix({ part, model }: Origins): string {
  if (model?.definitions.generate.prefix) return "give `@generate` another `prefix`";
  return `add \`extend schema @generate(prefix: "${pascalCase(part.name)}")\`, which renames the generated types`;
}

/** `DECLARED` keeps what a type asks for with `@query` or `@mutation`, and all the types that this reaches. */
function declared({ origins: { model }, cause }: Party, kinds: ReadonlySet<Cause["generated"]>): string | undefined {
  if (!model || isDeclared(model.definitions)) return undefined;
  const reaching = kinds.has("type") ? [...model.entities.values()] : kinds.has("root field") ? [cause.entity] : [];
  if (reaching.some((entity) => entity?.explicitOperations.size)) return undefined;
  return "add `extend schema @generate(surface: DECLARED)`, which publishes only what you wrote";
}

/** What the party's subgraph can do so that none of `kinds` clashes any more. Each way mends them all. */
export function remedies(party: Party, kinds: ReadonlySet<Cause["generated"]>, all: readonly Origins[]): string {
  if (kinds.has("built-in"))
    return "A prefix leaves the names of scalars and points as they are. Rename the other type.";
  const only = (...mended: Cause["generated"][]): boolean => [...kinds].every((kind) => mended.includes(kind));
  const ways = [
    only("type", "root field", "subscription or search") && extension(party, all),
    only("type", "node field") && prefix(party.origins),
    only("root field") && "rename the root fields with `@plural(value:)`",
    declared(party, kinds),
  ].filter(Boolean);
  const less = `ask for less to be generated from ${party.cause.name}, in its directives`;
  return `In "${party.origins.part.name}", ${ways.join("; or ") || less}.`;
}
