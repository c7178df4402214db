import type { GraphQLInputObjectType } from "graphql";
import type { CypherField, Entity, Relationship } from "../../model/model.js";
import type { Api, InputFields } from "../api.js";
import { group, logic, partField } from "../builders.js";
import { countOperators } from "../operator-inputs.js";
import { measuredSides } from "./aggregate-filters.js";
import { connectionWhere, whereInput } from "./where.js";

function quantifiers(where: GraphQLInputObjectType): InputFields {
  return Object.fromEntries(
    (["all", "none", "single", "some"] as const).map((quantifier) => [quantifier, partField(where, { quantifier })]),
  );
}

/** `actors: { some: … }` */
export function quantifiedFilter(api: Api, field: Relationship | CypherField, target: Entity): InputFields[string] {
  const type = api.input(`${api.baseName(target)}RelationshipFilters`, target, () =>
    quantifiers(whereInput(api, target)),
  );
  return group(type, { kind: "related", field }, field.deprecation);
}

function connectionAggregate(api: Api, relationship: Relationship): GraphQLInputObjectType {
  const counts = api.input("ConnectionAggregationCountFilterInput", "shared", () => ({
    nodes: group(countOperators(api), { measure: { fn: "count", of: "node" } }),
    edges: group(countOperators(api), { measure: { fn: "count", of: "edge" } }),
  }));
  const self: GraphQLInputObjectType = api.input(
    `${api.relationshipBaseName(relationship)}ConnectionAggregateInput`,
    relationship,
    () => ({ count: group(counts, { kind: "measure" }), ...logic(self), ...measuredSides(api, relationship) }),
  );
  return self;
}

/** `actorsConnection: { some: …, aggregate: … }` */
export function connectionFilter(api: Api, field: Relationship): InputFields {
  const byValue = api.allows(field, "filter");
  const byAggregate = api.allows(field, "aggregateFilter") && field.target.kind !== "union";
  if (!byValue && !byAggregate) return {};
  const type = api.input(`${api.relationshipBaseName(field)}ConnectionFilters`, field, () => ({
    ...(byValue && quantifiers(connectionWhere(api, field))),
    ...(byAggregate && {
      aggregate: partField(connectionAggregate(api, field), { kind: "aggregateFilter", distinct: true }),
    }),
  }));
  return { [`${field.name}Connection`]: group(type, { kind: "related", field, connection: true }, field.deprecation) };
}
