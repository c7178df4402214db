import { GraphQLFloat, GraphQLInt, getNamedType, type GraphQLInputObjectType, type GraphQLInputType } from "graphql";
import type { Comparison, Measure, Origin } from "../../model/meaning.js";
import type { EdgeType, Entity, Property, Relationship } from "../../model/model.js";
import type { Api, InputFields } from "../api.js";
import { copyOfField, edgeInput, group, inputField, logic, sides } from "../builders.js";
import { olderForm } from "../older-forms.js";
import { countOperators, measureOperators } from "../operator-inputs.js";
import { aggregatable } from "../outputs/aggregates.js";
import { inputType } from "../user-types.js";
import { ORDERINGS } from "./scalar-filters.js";

const COMPARISONS = Object.entries({ EQUAL: "eq", ...ORDERINGS } as const);
const LENGTHS = Object.entries({ AVERAGE: "avg", LONGEST: "max", SHORTEST: "min" } as const);

function addMeasures(api: Api, field: Property, fields: InputFields): void {
  const { name, builtIn } = field;
  const own = getNamedType(inputType(api, field.definition.type));
  const { hasOperatorInputs, hasImplicitAggregateFilters } = api.dialect;
  if (hasOperatorInputs && builtIn)
    fields[name] = group(measureOperators(api, builtIn), { kind: "measure", field }, field.deprecation);
  if (hasOperatorInputs && !api.keepsDeprecated("aggregationFilters")) return;
  const replaced = hasOperatorInputs ? `Use \`${name}: { … }\`.` : undefined;
  const hasImplicit = hasImplicitAggregateFilters && api.keepsDeprecated("aggregationFilters");
  const ofIds = builtIn === "ID" ? olderForm(api, "idAggregations") : undefined;

  for (const [comparison, operator] of COMPARISONS) {
    const add = (infix: string, measure: Measure, type: GraphQLInputType, deprecation = replaced): void => {
      fields[`${name}${infix}_${comparison}`] = inputField(
        type,
        { kind: "measure", field, measure, operator },
        field.deprecation ?? deprecation,
      );
    };
    const length = builtIn === "String" && operator !== "eq";
    if (hasImplicit && (builtIn !== "ID" || operator === "eq"))
      add("", { fn: "any", length }, length ? GraphQLInt : own, "Use a relationship filter, or one that aggregates.");
    if (builtIn === "String") {
      for (const [infix, fn] of LENGTHS) {
        const type = fn === "avg" ? GraphQLFloat : GraphQLInt;
        if (hasImplicit) add(`_${infix}`, { fn, length: true }, type, "Use the filter with _LENGTH in its name.");
        add(`_${infix}_LENGTH`, { fn, length: true }, type);
      }
    } else if (builtIn !== "ID" || api.dialect.filtersIdExtremes) {
      add("_MIN", { fn: "min" }, own, ofIds?.deprecationReason);
      add("_MAX", { fn: "max" }, own, ofIds?.deprecationReason);
      const numeric = builtIn === "Int" || builtIn === "Float" || builtIn === "BigInt";
      if (numeric) add("_SUM", { fn: "sum" }, own);
      if (numeric || builtIn === "Duration") add("_AVERAGE", { fn: "avg" }, builtIn === "Int" ? GraphQLFloat : own);
    }
  }
}

/** Aggregate filters are half of a schema's fields, and every relationship to a type has the same ones. */
const filtersByType = new WeakMap<Api, Map<Entity | EdgeType, InputFields>>();

/** The filters on the aggregates of a type's properties. There are none if it has nothing to aggregate. */
function measuresOf(api: Api, type: Entity | EdgeType): InputFields | undefined {
  const known = filtersByType.get(api) ?? new Map<Entity | EdgeType, InputFields>();
  if (known.has(type)) return known.get(type);
  const properties = aggregatable(api, type, "aggregateFilter");
  if (properties.length === 0) return undefined;
  const fields: InputFields = {};
  for (const property of properties) addMeasures(api, property, fields);
  filtersByType.set(api, known.set(type, fields));
  return fields;
}

function measuresInput(
  api: Api,
  name: string,
  origin: Origin,
  type: Entity | EdgeType,
): GraphQLInputObjectType | undefined {
  const measures = measuresOf(api, type);
  if (!measures) return undefined;
  const self: GraphQLInputObjectType = api.input(name, origin, () => {
    const fields = logic(self);
    for (const key in measures) fields[key] = copyOfField(measures[key] as InputFields[string]);
    return fields;
  });
  return self;
}

/** The conditions on the values of the related nodes, and on those of the relationships. */
export function measuredSides(api: Api, relationship: Relationship): InputFields {
  const name = `${api.relationshipBaseName(relationship)}NodeAggregationWhereInput`;
  const ofEdge = (type: EdgeType): GraphQLInputObjectType | undefined =>
    measuresInput(api, `${type.name}AggregationWhereInput`, type, type);
  return sides(
    measuresInput(api, name, relationship, relationship.target),
    edgeInput(api, relationship, "AggregationWhereInput", ofEdge),
  );
}

function countFilters(api: Api): InputFields {
  const { hasOperatorInputs, hasExplicitOperators } = api.dialect;
  const meaning = { kind: "measure", measure: { fn: "count" } } as const;
  const fields: InputFields = hasOperatorInputs ? { count: group(countOperators(api), meaning) } : {};
  const add = (name: string, operator: Comparison, deprecationReason?: string): void => {
    const deprecation = hasOperatorInputs ? `Use \`count: { ${operator}: … }\`.` : deprecationReason;
    fields[name] = inputField(GraphQLInt, { ...meaning, operator }, deprecation);
  };
  const implicit = olderForm(api, "implicitEqualFilters");
  if (implicit) add("count", "eq", implicit.deprecationReason);
  if (hasExplicitOperators) add("count_EQ", "eq");
  for (const [suffix, operator] of Object.entries(ORDERINGS)) add(`count_${suffix}`, operator);
  return fields;
}

export function aggregateFilter(api: Api, relationship: Relationship): GraphQLInputObjectType {
  const name = `${api.relationshipBaseName(relationship)}AggregateInput`;
  const self: GraphQLInputObjectType = api.input(name, relationship, () => ({
    ...countFilters(api),
    ...logic(self),
    ...measuredSides(api, relationship),
  }));
  return self;
}
