import { GraphQLBoolean, type GraphQLFieldConfigArgumentMap } from "graphql";
import type { Relationship } from "../../model/model.js";
import { firstDeclaration } from "../../model/navigate.js";
import { isPartOfKey } from "../../model/ownership.js";
import type { Api, OutputFields } from "../api.js";
import { listOf, outputField, plain, required } from "../builders.js";
import { connectionWhere, whereInput } from "../filters/where.js";
import { connectionPaging, listPaging } from "../queries/paging.js";
import { connectionSort } from "../queries/sort.js";
import { relationshipAggregate } from "./aggregates.js";
import { relationshipConnection } from "./connections.js";

function directedArgument(api: Api, { owner, directed }: Relationship): GraphQLFieldConfigArgumentMap {
  if (!api.dialect.hasDirectedArgument || owner.kind !== "node" || directed.fixed) return {};
  return { directed: { type: GraphQLBoolean, defaultValue: directed.default } };
}

export function listArguments(api: Api, field: Relationship): GraphQLFieldConfigArgumentMap {
  // A field with arguments cannot be part of a key.
  if (!field.list && api.options.subgraph && !api.options.internal) return {};
  // An implementation may narrow the target, but must take the arguments that its interface takes.
  const { target } = firstDeclaration(api.model, field);
  return {
    ...plain({ where: whereInput(api, target) }),
    ...listPaging(api, target, field),
    ...directedArgument(api, field),
  };
}

/** The `…Connection` and `…Aggregate` fields beside a relationship. */
export function connectionAndAggregateFields(api: Api, field: Relationship): OutputFields {
  const fields: OutputFields = {};
  // The subgraph that owns an external field, or the entity whose key it is in, has these if anyone does.
  const isOthers = field.external || (field.owner.kind === "node" && field.owner.foreign && isPartOfKey(field));
  if (isOthers && api.options.subgraph && !api.options.internal) return fields;
  const directed = directedArgument(api, field);
  const aggregates = api.allows(field, "aggregate") && field.owner.kind === "node" && field.target.kind !== "union";
  if (api.allows(field, "read") || (aggregates && api.dialect.hasConnectionAggregates)) {
    const sort = connectionSort(api, field);
    const args = {
      ...plain({ where: connectionWhere(api, field), sort: sort && listOf(sort) }),
      ...connectionPaging(api, field),
      ...directed,
    };
    fields[`${field.name}Connection`] = outputField(
      required(relationshipConnection(api, field)),
      { kind: "connection", field },
      args,
    );
  }
  if (aggregates && api.dialect.hasAggregateFields) {
    const args = { ...plain({ where: whereInput(api, field.target) }), ...directed };
    fields[`${field.name}Aggregate`] = outputField(
      relationshipAggregate(api, field),
      { kind: "aggregate", field },
      args,
    );
  }
  return fields;
}
