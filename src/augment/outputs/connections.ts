import {
  GraphQLBoolean,
  GraphQLInt,
  GraphQLObjectType,
  GraphQLString,
  GraphQLUnionType,
  type GraphQLInterfaceType,
  type GraphQLOutputType,
} from "graphql";
import type { Entity, Relationship } from "../../model/model.js";
import { edgeTypesOf, firstDeclaration, implementationsOf } from "../../model/navigate.js";
import type { Api, OutputFields } from "../api.js";
import { listOf, part, required } from "../builders.js";
import { relationshipConnectionParts, rootConnectionParts } from "./connection-aggregates.js";
import { relationshipConnectionName, rootConnectionName } from "./connection-names.js";
import { declaredFields, typeOf } from "./objects.js";
import { hasEdges } from "./switches.js";

function pageInfo(api: Api): GraphQLObjectType {
  return api.object("PageInfo", "shared", () => ({
    hasNextPage: { type: required(GraphQLBoolean) },
    hasPreviousPage: { type: required(GraphQLBoolean) },
    startCursor: { type: GraphQLString },
    endCursor: { type: GraphQLString },
  }));
}

export function connectionFields(api: Api, edge: GraphQLObjectType): OutputFields {
  return {
    edges: part(required(listOf(edge)), "edges"),
    totalCount: part(required(GraphQLInt), "totalCount"),
    pageInfo: part(required(pageInfo(api)), "pageInfo"),
  };
}

export function edgeFields(api: Api, entity: Entity): OutputFields {
  return { cursor: part(required(GraphQLString), "cursor"), node: part(required(typeOf(api, entity)), "node") };
}

export function rootConnection(api: Api, entity: Entity): GraphQLObjectType {
  const edge = (): GraphQLObjectType =>
    api.object(`${api.baseName(entity)}Edge`, entity, () => edgeFields(api, entity));
  return api.object(rootConnectionName(api, entity), entity, () => ({
    ...(api.offers(entity, "connection") && connectionFields(api, edge())),
    ...(api.dialect.hasConnectionAggregates && rootConnectionParts(api, entity)),
  }));
}

function propertiesType(api: Api, relationship: Relationship): GraphQLOutputType | undefined {
  if (relationship.properties) return relationship.properties.flat ? undefined : typeOf(api, relationship.properties);
  const edges = edgeTypesOf(relationship).filter(({ flat }) => !flat);
  if (edges.length === 0) return undefined;
  const types = edges.map((edge) => typeOf(api, edge) as GraphQLObjectType);
  return api.generated(
    `${api.relationshipBaseName(relationship)}RelationshipProperties`,
    relationship,
    (config) => new GraphQLUnionType({ ...config, types }),
  );
}

function relationshipEdge(api: Api, relationship: Relationship): GraphQLObjectType {
  const [first, ...others] = edgeTypesOf(relationship);
  const flat = first?.flat && others.length === 0 ? first : undefined;
  const interfaces = (): GraphQLInterfaceType[] => {
    const own = flat && (typeOf(api, flat) as GraphQLInterfaceType);
    return own ? [own, ...own.getInterfaces()] : [];
  };
  const fields = (): OutputFields => {
    const properties = propertiesType(api, relationship);
    return {
      ...declaredFields(api, flat),
      ...edgeFields(api, relationship.target),
      ...(relationship.hops && {
        hops: { ...part(required(GraphQLInt), "hops"), description: "The steps on the shortest way to the node." },
      }),
      ...(properties && { properties: part(required(properties), "edge") }),
    };
  };
  return api.generated(
    `${api.relationshipBaseName(relationship)}Relationship`,
    relationship,
    (config) => new GraphQLObjectType({ ...config, interfaces, fields }),
  );
}

export function relationshipConnection(api: Api, relationship: Relationship): GraphQLObjectType {
  const declared = firstDeclaration(api.model, relationship);
  // Implementations share the type of their interface, which may itself have no connection.
  const listsEdges = [declared, ...implementationsOf(api.model, declared)].some((field) => hasEdges(api, field));
  return api.object(relationshipConnectionName(api, declared), declared, () => ({
    ...((listsEdges || !api.dialect.hasConnectionAggregates) && connectionFields(api, relationshipEdge(api, declared))),
    ...(api.dialect.hasConnectionAggregates && relationshipConnectionParts(api, declared)),
  }));
}
