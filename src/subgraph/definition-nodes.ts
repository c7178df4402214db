import {
  Kind,
  astFromValue,
  isEnumType,
  isInputObjectType,
  isListType,
  isNonNullType,
  isObjectType,
  isScalarType,
  isUnionType,
  type ConstDirectiveNode,
  type ConstValueNode,
  type DefinitionNode,
  type EnumValueDefinitionNode,
  type FieldDefinitionNode,
  type GraphQLArgument,
  type GraphQLEnumValue,
  type GraphQLField,
  type GraphQLInputField,
  type GraphQLNamedType,
  type GraphQLSchema,
  type GraphQLType,
  type InputValueDefinitionNode,
  type NameNode,
  type NamedTypeNode,
  type OperationTypeNode,
  type StringValueNode,
  type TypeDefinitionNode,
  type TypeNode,
} from "graphql";
import { nameNode } from "../model/definitions.js";
import { findDirective } from "../model/directives.js";
import { inputMeaning } from "../model/meaning.js";
import { upperFirst } from "../model/names.js";
import type { Element } from "./inaccessible.js";
import { directiveNode } from "./link.js";

const namedNode = ({ name }: GraphQLNamedType): NamedTypeNode => ({ kind: Kind.NAMED_TYPE, name: nameNode(name) });

export function typeNode(type: GraphQLType): TypeNode {
  if (isNonNullType(type)) return { kind: Kind.NON_NULL_TYPE, type: typeNode(type.ofType) as NamedTypeNode };
  return isListType(type) ? { kind: Kind.LIST_TYPE, type: typeNode(type.ofType) } : namedNode(type);
}

function descriptionNode(value: string | null | undefined): StringValueNode | undefined {
  return value ? { kind: Kind.STRING, value } : undefined;
}

function head(
  element: Element,
  given: readonly ConstDirectiveNode[] = [],
): { name: NameNode; description?: StringValueNode; directives: ConstDirectiveNode[] } {
  const directives = [...given];
  const reason = "deprecationReason" in element ? element.deprecationReason : undefined;
  if (reason != null && !findDirective({ directives }, "deprecated"))
    directives.push(directiveNode("deprecated", { reason }));
  return { name: nameNode(element.name), description: descriptionNode(element.description), directives };
}

export function inputValueNode(
  value: GraphQLArgument | GraphQLInputField,
  directives = value.astNode?.directives,
): InputValueDefinitionNode {
  const meaning = inputMeaning(value);
  const written =
    value.astNode?.defaultValue ??
    (meaning?.kind === "change" && value.defaultValue !== undefined ? meaning.field.default : undefined);
  const defaultValue = written ?? (astFromValue(value.defaultValue, value.type) as ConstValueNode | null) ?? undefined;
  return { kind: Kind.INPUT_VALUE_DEFINITION, ...head(value, directives), type: typeNode(value.type), defaultValue };
}

export function fieldNode(
  field: GraphQLField<unknown, unknown>,
  directives = field.astNode?.directives,
): FieldDefinitionNode {
  const args = field.args.map((arg) => inputValueNode(arg));
  return { kind: Kind.FIELD_DEFINITION, ...head(field, directives), arguments: args, type: typeNode(field.type) };
}

export function enumValueNode(
  value: GraphQLEnumValue,
  directives = value.astNode?.directives,
): EnumValueDefinitionNode {
  return { kind: Kind.ENUM_VALUE_DEFINITION, ...head(value, directives) };
}

export function definitionNode(
  type: GraphQLNamedType,
  directives: readonly ConstDirectiveNode[] | undefined,
): TypeDefinitionNode {
  const start = head(type, directives);
  if (isScalarType(type)) return { kind: Kind.SCALAR_TYPE_DEFINITION, ...start };
  if (isUnionType(type)) return { kind: Kind.UNION_TYPE_DEFINITION, ...start, types: type.getTypes().map(namedNode) };
  if (isEnumType(type))
    return { kind: Kind.ENUM_TYPE_DEFINITION, ...start, values: type.getValues().map((value) => enumValueNode(value)) };
  if (isInputObjectType(type))
    return {
      kind: Kind.INPUT_OBJECT_TYPE_DEFINITION,
      ...start,
      fields: Object.values(type.getFields()).map((field) => inputValueNode(field)),
    };
  const fields = Object.values(type.getFields())
    .filter(({ name, astNode }) => astNode !== undefined || (name !== "_service" && name !== "_entities"))
    .map((field) => fieldNode(field));
  const body = { ...start, interfaces: type.getInterfaces().map(namedNode), fields };
  return isObjectType(type)
    ? { kind: Kind.OBJECT_TYPE_DEFINITION, ...body }
    : { kind: Kind.INTERFACE_TYPE_DEFINITION, ...body };
}

export function schemaDefinition(
  roots: readonly (readonly [OperationTypeNode, GraphQLNamedType])[],
  text: GraphQLSchema["description"],
): DefinitionNode[] {
  if (roots.length === 0 || (!text && roots.every(([operation, type]) => type.name === upperFirst(operation))))
    return [];
  const operationTypes = roots.map(([operation, type]) => ({
    kind: Kind.OPERATION_TYPE_DEFINITION as const,
    operation,
    type: namedNode(type),
  }));
  return [{ kind: Kind.SCHEMA_DEFINITION, description: descriptionNode(text), operationTypes }];
}
