import type { Entity } from "../../model/model.js";
import { pascalCase } from "../../model/names.js";
import type { Cause, Origins } from "./origins.js";

/** A line of one subgraph that has a part in a clash. */
export interface Party {
  readonly origins: Origins;
  readonly cause: Cause;
}

/** How strongly a subgraph lays claim to a type: 2 with a key and root fields, 1 with a key alone, and else 0. */
export function claimTo(entity: Entity | undefined): 0 | 1 | 2 {
  if (!entity || entity.foreign || entity.keys.length === 0) return 0;
  return entity.operations.size > 0 ? 2 : 1;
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
  const owner = all.find(
    (other) => other !== origins && other.publishes([entity.name]) && !other.model?.entities.get(entity.name)?.foreign,
  );
  return owner && `write it as \`extend type ${entity.name}\`, if "${owner.part.name}" owns it`;
}

/** What the party's subgraph can do so that none of `kinds` clashes any more. Each way mends them all. */
export function remedies(party: Party, kinds: ReadonlySet<Cause["generated"]>, all: readonly Origins[]): string {
  const { name } = party.origins.part;
  const only = (...mended: Cause["generated"][]): boolean => [...kinds].every((kind) => mended.includes(kind));
  if (kinds.has("built-in"))
    return "A prefix leaves the names of scalars and points as they are. Rename the other type.";
  const ways = [
    only("type", "root field") && extension(party, all),
    only("type", "node field") &&
      `add \`extend schema @generate(prefix: "${pascalCase(name)}")\`, which renames the generated types`,
    only("root field") && "rename the root fields with `@plural(value:)`",
    "add `extend schema @generate(surface: DECLARED)`, which publishes only what you wrote",
  ].filter(Boolean);
  return `In "${name}", ${ways.join("; or ")}.`;
}
