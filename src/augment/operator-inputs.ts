import { GraphQLFloat, GraphQLInt, type GraphQLInputObjectType, type GraphQLInputType } from "graphql";
import type { Change, MeaningPart, Measure, Operator } from "../model/meaning.js";
import type { Field } from "../model/model.js";
import { isPointType, isTemporalType, type BuiltIn } from "../scalars/built-in.js";
import type { Api, InputFields } from "./api.js";
import { group, listOf, partField, required } from "./builders.js";
import { namedType } from "./user-types.js";

// Operator inputs: a field has one input, such as `StringScalarFilters`, whose own fields are the operators.

type Operand = Pick<Field, "typeName" | "builtIn" | "list">;

const ORDERINGS = ["gt", "gte", "lt", "lte"] as const;

const scalar = (builtIn: BuiltIn): Operand => ({ typeName: builtIn, builtIn, list: false });

function itemType(api: Api, { builtIn, typeName }: Operand): GraphQLInputType {
  return isPointType(builtIn) ? api.points[builtIn].input : (namedType(api, typeName) as GraphQLInputType);
}

/** An input for the user's own scalar or enum has a name of another form, and takes that type's directives. */
function operatorsInput(
  api: Api,
  operand: Operand,
  builtInName: string,
  kind: string,
  fields: () => InputFields,
): GraphQLInputObjectType {
  const definition = api.model.definitions.types.get(operand.typeName);
  if (!definition) return api.input(builtInName, "shared", fields);
  const name = `${operand.typeName}${operand.list ? "List" : ""}${"values" in definition ? "Enum" : ""}Scalar${kind}`;
  return api.input(name, { kind: "leaf", definition }, fields);
}

function operators(type: GraphQLInputType, names: readonly Operator[], more?: MeaningPart): InputFields {
  return Object.fromEntries(
    names.map((operator) => [operator, partField(operator === "in" ? listOf(type) : type, { operator, ...more })]),
  );
}

function textOperators(api: Api, builtIn: "String" | "ID"): Operator[] {
  const enabled: Partial<Record<string, boolean>> = api.settings.features.filters?.[builtIn] ?? {};
  const optional = (["matches", ...ORDERINGS] as const).filter((operator) => enabled[operator.toUpperCase()]);
  return ["eq", "in", "contains", "endsWith", "startsWith", ...optional];
}

function scalarOperators(api: Api, operand: Operand): InputFields {
  const { builtIn } = operand;
  const item = itemType(api, operand);
  if (operand.list)
    return { ...operators(listOf(item), ["eq"]), ...(builtIn !== "Boolean" && operators(item, ["includes"])) };
  if (builtIn === "Boolean") return operators(item, ["eq"]);
  if (isPointType(builtIn)) {
    const name = builtIn === "Point" ? "PointDistanceFilters" : "CartesianDistancePointFilters";
    const distance = api.input(name, "shared", () => ({
      from: { type: required(item) },
      ...operators(GraphQLFloat, ORDERINGS, { from: true }),
      eq: partField(GraphQLFloat, { operator: "distance", from: true }),
    }));
    return { ...operators(item, ["eq", "in"]), distance: group(distance, {}) };
  }
  if (builtIn !== "String" && builtIn !== "ID")
    return operators(item, builtIn ? ["eq", "in", ...ORDERINGS] : ["eq", "in"]);
  const text = (): InputFields => operators(item, textOperators(api, builtIn));
  if (builtIn === "ID" || !api.settings.features.filters?.String?.CASE_INSENSITIVE) return text();
  return {
    ...text(),
    caseInsensitive: group(api.input("CaseInsensitiveStringScalarFilters", "shared", text), { caseInsensitive: true }),
  };
}

export function filterOperators(api: Api, operand: Operand): GraphQLInputObjectType {
  const name = `${operand.typeName}${operand.list ? "List" : isPointType(operand.builtIn) ? "" : "Scalar"}Filters`;
  return operatorsInput(api, operand, name, "Filters", () => scalarOperators(api, operand));
}

export function countOperators(api: Api): GraphQLInputObjectType {
  return filterOperators(api, scalar("Int"));
}

export function measureOperators(api: Api, builtIn: BuiltIn): GraphQLInputObjectType {
  const measure = (type: BuiltIn, how: Measure): InputFields[string] =>
    group(filterOperators(api, scalar(type)), { measure: how });
  return api.input(`${builtIn}ScalarAggregationFilters`, "shared", (): InputFields => {
    if (builtIn === "String")
      return {
        averageLength: measure("Float", { fn: "avg", length: true }),
        shortestLength: measure("Int", { fn: "min", length: true }),
        longestLength: measure("Int", { fn: "max", length: true }),
      };
    const numeric = !isTemporalType(builtIn);
    return {
      max: measure(builtIn, { fn: "max" }),
      min: measure(builtIn, { fn: "min" }),
      ...(numeric && { sum: measure(builtIn, { fn: "sum" }) }),
      ...((numeric || builtIn === "Duration") && {
        average: measure(builtIn === "Int" ? "Float" : builtIn, { fn: "avg" }),
      }),
    };
  });
}

/** `{ set: … }` and its kin, for the update input of a property. */
export function changeOperators(api: Api, operand: Operand): GraphQLInputObjectType {
  const { builtIn, list, typeName } = operand;
  const isPoint = isPointType(builtIn);
  const name = list
    ? `List${typeName}${isPoint ? "Input" : ""}Mutations`
    : `${typeName}${isPoint ? "" : "Scalar"}Mutations`;
  const whole: Change[] = builtIn === "Int" || builtIn === "BigInt" || builtIn === "Float" ? ["add", "subtract"] : [];
  const changes: Change[] = list ? ["push", "pop"] : builtIn === "Float" ? [...whole, "multiply", "divide"] : whole;
  return operatorsInput(api, operand, name, "Mutations", () => {
    const item = itemType(api, operand);
    // 7.6 gives `pop` the item's own type where that is the user's, which could never be a count.
    const typeOf = (change: Change): GraphQLInputType => (change === "pop" ? GraphQLInt : list ? listOf(item) : item);
    return Object.fromEntries(
      (["set", ...changes] as const).map((change) => [change, partField(typeOf(change), { change })]),
    );
  });
}
