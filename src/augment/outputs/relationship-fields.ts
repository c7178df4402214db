import { GraphQLBoolean, type GraphQLFieldConfigArgumentMap } from "graphql";
import type { Field, Relationship } from "../../model/model.js";
import { firstDeclaration } from "../../model/navigate.js";
import type { Api, OutputFields } from "../api.js";
import { listOf, outputField, plain, required } from "../builders.js";
import { connectionWhere, whereInput } from "../filters/where.js";
import { olderForm } from "../older-forms.js";
import { connectionPaging, listPaging } from "../queries/paging.js";
import { connectionSort } from "../queries/sort.js";
import { relationshipAggregate } from "./aggregates.js";
import { relationshipConnection } from "./connections.js";
import { hasAggregate, hasArguments, hasConnection } from "./switches.js";

function directedArgument(api: Api, { owner, directed }: Relationship): GraphQLFieldConfigArgumentMap {
  const form = olderForm(api, "directedArgument");
  if (!form || owner.kind !== "node" || directed.fixed) return {};
  return { directed: { type: GraphQLBoolean, defaultValue: directed.default, ...form } };
}

/** The arguments that are generated on a field: on a relationship, or on a `@cypher` list that asks for them. */
export function listArguments(api: Api, field: Field): GraphQLFieldConfigArgumentMap {
  if (field.kind !== "relationship" && field.kind !== "cypher") return {};
  if (!(field.kind === "cypher" ? field.takesArguments : hasArguments(api, field))) return {};
  // An implementation may narrow the target, but must take the arguments that its interface takes.
  const { target } = firstDeclaration(api.model, field);
  if (!target) return {};
  return {
    ...plain({ where: whereInput(api, target) }),
    ...listPaging(api, target, field),
    ...(field.kind === "relationship" && directedArgument(api, field)),
  };
}

/** The `…Connection` and `…Aggregate` fields beside a relationship. */
export function connectionAndAggregateFields(api: Api, field: Relationship): OutputFields {
  const fields: OutputFields = {};
  const directed = directedArgument(api, field);
  if (hasConnection(api, field)) {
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
  const aggregateForm = olderForm(api, "deprecatedAggregateOperations");
  if (hasAggregate(api, field) && aggregateForm) {
    const args = { ...plain({ where: whereInput(api, field.target) }), ...directed };
    fields[`${field.name}Aggregate`] = {
      ...outputField(relationshipAggregate(api, field), { kind: "aggregate", field }, args),
      ...aggregateForm,
    };
  }
  return fields;
}
