import { GraphQLFloat, GraphQLInt, type GraphQLObjectType, type GraphQLScalarType } from "graphql";
import type { Measure } from "../../model/meaning.js";
import type { EdgeType, Entity, Property, Relationship } from "../../model/model.js";
import { upperFirst } from "../../model/names.js";
import { fieldsOf } from "../../model/navigate.js";
import type { BuiltIn } from "../../scalars/built-in.js";
import type { Api, OutputFields } from "../api.js";
import { outputField, part, required } from "../builders.js";
import { olderForm } from "../older-forms.js";
import { namedType } from "../user-types.js";

const EXTREMES = { min: "min", max: "max" } as const;
const NUMERIC = { ...EXTREMES, average: "avg", sum: "sum" } as const;
const MEASURES: Partial<Record<BuiltIn, Readonly<Record<string, Measure["fn"]>>>> = {
  ID: { shortest: "min", longest: "max" },
  String: { shortest: "shortest", longest: "longest" },
  Int: NUMERIC,
  Float: NUMERIC,
  BigInt: NUMERIC,
  DateTime: EXTREMES,
  Time: EXTREMES,
  LocalTime: EXTREMES,
  LocalDateTime: EXTREMES,
  Duration: EXTREMES,
};

export function aggregatable(api: Api, type: Entity | EdgeType, use: "aggregate" | "aggregateFilter"): Property[] {
  return fieldsOf(type).filter(
    (field): field is Property =>
      field.kind === "property" &&
      !field.list &&
      field.builtIn !== undefined &&
      field.builtIn in MEASURES &&
      (field.builtIn !== "ID" || olderForm(api, "idAggregations") !== undefined) &&
      api.allows(field, use),
  );
}

function measuresType(api: Api, scalar: BuiltIn): GraphQLObjectType {
  return api.object(`${scalar}AggregateSelection`, "shared", () => {
    const fields: OutputFields = {};
    for (const [name, fn] of Object.entries(MEASURES[scalar] ?? {})) {
      const type = fn === "avg" && scalar === "Int" ? GraphQLFloat : (namedType(api, scalar) as GraphQLScalarType);
      fields[name] = outputField(type, { kind: "measure", measure: { fn } });
    }
    return fields;
  });
}

export function measuredFields(api: Api, type: Entity | EdgeType): OutputFields {
  const fields: OutputFields = {};
  for (const field of aggregatable(api, type, "aggregate"))
    fields[field.name] = {
      ...outputField(required(measuresType(api, field.typeName as BuiltIn)), { kind: "measures", field }),
      ...(field.builtIn === "ID" && olderForm(api, "idAggregations")),
    };
  return fields;
}

const count = (): OutputFields => ({
  count: outputField(required(GraphQLInt), { kind: "measure", measure: { fn: "count" } }),
});

export function rootAggregate(api: Api, entity: Entity): GraphQLObjectType {
  return api.object(`${api.baseName(entity)}AggregateSelection`, entity, () => ({
    ...measuredFields(api, entity),
    ...count(),
  }));
}

const aggregateBaseName = (api: Api, { owner, target, name }: Relationship): string =>
  api.baseName(owner) + target.name + upperFirst(name);

/** The aggregates of the related nodes, and those of the relationships. */
export function measuredParts(api: Api, relationship: Relationship): OutputFields {
  const side = (key: "node" | "edge", type: Entity | EdgeType | undefined): OutputFields => {
    if (!type || aggregatable(api, type, "aggregate").length === 0) return {};
    const name = `${aggregateBaseName(api, relationship)}${upperFirst(key)}AggregateSelection`;
    const fields = api.object(name, relationship, () => measuredFields(api, type));
    return { [key]: part(fields, key) };
  };
  return { ...side("node", relationship.target), ...side("edge", relationship.properties) };
}

export function relationshipAggregate(api: Api, relationship: Relationship): GraphQLObjectType {
  const name = `${aggregateBaseName(api, relationship)}AggregationSelection`;
  return api.object(name, relationship, () => ({ ...count(), ...measuredParts(api, relationship) }));
}
