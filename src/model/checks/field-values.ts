import { Kind, valueFromAST, type ConstValueNode } from "graphql";
import { SCALARS, isPointType, isTemporalType } from "../../scalars/built-in.js";
import type { Model, Property } from "../model.js";
import { propertiesOf } from "../navigate.js";
import { problem } from "../problems.js";
import type { Check } from "./check.js";

function fits(value: ConstValueNode, { typeName, builtIn }: Property, model: Model): boolean {
  const declared = model.definitions.types.get(typeName);
  if (declared?.kind === Kind.ENUM_TYPE_DEFINITION)
    return value.kind === Kind.ENUM && (declared.values ?? []).some(({ name }) => name.value === value.value);
  const scalar = builtIn && SCALARS.get(builtIn);
  return !scalar || valueFromAST(value, scalar) !== undefined;
}

function fault(
  directive: "default" | "coalesce",
  value: ConstValueNode,
  property: Property,
  model: Model,
): string | undefined {
  const { typeName, builtIn, list } = property;
  if (isPointType(builtIn)) return `@${directive} is not supported by Spatial types.`;
  if (isTemporalType(builtIn) && directive === "coalesce") return "@coalesce is not supported by Temporal types.";
  if (!property.leaf) return `@${directive} needs a field of a scalar or enum type.`;
  if (list) {
    const valid = value.kind === Kind.LIST && value.values.every((item) => fits(item, property, model));
    return valid ? undefined : `@${directive}.value on ${typeName} list fields must be a list of ${typeName} values`;
  }
  if (fits(value, property, model)) return undefined;
  return isTemporalType(builtIn)
    ? `@default.value is not a valid ${typeName}`
    : `@${directive}.value on ${typeName} fields must be of type ${typeName}`;
}

export const fieldValues: Check = function* (model) {
  for (const property of [...model.owners.values()].flatMap(propertiesOf)) {
    for (const directive of ["default", "coalesce"] as const) {
      const value = property[directive];
      const message = value && fault(directive, value, property, model);
      if (message) yield problem(message, value);
    }
  }
};
