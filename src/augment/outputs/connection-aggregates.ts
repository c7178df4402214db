import { GraphQLBoolean, GraphQLInt, type GraphQLObjectType } from "graphql";
import { findDirective } from "../../model/directives.js";
import type { Entity, Relationship } from "../../model/model.js";
import { upperFirst } from "../../model/names.js";
import { propertiesOf } from "../../model/navigate.js";
import type { Api, InputFields, OutputFields } from "../api.js";
import { inputField, listOf, outputField, part, plain, required } from "../builders.js";
import { measuredFields, measuredParts } from "./aggregates.js";
import { typeOf } from "./objects.js";

function counts(api: Api, { withEdges }: { withEdges: boolean }): OutputFields {
  const count = (of: "node" | "edge"): OutputFields[string] =>
    outputField(required(GraphQLInt), { kind: "measure", measure: { fn: "count", of } });
  const type = api.object(withEdges ? "CountConnection" : "Count", "shared", () => ({
    nodes: count("node"),
    ...(withEdges && { edges: count("edge") }),
  }));
  return { count: part(required(type), "aggregate") };
}

function rootAggregate(api: Api, entity: Entity): GraphQLObjectType {
  return api.object(`${api.baseName(entity)}Aggregate`, entity, () => {
    const fields = measuredFields(api, entity);
    const node =
      Object.keys(fields).length > 0 && api.object(`${api.baseName(entity)}AggregateNode`, entity, () => fields);
    return { ...counts(api, { withEdges: false }), ...(node && { node: part(required(node), "node") }) };
  });
}

function groupBy(api: Api, entity: Entity): OutputFields {
  const baseName = `${api.baseName(entity)}GroupBy`;
  const keys: InputFields = {};
  for (const field of propertiesOf(entity))
    if (findDirective(field.definition, "groupBy") && !field.guarded)
      keys[field.name] = inputField(GraphQLBoolean, { kind: "sort", field }, field.deprecation);
  const input = api.inputIfAny(`${baseName}Input`, entity, () => keys);
  if (!input) return {};
  const edge = api.object(`${baseName}Edge`, entity, () => ({ node: part(required(typeOf(api, entity)), "node") }));
  const groups = api.object(baseName, entity, () => ({ edges: part(required(listOf(edge)), "edges") }));
  return {
    groupBy: outputField(
      required(listOf(groups)),
      { kind: "part", part: "groups" },
      plain({ fields: required(input) }),
    ),
  };
}

/** The `aggregate` and `groupBy` fields of a root connection. */
export function rootConnectionParts(api: Api, entity: Entity): OutputFields {
  return {
    ...(api.offers(entity, "aggregate") && { aggregate: part(required(rootAggregate(api, entity)), "aggregate") }),
    ...(api.offers(entity, "connection") && groupBy(api, entity)),
  };
}

export function relationshipConnectionParts(api: Api, relationship: Relationship): OutputFields {
  const { owner, target, name } = relationship;
  if (owner.kind !== "node" || target.kind === "union" || !api.allows(relationship, "aggregate")) return {};
  const type = api.object(
    `${api.baseName(owner)}${target.name}${upperFirst(name)}AggregateSelection`,
    relationship,
    () => ({ ...counts(api, { withEdges: true }), ...measuredParts(api, relationship) }),
  );
  return { aggregate: part(required(type), "aggregate") };
}
