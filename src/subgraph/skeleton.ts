import type * as Subgraph from "@apollo/subgraph";
import {
  GraphQLError,
  Kind,
  type ConstDirectiveNode,
  type DefinitionNode,
  type FieldDefinitionNode,
  type GraphQLSchema,
  type TypeDefinitionNode,
} from "graphql";
import type { Api } from "../augment/api.js";
import { isReadable } from "../augment/outputs/objects.js";
import { publishedParts, userDirectiveNodes } from "../augment/user-types.js";
import { findDirective } from "../model/directives.js";
import type { Field } from "../model/model.js";
import { fieldsOf } from "../model/navigate.js";
import { reject } from "../model/problems.js";
import { argumentsFor, sizedTypes, stubs } from "./generated-stubs.js";
import { directiveNode } from "./link.js";

/** A field's own directives, with the `@requires` that its requirement calls for. */
export function fieldDirectives(
  api: Api,
  field: Field,
  requires: ReadonlyMap<Field, string>,
): readonly ConstDirectiveNode[] {
  const { federation } = api.model;
  const own = publishedParts(api, field.definition).astNode.directives ?? [];
  const fields = requires.get(field);
  if (fields === undefined) return own;
  return [
    ...own.filter((directive) => federation.meaningOf(directive) !== "requires"),
    directiveNode(federation.addedName("requires"), { fields }),
  ];
}

/** Federation takes a key's `@external` field as the subgraph's own only on an `extend type`, so that spelling is kept. */
export function asWritten<T extends TypeDefinitionNode>(api: Api, node: T): DefinitionNode {
  const { definitions, federation } = api.model;
  return definitions.baseless.has(node.name.value) && federation.has(node, "key")
    ? ({ ...node, description: undefined, kind: node.kind.replace("Definition", "Extension") } as DefinitionNode)
    : node;
}

function userDefinitions(api: Api, requires: ReadonlyMap<Field, string>): DefinitionNode[] {
  const argumentsOf = argumentsFor(api);
  return [...api.model.definitions.types.values()].flatMap((definition) => {
    if (findDirective(definition, "jwt")) return [];
    const owner = api.model.owners.get(definition.name.value);
    const { directives } = publishedParts(api, definition).astNode;
    if (!owner) return asWritten(api, { ...definition, directives });
    const fields = fieldsOf(owner)
      .filter((field) => isReadable(api, field))
      .map((field): FieldDefinitionNode => ({
        ...field.definition,
        arguments: argumentsOf(field),
        directives: fieldDirectives(api, field, requires),
      }));
    return fields.length > 0 || owner.kind !== "root"
      ? asWritten(api, { ...owner.definition, directives, fields })
      : [];
  });
}

/**
 * Has `@apollo/subgraph` check the user's types and define what Federation adds to a schema. It is not given the
 * generated types, which are most of the schema and would make it ten times slower.
 */
export function buildSkeleton(
  api: Api,
  schemaDirectives: readonly ConstDirectiveNode[],
  requires: ReadonlyMap<Field, string>,
): GraphQLSchema {
  const own = [...userDefinitions(api, requires), ...userDirectiveNodes(api), ...sizedTypes(api)];
  const definitions = [
    { kind: Kind.SCHEMA_EXTENSION, directives: schemaDirectives } as const,
    ...own,
    ...stubs(api, own),
  ];
  // Loaded here so that a plain schema does not wait for it, and not with import(), which Jest cannot run.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const { buildSubgraphSchema } = require("@apollo/subgraph") as typeof Subgraph;
  try {
    return buildSubgraphSchema({ typeDefs: { kind: Kind.DOCUMENT, definitions } });
  } catch (error) {
    if (!(error instanceof GraphQLError)) throw error;
    const causes = (error as { causes?: GraphQLError[] }).causes ?? [error];
    // That is its name for every subgraph.
    for (const cause of causes) cause.message = cause.message.replace("[<unnamed>] ", "");
    reject(causes);
    throw error;
  }
}
