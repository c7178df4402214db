// The access directives take their enum values in quotes too, as in 5.12: `operations: ["READ"]`.
import {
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

function unquoted(node: ConstValueNode, declared: GraphQLInputType | undefined): ConstValueNode {
  const type = getNamedType(declared);
  if (node.kind === Kind.LIST) return { ...node, values: node.values.map((item) => unquoted(item, declared)) };
  if (node.kind === Kind.STRING && isEnumType(type)) return { kind: Kind.ENUM, value: node.value, loc: node.loc };
  if (node.kind !== Kind.OBJECT || !isInputObjectType(type)) return node;
  const fields = node.fields.map((field) => ({
    ...field,
    value: unquoted(field.value, type.getFields()[field.name.value]?.type),
  }));
  return { ...node, fields };
}

/** An access directive with its enum values bare. Any other directive stays as it is. */
export function withBareEnums(directive: ConstDirectiveNode): ConstDirectiveNode {
  const name = directive.name.value;
  const definition = ACCESS_DIRECTIVES.includes(name) && DIRECTIVES.get(name);
  if (!definition) return directive;
  const args = directive.arguments?.map((argument) => ({
    ...argument,
    value: unquoted(argument.value, definition.args.find((arg) => arg.name === argument.name.value)?.type),
  }));
  return { ...directive, arguments: args };
}
