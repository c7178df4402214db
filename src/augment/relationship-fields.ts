import { GraphQLBoolean, GraphQLInt, GraphQLString, type GraphQLFieldConfigArgumentMap } from "graphql";
import type { Relationship } from "../model/model.js";
import { firstDeclaration } from "../model/navigate.js";
import { relationshipAggregate } from "./aggregates.js";
import type { Api, OutputFields } from "./api.js";
import { relationshipConnection } from "./connections.js";
import { listOf, outputField, plain, required } from "./parts.js";
import { connectionSort, optionsInput } from "./sort.js";
import { connectionWhere, whereInput } from "./where.js";

function directedArgument({ owner, directed }: Relationship): GraphQLFieldConfigArgumentMap {
  return owner.kind !== "node" || directed.fixed
    ? {}
    : { directed: { type: GraphQLBoolean, defaultValue: directed.default } };
}

export function listArguments(api: Api, relationship: Relationship): GraphQLFieldConfigArgumentMap {
  // A field with arguments cannot be part of a key.
  if (!relationship.list && api.options.subgraph && !api.options.internal) return {};
  // An implementation may narrow the target, but must take the arguments that its interface takes.
  const { target } = firstDeclaration(api.model, relationship);
  return {
    ...plain({ where: whereInput(api, target), options: optionsInput(api, target) }),
    ...directedArgument(relationship),
  };
}

/** The `…Connection` and `…Aggregate` fields beside a relationship. */
export function relationshipCompanions(api: Api, field: Relationship): OutputFields {
  const fields: OutputFields = {};
  // The subgraph that owns an external field has these, if anyone does.
  if (field.external && api.options.subgraph && !api.options.internal) return fields;
  if (api.allows(field, "read")) {
    const sort = connectionSort(api, field);
    const args = plain({
      where: connectionWhere(api, field),
      first: GraphQLInt,
      after: GraphQLString,
      sort: sort && listOf(sort),
    });
    const type = required(relationshipConnection(api, field));
    fields[`${field.name}Connection`] = outputField(
      type,
      { kind: "connection", field },
      { ...args, ...directedArgument(field) },
    );
  }
  if (api.allows(field, "aggregate") && field.owner.kind === "node" && field.target.kind !== "union") {
    const args = { ...plain({ where: whereInput(api, field.target) }), ...directedArgument(field) };
    fields[`${field.name}Aggregate`] = outputField(
      relationshipAggregate(api, field),
      { kind: "aggregate", field },
      args,
    );
  }
  return fields;
}
