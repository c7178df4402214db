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
import type { Api } from "./api.js";
import { rootFields } from "./roots.js";
import { described, namedType, userDirectives } from "./user-types.js";

export function rootType(api: Api, operation: RootType["operation"]): GraphQLObjectType | undefined {
  const name = api.model.definitions.rootNames[operation];
  // Made first in any case, so that the user's own fields can name the generated types.
  const fields = rootFields(api, operation);
  if (api.model.owners.has(name)) return namedType(api, name) as GraphQLObjectType;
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

export function schemaConfig(api: Api): GraphQLSchemaConfig & { query: GraphQLObjectType } {
  const { schema } = api.model.definitions;
  const { astNode } = described(api, { directives: schema.directives });
  const types = userTypes(api);
  const roots = {
    query: rootType(api, "query") as GraphQLObjectType,
    mutation: rootType(api, "mutation"),
    subscription: rootType(api, "subscription"),
  };
  const own = userDirectives(api);
  return {
    ...roots,
    types,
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
