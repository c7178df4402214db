import { GraphQLFloat, GraphQLInt, GraphQLString, type GraphQLInputObjectType, type GraphQLInputType } from "graphql";
import type { Entity, NodeType } from "../model/model.js";
import { upperFirst } from "../model/names.js";
import type { Api, OutputFields } from "./api.js";
import { connectionType, edgeFields } from "./connections.js";
import { typeOf } from "./objects.js";
import { inputField, listOf, outputField, part, plain, required } from "./parts.js";
import { sortDirection, sortInput } from "./sort.js";
import { whereInput } from "./where.js";

/** The `where` and `sort` of a search, which take a score beside the node. */
function scoredArguments(
  api: Api,
  node: NodeType,
  kind: "Fulltext" | "Vector",
  key: string,
): Record<string, GraphQLInputType> {
  const range = api.input("FloatWhere", "shared", () => ({
    min: inputField(GraphQLFloat, { kind: "score", operator: "gte" }),
    max: inputField(GraphQLFloat, { kind: "score", operator: "lte" }),
  }));
  const scored = (suffix: string, score: GraphQLInputType, own: GraphQLInputType | undefined): GraphQLInputObjectType =>
    api.input(`${api.stem(node)}${kind}${suffix}`, node, () => ({
      score: inputField(score, { kind: "score" }),
      ...(own && { [key]: inputField(own, { kind: "side", side: "node" }) }),
    }));
  return {
    where: scored("Where", range, whereInput(api, node)),
    sort: listOf(scored("Sort", sortDirection(api), sortInput(api, node))),
  };
}

/** The `fulltext` argument of a type's ordinary root fields. */
export function fulltextArgument(api: Api, entity: Entity): GraphQLInputObjectType | undefined {
  if (entity.kind !== "node") return undefined;
  const stem = api.stem(entity);
  const phrase = (index: string): GraphQLInputObjectType =>
    api.input(`${stem}${upperFirst(index)}Fulltext`, entity, () => plain({ phrase: required(GraphQLString) }));
  return api.inputIfAny(`${stem}Fulltext`, entity, () =>
    plain(Object.fromEntries(entity.fulltext.map(({ name }) => [name, phrase(name)]))),
  );
}

export function searchFields(api: Api, entity: NodeType): OutputFields {
  const fields: OutputFields = {};
  const stem = api.stem(entity);
  const score = part(required(GraphQLFloat), "score");
  for (const index of entity.fulltext) {
    const result = api.object(`${stem}FulltextResult`, entity, () => ({
      score,
      [entity.singular]: part(required(typeOf(api, entity)), "node"),
    }));
    const args = plain({
      phrase: required(GraphQLString),
      ...scoredArguments(api, entity, "Fulltext", entity.singular),
      limit: GraphQLInt,
      offset: GraphQLInt,
    });
    const name = index.queryName ?? `${api.plural(entity)}Fulltext${upperFirst(index.name)}`;
    fields[name] = outputField(required(listOf(result)), { kind: "fulltext", entity, index }, args);
  }
  for (const index of entity.vector) {
    const edge = api.object(`${stem}VectorEdge`, entity, () => ({ ...edgeFields(api, entity), score }));
    const connection = connectionType(api, `${upperFirst(api.plural(entity))}VectorConnection`, entity, () => edge);
    const query = index.provider ? { phrase: required(GraphQLString) } : { vector: listOf(GraphQLFloat) };
    const args = plain({
      ...scoredArguments(api, entity, "Vector", "node"),
      first: GraphQLInt,
      after: GraphQLString,
      ...query,
    });
    fields[index.queryName] = outputField(required(connection), { kind: "vector", entity, index }, args);
  }
  return fields;
}
