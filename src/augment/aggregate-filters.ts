import { GraphQLFloat, GraphQLInt, getNamedType, type GraphQLInputObjectType, type GraphQLInputType } from "graphql";
import type { Measure } from "../model/meaning.js";
import type { EdgeType, Entity, Property, Relationship } from "../model/model.js";
import type { Origin } from "../model/meaning.js";
import { aggregatable } from "./aggregates.js";
import type { Api, InputFields } from "./api.js";
import { edgeInput, inputField, logic, sides } from "./parts.js";
import { ORDERINGS } from "./scalar-filters.js";
import { inputType } from "./user-types.js";

const COMPARISONS = Object.entries({ EQUAL: "eq", ...ORDERINGS } as const);
const LENGTHS = Object.entries({ AVERAGE: "avg", LONGEST: "max", SHORTEST: "min" } as const);

function addMeasures(api: Api, field: Property, fields: InputFields): void {
  const { name, builtIn } = field;
  const own = getNamedType(inputType(api, field.definition.type));
  for (const [comparison, operator] of builtIn === "ID" ? COMPARISONS.slice(0, 1) : COMPARISONS) {
    const add = (infix: string, measure: Measure, type: GraphQLInputType, deprecation?: string): void => {
      fields[`${name}${infix}_${comparison}`] = inputField(
        type,
        { kind: "measure", field, measure, operator },
        field.deprecation ?? deprecation,
      );
    };
    const length = builtIn === "String" && operator !== "eq";
    if (api.keeps("aggregationFilters"))
      add("", { fn: "any", length }, length ? GraphQLInt : own, "Use a relationship filter, or one that aggregates.");
    if (builtIn === "String") {
      for (const [infix, fn] of LENGTHS) {
        const type = fn === "avg" ? GraphQLFloat : GraphQLInt;
        if (api.keeps("stringAggregation"))
          add(`_${infix}`, { fn, length: true }, type, "Use the filter with _LENGTH in its name.");
        add(`_${infix}_LENGTH`, { fn, length: true }, type);
      }
    } else if (builtIn !== "ID") {
      add("_MIN", { fn: "min" }, own);
      add("_MAX", { fn: "max" }, own);
      const numeric = builtIn === "Int" || builtIn === "Float" || builtIn === "BigInt";
      if (numeric) add("_SUM", { fn: "sum" }, own);
      if (numeric || builtIn === "Duration") add("_AVERAGE", { fn: "avg" }, builtIn === "Int" ? GraphQLFloat : own);
    }
  }
}

function measuresInput(
  api: Api,
  name: string,
  origin: Origin,
  type: Entity | EdgeType,
): GraphQLInputObjectType | undefined {
  const properties = aggregatable(api, type, "aggregateFilter");
  if (properties.length === 0) return undefined;
  const self: GraphQLInputObjectType = api.input(name, origin, () => {
    const fields = logic(self);
    for (const property of properties) addMeasures(api, property, fields);
    return fields;
  });
  return self;
}

export function aggregateFilter(api: Api, relationship: Relationship): GraphQLInputObjectType {
  const stem = api.relationshipStem(relationship);
  const self: GraphQLInputObjectType = api.input(`${stem}AggregateInput`, relationship, () => {
    const counts = COMPARISONS.map(([suffix, operator]) => {
      const field = inputField(GraphQLInt, { kind: "measure", measure: { fn: "count" }, operator });
      return [operator === "eq" ? "count" : `count_${suffix}`, field] as const;
    });
    const node = measuresInput(api, `${stem}NodeAggregationWhereInput`, relationship, relationship.target);
    const edge = edgeInput(api, relationship, "AggregationWhereInput", (type) =>
      measuresInput(api, `${type.name}AggregationWhereInput`, type, type),
    );
    return { ...Object.fromEntries(counts), ...logic(self), ...sides(node, edge) };
  });
  return self;
}
