// Small builders for the fields and arguments of generated types.
import {
  GraphQLList,
  GraphQLNonNull,
  getNamedType,
  type GraphQLField,
  type GraphQLFieldConfigArgumentMap,
  type GraphQLInputField,
  type GraphQLInputObjectType,
  type GraphQLInputType,
  type GraphQLNamedType,
  type GraphQLNullableType,
  type GraphQLOutputType,
} from "graphql";
import { extensionsWith, type InputMeaning, type MeaningPart, type OutputMeaning } from "../model/meaning.js";
import type { EdgeType, NodeType, Relationship } from "../model/model.js";
import { edgeTypesOf } from "../model/navigate.js";
import type { Api, InputFields, OutputFields } from "./api.js";

export function required<T extends GraphQLNullableType>(type: T): GraphQLNonNull<T> {
  return new GraphQLNonNull(type);
}

/** `[T!]` */
export function listOf<T extends GraphQLNullableType>(type: T): GraphQLList<GraphQLNonNull<T>> {
  return new GraphQLList(required(type));
}

export function inputField(
  type: GraphQLInputType,
  meaning: InputMeaning,
  deprecationReason?: string,
): InputFields[string] {
  return { type, deprecationReason, extensions: extensionsWith(meaning) };
}

/** The same field with `extensions` of its own, since a tool may change those in place. */
export function copyOfField({ type, deprecationReason, extensions }: InputFields[string]): InputFields[string] {
  return { type, deprecationReason, extensions: extensionsWith(extensions?.neo4j) };
}

export function outputField(
  type: GraphQLOutputType,
  meaning: OutputMeaning,
  args?: GraphQLFieldConfigArgumentMap,
): OutputFields[string] {
  return { type, args, extensions: extensionsWith(meaning) };
}

/** A fixed part of a connection, an aggregate or a response, such as `edges` or `info`. */
export function part(
  type: GraphQLOutputType,
  name: Extract<OutputMeaning, { kind: "part" }>["part"],
): OutputFields[string] {
  return outputField(type, { kind: "part", part: name });
}

/** Fields or arguments that need no meaning, leaving out those with no type. */
export function plain(
  types: Readonly<Record<string, GraphQLInputType | undefined | false>>,
): Record<string, { type: GraphQLInputType }> {
  const fields: Record<string, { type: GraphQLInputType }> = {};
  for (const name in types) if (types[name]) fields[name] = { type: types[name] };
  return fields;
}

/** `AND`, `OR` and `NOT`. */
export function logic(self: GraphQLInputObjectType): InputFields {
  const list = listOf(self);
  return {
    OR: inputField(list, { kind: "or" }),
    AND: inputField(list, { kind: "and" }),
    NOT: inputField(self, { kind: "not" }),
  };
}

/** `node` and `edge`: the two things that an input on a relationship can be about. */
export function sides(node: GraphQLInputType | undefined, edge?: GraphQLInputType): InputFields {
  return {
    ...(node && { node: inputField(node, { kind: "side", side: "node" }) }),
    ...(edge && { edge: inputField(edge, { kind: "side", side: "edge" }) }),
  };
}

/** One field for each type that has an input, under the type's name. */
export function byType<T extends NodeType | EdgeType>(
  types: readonly T[],
  inputOf: (type: T) => GraphQLInputType | undefined,
): InputFields {
  const fields: InputFields = {};
  for (const type of types) {
    const input = inputOf(type);
    if (input) fields[type.name] = inputField(input, { kind: "only", type });
  }
  return fields;
}

/** The input for a relationship's properties. An interface's implementations may each have their own, by name. */
export function edgeInput<T extends GraphQLInputType>(
  api: Api,
  relationship: Relationship,
  suffix: string,
  inputOf: (edge: EdgeType) => T | undefined,
): T | GraphQLInputObjectType | undefined {
  if (relationship.properties) return inputOf(relationship.properties);
  const edges = edgeTypesOf(relationship);
  if (edges.length === 0) return undefined;
  return api.inputIfAny(`${api.relationshipBaseName(relationship)}Edge${suffix}`, relationship, () =>
    byType(edges, inputOf),
  );
}

/** A field whose own fields complete its meaning: `title: { eq: "x" }` means what `title_EQ: "x"` does. */
export function group(
  type: GraphQLInputObjectType,
  part: MeaningPart,
  deprecationReason?: string,
): InputFields[string] {
  return { type, deprecationReason, extensions: extensionsWith({ ...part, group: true }) };
}

/** A field of a `group`. */
export function partField(type: GraphQLInputType, part: MeaningPart): InputFields[string] {
  return { type, extensions: extensionsWith(part) };
}

export type AnyField = GraphQLField<unknown, unknown> | GraphQLInputField;

export function fieldsOfType(type: GraphQLNamedType): AnyField[] {
  return "getFields" in type ? Object.values<AnyField>(type.getFields()) : [];
}

/** The named types that a field returns or takes. */
export function typesUsedBy(field: AnyField): GraphQLNamedType[] {
  return [field, ...("args" in field ? field.args : [])].map(({ type }) => getNamedType(type));
}
