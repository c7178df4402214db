import {
  Kind,
  isAbstractType,
  isCompositeType,
  isEnumType,
  isObjectType,
  type FieldNode,
  type GraphQLCompositeType,
  type GraphQLNamedType,
  type GraphQLSchema,
  type SelectionNode,
  type SelectionSetNode,
} from "graphql";
import { groupBy } from "../group-by.js";
import { appliesTo } from "../model/definitions.js";
import type { Requirement } from "../model/model.js";
import { SCALARS } from "../scalars/built-in.js";
import { primitive, record, union, wrapped, type Member } from "./typescript.js";

export interface SelectionScope {
  readonly schema: GraphQLSchema;
  readonly fragments: Requirement["fragments"];
  /** What an object of this type is besides its fields. */
  readonly mark?: (type: GraphQLNamedType) => string | undefined;
}

/** A selection is not `certain` where a variable decides whether it is made. */
interface Part<T> {
  readonly node: T;
  readonly certain: boolean;
}

/** A scalar or enum as a client gets it. */
export function jsonLeaf(type: GraphQLNamedType): string {
  if (isEnumType(type)) return union(type.getValues().map(({ name }) => `"${name}"`));
  return primitive(type) ?? (SCALARS.has(type.name) ? "string" : "unknown");
}

function inclusion({ directives = [] }: SelectionNode): "always" | "sometimes" | "never" {
  const conditions = directives.filter(({ name }) => name.value === "skip" || name.value === "include");
  const excluded = conditions.map(({ name, arguments: [given] = [] }) =>
    given?.value.kind === Kind.BOOLEAN ? given.value.value === (name.value === "skip") : undefined,
  );
  return excluded.includes(true) ? "never" : excluded.includes(undefined) ? "sometimes" : "always";
}

function fieldsIn(scope: SelectionScope, type: GraphQLCompositeType, set: Part<SelectionSetNode>): Part<FieldNode>[] {
  return set.node.selections.flatMap((node) => {
    const included = inclusion(node);
    const certain = set.certain && included === "always";
    if (included === "never") return [];
    if (node.kind === Kind.FIELD) return { node, certain };
    const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : scope.fragments[node.name.value];
    if (!fragment || !appliesTo(scope.schema, type, fragment.typeCondition)) return [];
    return fieldsIn(scope, type, { node: fragment.selectionSet, certain });
  });
}

function memberType(scope: SelectionScope, parent: GraphQLCompositeType, parts: readonly Part<FieldNode>[]): string {
  const name = parts[0]?.node.name.value ?? "";
  if (name === "__typename") return isObjectType(parent) ? `"${parent.name}"` : "string";
  const definition = "getFields" in parent ? parent.getFields()[name] : undefined;
  if (!definition) return "unknown";
  const beneath = parts.flatMap(({ node, certain }) =>
    node.selectionSet ? { node: node.selectionSet, certain: certain || parts.length === 1 } : [],
  );
  return wrapped(definition.type, (type) => {
    if (!isCompositeType(type)) return jsonLeaf(type);
    const possible = isAbstractType(type) ? scope.schema.getPossibleTypes(type) : [type];
    return union(possible.map((each) => objectType(scope, each, beneath)));
  });
}

function objectType(
  scope: SelectionScope,
  type: GraphQLCompositeType,
  sets: readonly Part<SelectionSetNode>[],
): string {
  const fields = sets.flatMap((set) => fieldsIn(scope, type, set));
  const byKey = groupBy(fields, ({ node }) => (node.alias ?? node.name).value);
  const members = [...byKey].map(([name, parts]): Member => ({
    name,
    type: memberType(scope, type, parts),
    optional: !parts.some(({ certain }) => certain),
  }));
  return [record(members), scope.mark?.(type)].filter(Boolean).join(" & ");
}

/** The type of the JSON that these selections give for one object. */
export function selectionType(
  scope: SelectionScope,
  type: GraphQLCompositeType,
  sets: readonly SelectionSetNode[],
): string {
  return objectType(
    scope,
    type,
    sets.map((node) => ({ node, certain: true })),
  );
}
