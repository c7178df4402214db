import {
  GraphQLBoolean,
  GraphQLObjectType,
  GraphQLSchema,
  Kind,
  specifiedDirectives,
  type GraphQLNamedType,
  type GraphQLSchemaConfig,
} from "graphql";
import { findDirective } from "../model/directives.js";
import type { RootType } from "../model/model.js";
import type { Api, OutputFields } from "./api.js";
import { fieldsOfType, typesUsedBy } from "./builders.js";
import { declaredFields } from "./outputs/objects.js";
import { rootFields } from "./queries/roots.js";
import { implementingPayloads, subscriptionFields } from "./subscriptions/roots.js";
import { namedType, publishedParts, userDirectives } from "./user-types.js";

/** A root type with the user's own fields. Of two with one name, `winner` says whose stays. */
export function withDeclaredFields(
  api: Api,
  owner: RootType,
  generated: OutputFields,
  winner: "declared" | "generated" = "declared",
): GraphQLObjectType {
  const { name, definition } = owner;
  const fields = api.lazyFields(name, () => ({
    ...generated,
    ...declaredFields(api, owner),
    ...(winner === "generated" && generated),
  }));
  return api.once(name, () => new GraphQLObjectType({ name, ...publishedParts(api, definition), fields }));
}

function rootType(api: Api, operation: RootType["operation"]): GraphQLObjectType | undefined {
  const name = api.model.definitions.rootNames[operation];
  // Made first in any case, so that the user's own fields can name the generated types.
  const fields = operation === "subscription" ? subscriptionFields(api) : rootFields(api, operation);
  const owner = api.model.owners.get(name);
  if (owner?.kind === "root" && operation === "subscription") return withDeclaredFields(api, owner, fields);
  if (owner) return namedType(api, name) as GraphQLObjectType;
  if (Object.keys(fields).length === 0 && operation !== "query") return undefined;
  if (Object.keys(fields).length === 0) fields._emptyInput = { type: GraphQLBoolean };
  return api.once(name, () => new GraphQLObjectType({ name, fields }));
}

/** Every type that the user defined, but for the token's. */
export function userTypes(api: Api): GraphQLNamedType[] {
  const published = [...api.model.definitions.types.values()].filter(
    (type) => !findDirective(type, "jwt") && api.model.owners.get(type.name.value)?.kind !== "root",
  );
  return published.flatMap(({ name }) => namedType(api, name.value) ?? []);
}

/** From this many types on, all of them are listed. graphql-js finds the others by recursion, which could overflow the stack. */
const LONG_CHAIN = 200;

function reachedFrom(starts: readonly GraphQLNamedType[]): GraphQLNamedType[] {
  const reached = new Set(starts);
  for (const type of reached) {
    for (const field of fieldsOfType(type)) for (const used of typesUsedBy(field)) reached.add(used);
  }
  return [...reached];
}

export function schemaConfig(api: Api): GraphQLSchemaConfig & { query: GraphQLObjectType } {
  const { schema } = api.model.definitions;
  const { astNode } = publishedParts(api, { directives: schema.directives });
  const types = userTypes(api);
  const roots = {
    query: rootType(api, "query") as GraphQLObjectType,
    mutation: rootType(api, "mutation"),
    subscription: rootType(api, "subscription"),
  };
  const own = userDirectives(api);
  const listed = [...types, ...implementingPayloads(api)];
  return {
    ...roots,
    types:
      types.length < LONG_CHAIN
        ? listed
        : reachedFrom([...listed, ...Object.values(roots).flatMap((root) => root ?? [])]),
    description: schema.description,
    directives: [
      ...specifiedDirectives.filter(({ name }) => !own.some((directive) => directive.name === name)),
      ...own,
    ],
    extensionASTNodes: astNode.directives?.length
      ? [{ kind: Kind.SCHEMA_EXTENSION, directives: astNode.directives }]
      : [],
  };
}

export function buildSchema(api: Api): GraphQLSchema {
  return new GraphQLSchema(schemaConfig(api));
}
