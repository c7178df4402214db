import { GraphQLInt, getNullableType, valueFromAST, type GraphQLInputObjectType, type GraphQLInputType } from "graphql";
import type { Change } from "../../model/meaning.js";
import type { EdgeType, Entity, NodeType, Property } from "../../model/model.js";
import { propertiesOf } from "../../model/navigate.js";
import type { Api, InputFields } from "../api.js";
import { group, inputField, required } from "../builders.js";
import { olderForm } from "../older-forms.js";
import { changeOperators } from "../operator-inputs.js";
import { inputType } from "../user-types.js";

const WHOLE = { INCREMENT: "add", DECREMENT: "subtract" } as const;
const FRACTIONAL = { ADD: "add", SUBTRACT: "subtract", MULTIPLY: "multiply", DIVIDE: "divide" } as const;

function settable(api: Api, type: Entity | EdgeType, event: "CREATE" | "UPDATE"): Property[] {
  return propertiesOf(type).filter(
    (property) =>
      property.leaf &&
      api.allows(property, event === "CREATE" ? "create" : "update") &&
      property.generated?.by !== "uuid" &&
      !property.generated?.on.includes(event),
  );
}

export function createFields(
  api: Api,
  type: NodeType | EdgeType,
  optional?: (property: Property) => boolean,
): InputFields {
  const fields: InputFields = {};
  for (const field of settable(api, type, "CREATE")) {
    const declared = inputType(api, field.definition.type);
    // Federation forbids hiding a required input, and GraphQL forbids deprecating one.
    const lenient = (field.inaccessible && api.options.subgraph !== undefined) || optional?.(field) === true;
    const input = lenient ? getNullableType(declared) : declared;
    const deprecation = field.required && !lenient && !field.default ? undefined : field.deprecation;
    fields[field.name] = {
      ...inputField(input, { kind: "change", field, change: "set" }, deprecation),
      defaultValue: valueFromAST(field.default, input),
    };
  }
  return fields;
}

function changesOf({ list, builtIn }: Property): Readonly<Record<string, Change>> {
  if (list) return builtIn ? { POP: "pop", PUSH: "push" } : {};
  return builtIn === "Float" ? FRACTIONAL : builtIn === "Int" || builtIn === "BigInt" ? WHOLE : {};
}

export function updateFields(api: Api, type: Entity | EdgeType): InputFields {
  const fields: InputFields = {};
  const { hasOperatorInputs, hasExplicitOperators } = api.dialect;
  const implicit = olderForm(api, "implicitSet");
  for (const field of settable(api, type, "UPDATE")) {
    const { name, deprecation } = field;
    if (hasOperatorInputs) fields[name] = group(changeOperators(api, field), { kind: "change", field }, deprecation);
    if (hasOperatorInputs && !api.keepsDeprecated("mutationOperations")) continue;
    const input = getNullableType(inputType(api, field.definition.type));
    const add = (suffix: string, change: Change, deprecationReason?: string): void => {
      fields[name + suffix] = inputField(
        change === "pop" ? GraphQLInt : input,
        { kind: "change", field, change },
        deprecation ?? (hasOperatorInputs ? `Use \`${name}: { ${change}: ... }\`.` : deprecationReason),
      );
    };
    if (implicit) add("", "set", implicit.deprecationReason);
    if (hasExplicitOperators) add("_SET", "set");
    for (const [suffix, change] of Object.entries(changesOf(field))) add(`_${suffix}`, change);
  }
  return fields;
}

/** Equality on the given properties, to find one node by. */
export function identifyingFields(api: Api, properties: readonly Property[], suffix = ""): InputFields {
  const fields: InputFields = {};
  for (const field of properties)
    fields[field.name + suffix] = inputField(
      getNullableType(inputType(api, field.definition.type)),
      { kind: "compare", field, operator: "eq", identifying: true },
      field.deprecation,
    );
  return fields;
}

export function requiredIfItsFieldsAre(type: GraphQLInputType | undefined): GraphQLInputType | undefined {
  return type &&
    "getFields" in type &&
    Object.values(type.getFields()).some((field) => field.type !== getNullableType(field.type))
    ? required(type)
    : type;
}

export function edgeCreateInput(api: Api, edge: EdgeType): GraphQLInputType | undefined {
  return requiredIfItsFieldsAre(api.inputIfAny(`${edge.name}CreateInput`, edge, () => createFields(api, edge)));
}

export function edgeUpdateInput(api: Api, edge: EdgeType): GraphQLInputObjectType | undefined {
  return api.inputIfAny(`${edge.name}UpdateInput`, edge, () => updateFields(api, edge));
}
