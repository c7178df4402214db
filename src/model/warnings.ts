import type { Features } from "../options.js";
import { unguardedEvents, unguardedInverses } from "./access-warnings.js";
import { lackingResolvers, notProvided } from "./checks/resolvers-provided.js";
import { warning, type Diagnostic } from "./diagnostic.js";
import type { Model } from "./model.js";
import { allFields, coordinate, nodeTypes } from "./navigate.js";
import { suggest } from "./problems.js";
import { hiddenSubscriptions, sharedPlurals } from "./root-field-warnings.js";
import { DEFAULT_LIMITS, type Settings } from "./settings.js";

const FEATURES: Record<keyof Features, true> = {
  filters: true,
  populatedBy: true,
  validators: true,
  beforeCommit: true,
  authorization: true,
  subscriptions: true,
  excludeDeprecatedFields: true,
  unsafeEscapeOptions: true,
  vector: true,
  cypherDirective: true,
  limits: true,
  limitRequired: true,
  complexityEstimators: true,
  dateTimeAsText: true,
  keysetCursors: true,
  relationshipSorting: true,
};

function unknownKeys(place: string, given: object, known: object): Diagnostic[] {
  return Object.keys(given)
    .filter((key) => !Object.hasOwn(known, key))
    .map((key) => warning(`${place}.${key} is not read.${suggest(key, Object.keys(known))}`));
}

/** A type that a statement or a resolver returns may be a map, which can hold nodes under any name. */
function forgottenRelationships(model: Model, { resolvers }: Settings): Diagnostic[] {
  const fields = allFields(model);
  const madeElsewhere = new Set(
    fields.filter(({ kind }) => kind !== "relationship" && kind !== "property").map(({ typeName }) => typeName),
  );
  return fields
    .filter(
      ({ kind, owner, typeName }) =>
        kind === "property" &&
        owner.kind === "node" &&
        owner.operations.has("read") &&
        !madeElsewhere.has(owner.name) &&
        model.entities.get(typeName)?.isStored,
    )
    .filter(({ owner, name }) => !resolvers[owner.name]?.[name] && !resolvers[owner.name]?.__resolveReference)
    .map((field) =>
      warning(
        `${coordinate(field)} leads to ${field.typeName}, and has no @relationship, @cypher or resolver to find it by.`,
        field.definition,
      ),
    );
}

function unsetProviders(model: Model, { features }: Settings): Diagnostic[] {
  return nodeTypes(model)
    .flatMap(({ vector, definition }) => vector.map((index) => ({ ...index, definition })))
    .filter(({ provider }) => provider && !features.vector?.[provider])
    .map(({ name, provider, definition }) =>
      warning(`The @vector index "${name}" needs its provider's settings in features.vector.${provider}.`, definition),
    );
}

/** What is probably a slip, but builds in 5.12 and so must here. */
export function warningsOf(model: Model, settings: Settings): Diagnostic[] {
  const { features, limits, checks } = settings;
  return [
    ...unknownKeys("features", features, FEATURES),
    ...unknownKeys("features.limits", limits, DEFAULT_LIMITS),
    ...unsetProviders(model, settings),
    ...unguardedEvents(model, settings),
    ...unguardedInverses(model),
    ...sharedPlurals(model),
    ...(checks.resolvers || settings.warnsOfResolvers ? hiddenSubscriptions(model, settings) : []),
    ...(checks.typeDefs && checks.resolvers ? forgottenRelationships(model, settings) : []),
    ...(settings.warnsOfResolvers
      ? lackingResolvers(model, settings).map((field) => warning(notProvided(field), field.definition))
      : []),
  ];
}
