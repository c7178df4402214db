import {
  getNamedType,
  isEnumType,
  isRequiredArgument,
  isRequiredInputField,
  isUnionType,
  type ConstDirectiveNode,
  type GraphQLArgument,
  type GraphQLEnumValue,
  type GraphQLNamedType,
  type GraphQLSchema,
} from "graphql";
import { fieldsOfType, type AnyField } from "../augment/builders.js";
import type { Model } from "../model/model.js";
import { inheritedByField, inheritedByValue } from "./inherited-directives.js";

export type Element = GraphQLNamedType | AnyField | GraphQLArgument | GraphQLEnumValue;

/**
 * The generated elements that must be `@inaccessible` for the public schema to stay valid: a type with no accessible
 * field, and whatever refers to an inaccessible type or cannot do without an inaccessible input.
 */
export function inaccessibleElements(
  model: Model,
  schema: GraphQLSchema,
  directivesOf: (type: GraphQLNamedType) => readonly ConstDirectiveNode[],
): Set<Element> {
  const { federation, definitions } = model;
  const hidden = new Set<Element>();
  const types = Object.values(schema.getTypeMap()).filter(({ name }) => !name.startsWith("__"));
  const marked = (directives: readonly ConstDirectiveNode[]): boolean => federation.has({ directives }, "inaccessible");

  for (const type of types) {
    if (marked(directivesOf(type))) hidden.add(type);
    for (const field of fieldsOfType(type))
      if (marked(field.astNode?.directives ?? inheritedByField(model, type, field))) hidden.add(field);
    if (isEnumType(type))
      for (const value of type.getValues()) if (marked(inheritedByValue(model, type, value))) hidden.add(value);
  }

  for (let size = 0; size !== hidden.size;) {
    size = hidden.size;
    for (const type of types) {
      const fields = fieldsOfType(type);
      for (const field of fields) {
        const args = "args" in field ? field.args : [];
        for (const each of [field, ...args]) if (!each.astNode && hidden.has(getNamedType(each.type))) hidden.add(each);
        if (!field.astNode && args.some((arg) => hidden.has(arg) && isRequiredArgument(arg))) hidden.add(field);
      }
      if (definitions.types.has(type.name) || type === schema.getQueryType()) continue;
      const parts: readonly Element[] = isEnumType(type)
        ? type.getValues()
        : isUnionType(type)
          ? type.getTypes()
          : fields;
      const lacksRequired = fields.some(
        (field) => !("args" in field) && hidden.has(field) && isRequiredInputField(field),
      );
      if (lacksRequired || (parts.length > 0 && parts.every((part) => hidden.has(part)))) hidden.add(type);
    }
  }
  return hidden;
}
