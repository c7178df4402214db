// The access directives take their enum values in quotes too, as in 5.12: `operations: ["READ"]`.
// Version 3's `@auth` also takes its roles without them: `roles: [admin]`.
import {
  GraphQLString,
  Kind,
  getNamedType,
  isEnumType,
  isInputObjectType,
  type ConstDirectiveNode,
  type ConstValueNode,
  type GraphQLInputType,
} from "graphql";
import { ACCESS_DIRECTIVES } from "./access.js";
import { DIRECTIVES } from "./directive-schema.js";

function asDeclared(node: ConstValueNode, declared: GraphQLInputType | undefined): ConstValueNode {
  const type = getNamedType(declared);
  if (node.kind === Kind.LIST) return { ...node, values: node.values.map((item) => asDeclared(item, declared)) };
  if (node.kind === Kind.STRING && isEnumType(type)) return { kind: Kind.ENUM, value: node.value, loc: node.loc };
  if (node.kind === Kind.ENUM && type === GraphQLString) return { kind: Kind.STRING, value: node.value, loc: node.loc };
  if (node.kind !== Kind.OBJECT || !isInputObjectType(type)) return node;
  const fields = node.fields.map((field) => ({
    ...field,
    value: asDeclared(field.value, type.getFields()[field.name.value]?.type),
  }));
  return { ...node, fields };
}

/** An access directive with its enum values bare and its strings quoted. Any other directive stays as it is. */
export function withBareEnums(directive: ConstDirectiveNode): ConstDirectiveNode {
  const name = directive.name.value;
  const definition = ACCESS_DIRECTIVES.includes(name) && DIRECTIVES.get(name);
  if (!definition) return directive;
  const args = directive.arguments?.map((argument) => ({
    ...argument,
    value: asDeclared(argument.value, definition.args.find((arg) => arg.name === argument.name.value)?.type),
  }));
  return { ...directive, arguments: args };
}
