import type { GraphQLError } from "graphql";
import type { Model } from "../model.js";
import type { Settings } from "../settings.js";
import { accessPlacement } from "./access-placement.js";
import { apiVersion, nodeDirectives } from "./api-version.js";
import type { Check } from "./check.js";
import { cypherArguments } from "./cypher-arguments.js";
import { cypherColumn } from "./cypher-column.js";
import { directiveArguments } from "./directive-arguments.js";
import { directiveCombinations } from "./directive-combinations.js";
import { fieldValues } from "./field-values.js";
import { generatedValues } from "./generated-values.js";
import { hops } from "./hops.js";
import { indexes } from "./indexes.js";
import { knownTypes } from "./known-types.js";
import { limits } from "./limits.js";
import { relationships } from "./relationships.js";
import { relayIds } from "./relay-ids.js";
import { reservedNames } from "./reserved-names.js";
import { resolversProvided } from "./resolvers-provided.js";
import { searchIndexes } from "./search-indexes.js";
import { upserts } from "./upserts.js";
import { validSdl } from "./valid-sdl.js";
import { validators } from "./validators.js";

/** The checks that no option turns off, since going on past one of them could drop a rule in silence. */
const ALWAYS: readonly Check[] = [apiVersion, nodeDirectives, accessPlacement, directiveArguments, validators];

const TYPE_DEFINITIONS: readonly Check[] = [
  validSdl,
  reservedNames,
  knownTypes,
  directiveCombinations,
  relationships,
  hops,
  cypherColumn,
  cypherArguments,
  fieldValues,
  generatedValues,
  relayIds,
  limits,
  indexes,
  searchIndexes,
  upserts,
];

export function checkModel(model: Model, settings: Settings): GraphQLError[] {
  const { typeDefs, resolvers } = settings.checks;
  const checks = [...ALWAYS, ...(typeDefs ? TYPE_DEFINITIONS : []), ...(resolvers ? [resolversProvided] : [])];
  return checks.flatMap((check) => [...check(model, settings)]);
}
