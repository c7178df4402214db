import type * as Subgraph from "@apollo/subgraph";
import {
  GraphQLError,
  Kind,
  parse,
  printType,
  specifiedScalarTypes,
  visit,
  type ConstDirectiveNode,
  type DefinitionNode,
  type FieldDefinitionNode,
  type GraphQLSchema,
  type TypeDefinitionNode,
} from "graphql";
import type { Api } from "../augment/api.js";
import { publishedParts } from "../augment/user-types.js";
import { nameNode } from "../model/definitions.js";
import { DIRECTIVES } from "../model/directive-schema.js";
import { findDirective } from "../model/directives.js";
import type { Field } from "../model/model.js";
import { fieldsOf } from "../model/navigate.js";
import { reject } from "../model/problems.js";
import { isPointType } from "../scalars/built-in.js";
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
    directiveNode(federation.localName("requires"), { fields }),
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
  return [...api.model.definitions.types.values()].flatMap((definition) => {
    if (findDirective(definition, "jwt")) return [];
    const owner = api.model.owners.get(definition.name.value);
    const { directives } = publishedParts(api, definition).astNode;
    if (!owner) return asWritten(api, { ...definition, directives });
    const fields = fieldsOf(owner)
      .filter((field) => api.allows(field, "read"))
      .map((field): FieldDefinitionNode => ({
        ...field.definition,
        directives: fieldDirectives(api, field, requires),
      }));
    return fields.length > 0 || owner.kind !== "root"
      ? asWritten(api, { ...owner.definition, directives, fields })
      : [];
  });
}

/** A generated type that the user names becomes a scalar, which may stand in an input and an output alike. */
function stubs(api: Api, definitions: readonly DefinitionNode[]): DefinitionNode[] {
  const known = new Set([
    ...definitions.flatMap((node) => ("name" in node && node.name ? node.name.value : [])),
    ...specifiedScalarTypes.map(({ name }) => name),
  ]);
  const named = new Set<string>();
  visit({ kind: Kind.DOCUMENT, definitions }, { NamedType: ({ name }) => void named.add(name.value) });
  return [...named]
    .filter((name) => !known.has(name))
    .flatMap((name) =>
      isPointType(name)
        ? parse(printType(api.points[name].output)).definitions
        : { kind: Kind.SCALAR_TYPE_DEFINITION, name: nameNode(name) },
    );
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
  const directives = [...api.model.definitions.directives.values()].filter(({ name }) => !DIRECTIVES.has(name.value));
  const own = [...userDefinitions(api, requires), ...directives];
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
