import {
  GraphQLID,
  GraphQLInterfaceType,
  GraphQLObjectType,
  GraphQLUnionType,
  Kind,
  isInterfaceType,
  isObjectType,
  type GraphQLCompositeType,
} from "graphql";
import type { EntityDefinition } from "../../model/entities.js";
import type { EdgeType, Entity, Field, Owner } from "../../model/model.js";
import { fieldsOf, globalIdOf } from "../../model/navigate.js";
import { isPartOfKey } from "../../model/ownership.js";
import type { Api, OutputFields } from "../api.js";
import { outputField, required } from "../builders.js";
import { withEstimates } from "../queries/paging.js";
import { rootFields } from "../queries/roots.js";
import { inputValues, namedType, outputType, publishedParts } from "../user-types.js";
import { connectionAndAggregateFields, listArguments } from "./relationship-fields.js";

export function typeOf(api: Api, type: Entity | EdgeType): GraphQLCompositeType {
  return namedType(api, type.name) as GraphQLCompositeType;
}

export function nodeInterface(api: Api): GraphQLInterfaceType {
  const description = "An object with a global id.";
  return api.generated(
    "Node",
    "shared",
    (config) => new GraphQLInterfaceType({ ...config, description, fields: { id: { type: required(GraphQLID) } } }),
  );
}

function declaredField(api: Api, field: Field): OutputFields[string] {
  const args = { ...inputValues(api, field.definition.arguments), ...listArguments(api, field) };
  return {
    ...publishedParts(api, field.definition),
    ...outputField(outputType(api, field.definition.type), { kind: "field", field }, args),
  };
}

/** Whether the field is on its output type. A global id that has no root field is there only for a key. */
export function isReadable(api: Api, field: Field): boolean {
  if (field.kind === "globalId" && field.owner.kind === "node")
    return api.offersLookups(field.owner) || isPartOfKey(field);
  return api.allows(field, "read");
}

export function declaredFields(api: Api, owner: Owner | undefined): OutputFields {
  const fields: OutputFields = {};
  for (const field of owner ? fieldsOf(owner) : []) {
    if (isReadable(api, field)) fields[field.name] = declaredField(api, field);
    if (field.kind !== "relationship") continue;
    for (const [name, companion] of Object.entries(connectionAndAggregateFields(api, field)))
      if (!owner?.fields.has(name))
        fields[name] = { ...companion, deprecationReason: field.deprecation ?? companion.deprecationReason };
  }
  return withEstimates(api, fields);
}

/** The user's object type, interface or union, with the fields and arguments that are generated on it. */
export function compositeType(api: Api, definition: EntityDefinition): GraphQLCompositeType {
  const name = definition.name.value;
  const config = { name, ...publishedParts(api, definition) };
  if (definition.kind === Kind.UNION_TYPE_DEFINITION)
    return new GraphQLUnionType({
      ...config,
      astNode: config.astNode as typeof definition,
      types: () => (definition.types ?? []).map((member) => namedType(api, member.name.value)).filter(isObjectType),
    });

  const owner = api.model.owners.get(name);
  const interfaces = (): GraphQLInterfaceType[] => [
    ...(definition.interfaces ?? []).map((parent) => namedType(api, parent.name.value)).filter(isInterfaceType),
    ...(owner?.kind === "node" && globalIdOf(owner) && api.offersLookups(owner) ? [nodeInterface(api)] : []),
  ];
  const fields = api.lazyFields(name, () => ({
    ...(owner?.kind === "root" && rootFields(api, owner.operation)),
    ...declaredFields(api, owner),
  }));
  return definition.kind === Kind.OBJECT_TYPE_DEFINITION
    ? new GraphQLObjectType({ ...config, astNode: config.astNode as typeof definition, interfaces, fields })
    : new GraphQLInterfaceType({ ...config, astNode: config.astNode as typeof definition, interfaces, fields });
}
