import {
  GraphQLInterfaceType,
  GraphQLObjectType,
  GraphQLUnionType,
  isInterfaceType,
  type ConstDirectiveNode,
  type FieldDefinitionNode,
  type GraphQLCompositeType,
  type GraphQLOutputType,
} from "graphql";
import type { HasDirectives } from "../../model/directives.js";
import { reportedRelationships, type EventMeaning } from "../../model/events.js";
import { GUARDS } from "../../model/federation.js";
import type { EdgeType, Entity, Field, InterfaceType, NodeType, Relationship } from "../../model/model.js";
import { fieldsOf } from "../../model/navigate.js";
import type { Api, OutputFields } from "../api.js";
import { required } from "../builders.js";
import { inputValues, outputType, publishedParts } from "../user-types.js";

export function eventField(type: GraphQLOutputType, meaning: EventMeaning): OutputFields[string] {
  return { type, extensions: { neo4jEvent: meaning } };
}

/** The Federation directives that an event's field inherits: those that say who may see it. The rest are for entities. */
export function visibility({ model: { federation }, options }: Api, source: HasDirectives): ConstDirectiveNode[] {
  return options.subgraph ? federation.find(source, "tag", "inaccessible", ...GUARDS) : [];
}

function inPayload(api: Api, field: Field | undefined): boolean {
  if (!field?.leaf || !api.allows(field, "read")) return false;
  // Only a node's own field can carry a guard into a payload.
  if (field.guarded && field.owner.kind !== "node") return false;
  return field.kind === "property" || (field.kind === "cypher" && !field.requires);
}

function valuesOf(api: Api, type: NodeType | InterfaceType | EdgeType): Field[] {
  const members = type.kind === "interface" ? type.members : [];
  return fieldsOf(type).filter((field) =>
    [field, ...members.map(({ fields }) => fields.get(field.name))].every((each) => inPayload(api, each)),
  );
}

function valueFields(api: Api, type: NodeType | InterfaceType | EdgeType): OutputFields {
  const fields: OutputFields = {};
  for (const field of valuesOf(api, type)) {
    const own = field.definition.directives?.filter((directive) => !api.model.federation.owns(directive)) ?? [];
    const definition: FieldDefinitionNode = {
      ...field.definition,
      directives: [...own, ...visibility(api, field.definition)],
    };
    fields[field.name] = {
      ...publishedParts(api, definition),
      ...eventField(outputType(api, definition.type), { kind: "value", field }),
      args: inputValues(api, definition.arguments),
    };
  }
  return fields;
}

function payloadInterfaces(api: Api, type: NodeType): GraphQLInterfaceType[] {
  if (!api.dialect.hasRelationshipEvents) return [];
  const parents = (type.definition.interfaces ?? []).flatMap(({ name }) => api.model.entities.get(name.value) ?? []);
  return parents.map((parent) => payloadType(api, parent)).filter(isInterfaceType);
}

/** What an event tells of a node: its stored values. A type with none has no payload. */
export function payloadType(api: Api, entity: Entity): GraphQLCompositeType | undefined {
  const name = `${api.baseName(entity)}EventPayload`;
  if (entity.kind === "union") {
    const types = entity.members.flatMap((member) => payloadType(api, member) ?? []) as GraphQLObjectType[];
    if (types.length === 0) return undefined;
    return api.generated(name, entity, (config) => new GraphQLUnionType({ ...config, types }));
  }
  if (valuesOf(api, entity).length === 0) return undefined;
  const fields = (): OutputFields => valueFields(api, entity);
  return api.generated(name, entity, (config) =>
    entity.kind === "interface"
      ? new GraphQLInterfaceType({ ...config, fields })
      : new GraphQLObjectType({ ...config, fields, interfaces: () => payloadInterfaces(api, entity) }),
  );
}

function connectedRelationship(api: Api, field: Relationship): GraphQLObjectType | undefined {
  const node = payloadType(api, field.target);
  if (!node && !(field.properties && valuesOf(api, field.properties).length > 0)) return undefined;
  return api.object(`${api.relationshipBaseName(field)}ConnectedRelationship`, field, () => ({
    ...(field.properties && valueFields(api, field.properties)),
    ...(node && { node: eventField(required(node), { kind: "related" }) }),
  }));
}

/** A field for each of the type's relationships. In an event, all but one of them are null. */
export function connectedRelationships(api: Api, type: NodeType): GraphQLObjectType | undefined {
  const fields: OutputFields = {};
  for (const field of reportedRelationships(type)) {
    const connected = connectedRelationship(api, field);
    if (connected) fields[field.name] = eventField(connected, { kind: "relationship", field });
  }
  if (Object.keys(fields).length === 0) return undefined;
  return api.object(`${api.baseName(type)}ConnectedRelationships`, type, () => fields);
}
