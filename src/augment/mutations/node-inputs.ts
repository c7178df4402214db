import { GraphQLBoolean, type GraphQLInputObjectType } from "graphql";
import { identitiesOf } from "../../model/identities.js";
import type { NestedWrite } from "../../model/meaning.js";
import type { InterfaceType, NodeType, Property, Relationship } from "../../model/model.js";
import { propertiesOf, relationshipsOf } from "../../model/navigate.js";
import type { Api, InputFields } from "../api.js";
import { byType, inputField, plain, required } from "../builders.js";
import { offersWrite, relationshipInput, type InputKind } from "./nested-inputs.js";
import { createFields, identifyingFields, updateFields } from "./property-inputs.js";

export type Writable = NodeType | InterfaceType;

/**
 * Adds `_emptyInput` to an input with no fields, which GraphQL forbids. `additions` are fields that `@neo4j/graphql`
 * does not generate: an input with only those has `_emptyInput` there, so it has here too.
 */
function orPlaceholder(fields: InputFields, additions: readonly string[] = []): InputFields {
  return Object.keys(fields).some((name) => !additions.includes(name))
    ? fields
    : { ...fields, _emptyInput: { type: GraphQLBoolean, description: "Stands in for fields, and does nothing." } };
}

function nestedFields(api: Api, relationships: readonly Relationship[], kind: InputKind): InputFields {
  const fields: InputFields = {};
  for (const field of relationships) {
    const type = relationshipInput(api, field, kind);
    const write = kind === "onCreate" || kind === "onUpdate" ? undefined : kind;
    if (type) fields[field.name] = inputField(type, { kind: "nested", field, write }, field.deprecation);
  }
  return fields;
}

function settableRelationships(api: Api, type: Writable, use: "create" | "update"): InputFields {
  return nestedFields(
    api,
    relationshipsOf(type).filter((field) => api.allows(field, use)),
    use === "create" ? "onCreate" : "onUpdate",
  );
}

export function createInput(api: Api, type: Writable): GraphQLInputObjectType {
  return api.input(`${api.baseName(type)}CreateInput`, type, () =>
    orPlaceholder(
      type.kind === "interface"
        ? byType(type.members, (member) => createInput(api, member))
        : { ...createFields(api, type), ...settableRelationships(api, type, "create") },
    ),
  );
}

export function updateInput(api: Api, type: Writable): GraphQLInputObjectType {
  const additions = (): string[] =>
    api.dialect.lacksToOneFields ? relationshipsOf(type).flatMap(({ name, list }) => (list ? [] : name)) : [];
  return api.input(`${api.baseName(type)}UpdateInput`, type, () =>
    orPlaceholder({ ...updateFields(api, type), ...settableRelationships(api, type, "update") }, additions()),
  );
}

const SUFFIXES: Record<NestedWrite, string> = {
  create: "RelationInput",
  connect: "ConnectInput",
  connectOrCreate: "ConnectOrCreateInput",
  disconnect: "DisconnectInput",
  delete: "DeleteInput",
};

/** One kind of write along each of a type's relationships. */
export function writesInput(api: Api, type: Writable, write: NestedWrite): GraphQLInputObjectType | undefined {
  const relationships = relationshipsOf(type).filter((field) => offersWrite(api, field, write));
  return relationships.length > 0
    ? api.input(api.baseName(type) + SUFFIXES[write], type, () => nestedFields(api, relationships, write))
    : undefined;
}

export function uniqueProperties(api: Api, node: NodeType): Property[] {
  return propertiesOf(node).filter(
    (property) => property.unique && (api.options.internal || (property.uses.size > 0 && !property.guarded)),
  );
}

export function uniqueWhere(api: Api, node: NodeType): GraphQLInputObjectType {
  return api.input(`${api.baseName(node)}UniqueWhere`, node, () => ({
    ...identifyingFields(api, uniqueProperties(api, node)),
    ...(api.dialect.hasExplicitKeyOperator && identifyingFields(api, uniqueProperties(api, node), "_EQ")),
  }));
}

export function onCreateInput(api: Api, node: NodeType): GraphQLInputObjectType {
  return api.input(`${api.baseName(node)}OnCreateInput`, node, () => orPlaceholder(createFields(api, node)));
}

export function upsertInput(api: Api, node: NodeType): GraphQLInputObjectType {
  const baseName = api.baseName(node);
  const identifying = identitiesOf(node)
    .flatMap(({ properties }) => properties)
    .filter((property) => api.options.internal || property.uses.size > 0);
  const onCreate = (): InputFields =>
    orPlaceholder({
      ...createFields(api, node, (property) => identifying.includes(property)),
      ...settableRelationships(api, node, "create"),
    });
  return api.input(`${baseName}UpsertInput`, node, () =>
    plain({
      where: required(api.input(`${baseName}UpsertWhere`, node, () => identifyingFields(api, identifying))),
      onCreate: api.input(`${baseName}UpsertCreateInput`, node, onCreate),
      onUpdate: updateInput(api, node),
    }),
  );
}
