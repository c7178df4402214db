import {
  GraphQLDeprecatedDirective,
  GraphQLDirective,
  GraphQLEnumType,
  GraphQLInputObjectType,
  GraphQLList,
  GraphQLNonNull,
  GraphQLScalarType,
  GraphQLSpecifiedByDirective,
  GraphQLString,
  Kind,
  getDirectiveValues,
  isInputObjectType,
  isScalarType,
  valueFromAST,
  type DirectiveDefinitionNode,
  type DirectiveLocation,
  type EnumTypeDefinitionNode,
  type GraphQLFieldConfigArgumentMap,
  type GraphQLInputType,
  type GraphQLNamedType,
  type GraphQLNullableType,
  type GraphQLOutputType,
  type GraphQLType,
  type InputValueDefinitionNode,
  type NamedTypeNode,
  type ScalarTypeDefinitionNode,
  type StringValueNode,
  type TypeNode,
} from "graphql";
import { builtInScalar } from "../model/built-in-scalars.js";
import { isKitDirective } from "../model/directive-schema.js";
import { findDirective, type HasDirectives } from "../model/directives.js";
import { problem, suggest } from "../model/problems.js";
import { SCALARS, isPointType } from "../scalars/built-in.js";
import { toJson } from "../scalars/json.js";
import type { Api } from "./api.js";
import { compositeType } from "./outputs/objects.js";

interface PublishedParts<T> {
  astNode: T;
  description: string | undefined;
  deprecationReason: string | undefined;
}

/** What a definition carries over into the schema: its text, and the directives that are not the kit's. */
export function publishedParts<T extends HasDirectives & { readonly description?: StringValueNode }>(
  api: Api,
  node: T,
): PublishedParts<T> {
  const directives = node.directives?.filter(
    (directive) =>
      !isKitDirective(directive.name.value, api.model.definitions) &&
      (api.options.subgraph !== undefined || !api.model.federation.owns(directive)),
  );
  return {
    astNode: { ...node, directives, ...("fields" in node && { fields: [] }) },
    description: node.description?.value,
    deprecationReason: getDirectiveValues(GraphQLDeprecatedDirective, node)?.reason as string | undefined,
  };
}

function scalarType(api: Api, name: string, definition?: ScalarTypeDefinitionNode): GraphQLScalarType {
  const builtIn = builtInScalar(api.settings, name);
  if (builtIn) return builtIn;
  const given: unknown = api.settings.resolvers[name];
  const own = definition && publishedParts(api, definition);
  const implementation = isScalarType(given) ? given.toConfig() : (given as object | undefined);
  return new GraphQLScalarType({
    serialize: toJson,
    ...SCALARS.get(name)?.toConfig(),
    ...implementation,
    name,
    ...(own?.description && { description: own.description }),
    ...(own && { astNode: own.astNode }),
    ...(definition &&
      findDirective(definition, "specifiedBy") && {
        specifiedByURL: getDirectiveValues(GraphQLSpecifiedByDirective, definition)?.url as string,
      }),
  });
}

function enumType(api: Api, definition: EnumTypeDefinitionNode): GraphQLEnumType {
  const name = definition.name.value;
  const internal = api.settings.resolvers[name] ?? {};
  const values = (definition.values ?? []).map((node) => {
    const value = Object.hasOwn(internal, node.name.value) ? internal[node.name.value] : node.name.value;
    return [node.name.value, { ...publishedParts(api, node), value }] as const;
  });
  return new GraphQLEnumType({ name, ...publishedParts(api, definition), values: Object.fromEntries(values) });
}

/** A type that the user names but does not define is a generated one, which may not have been made yet. */
function generatedType(api: Api, node: NamedTypeNode): GraphQLNamedType {
  const name = node.name.value;
  for (const type of api.types.values()) {
    if (api.types.has(name)) break;
    const isUsers = api.model.definitions.types.has(type.name);
    if ("getFields" in type && (!isUsers || (!isInputObjectType(type) && !api.underConstruction.has(type.name))))
      type.getFields();
  }
  const found = api.types.get(name);
  if (!found) api.problems.push(problem(`Unknown type "${name}".${suggest(name, api.types.keys())}`, node));
  return found ?? GraphQLString;
}

export function namedType(api: Api, name: string): GraphQLNamedType | undefined {
  const definition = api.model.definitions.types.get(name);
  if (!definition && SCALARS.has(name)) return api.once(name, () => scalarType(api, name));
  if (!definition)
    return Object.values(api.points)
      .flatMap(({ output, input, distance }) => [output, input, distance])
      .find((type) => type.name === name);
  switch (definition.kind) {
    case Kind.SCALAR_TYPE_DEFINITION:
      return api.once(name, () => scalarType(api, name, definition));
    case Kind.ENUM_TYPE_DEFINITION:
      return api.once(name, () => enumType(api, definition));
    case Kind.INPUT_OBJECT_TYPE_DEFINITION:
      return api.once(
        name,
        () =>
          new GraphQLInputObjectType({
            name,
            ...publishedParts(api, definition),
            isOneOf: findDirective(definition, "oneOf") !== undefined,
            fields: () => inputValues(api, definition.fields),
          }),
      );
    default:
      return api.once(name, () => compositeType(api, definition));
  }
}

function wrap(node: TypeNode, inner: (node: NamedTypeNode) => GraphQLNamedType): GraphQLType {
  if (node.kind === Kind.NAMED_TYPE) return inner(node);
  const type = wrap(node.type, inner);
  return node.kind === Kind.LIST_TYPE ? new GraphQLList(type) : new GraphQLNonNull(type as GraphQLNullableType);
}

export function outputType(api: Api, type: TypeNode): GraphQLOutputType {
  return wrap(type, (node) => namedType(api, node.name.value) ?? generatedType(api, node)) as GraphQLOutputType;
}

/** The type of an argument, or of the input for a stored field. */
export function inputType(api: Api, type: TypeNode): GraphQLInputType {
  return wrap(type, (node) => {
    const name = node.name.value;
    if (isPointType(name) && !api.model.definitions.types.has(name)) return api.points[name].input;
    return namedType(api, name) ?? generatedType(api, node);
  }) as GraphQLInputType;
}

export function inputValues(api: Api, nodes: readonly InputValueDefinitionNode[] = []): GraphQLFieldConfigArgumentMap {
  const values: GraphQLFieldConfigArgumentMap = {};
  for (const node of nodes) {
    const type = inputType(api, node.type);
    values[node.name.value] = {
      ...publishedParts(api, node),
      type,
      defaultValue: valueFromAST(node.defaultValue, type),
    };
  }
  return values;
}

/** The user's definitions of directives, but for copies of the kit's. */
export function userDirectiveNodes({ model: { definitions } }: Api): DirectiveDefinitionNode[] {
  return [...definitions.directives.values()].filter(({ name }) => !isKitDirective(name.value, definitions));
}

export function userDirectives(api: Api): GraphQLDirective[] {
  return userDirectiveNodes(api).map(
    (node) =>
      new GraphQLDirective({
        name: node.name.value,
        description: node.description?.value,
        astNode: node,
        isRepeatable: node.repeatable,
        locations: node.locations.map(({ value }) => value as DirectiveLocation),
        args: inputValues(api, node.arguments),
      }),
  );
}
