import { GraphQLFloat, GraphQLInt, GraphQLString, type GraphQLInputObjectType, type GraphQLInputType } from "graphql";
import type { OutputMeaning } from "../../model/meaning.js";
import type { Entity, FulltextIndex, NodeType } from "../../model/model.js";
import { upperFirst } from "../../model/names.js";
import type { Api, OutputFields } from "../api.js";
import { group, inputField, listOf, outputField, part, partField, plain, required } from "../builders.js";
import { whereInput } from "../filters/where.js";
import { searchConnectionName } from "../outputs/connection-names.js";
import { connectionFields, edgeFields } from "../outputs/connections.js";
import { typeOf } from "../outputs/objects.js";
import { connectionPaging } from "./paging.js";
import { sortDirection, sortInput } from "./sort.js";

type Arguments = Record<string, GraphQLInputType>;

const PHRASE = { phrase: required(GraphQLString) };
const score = (): OutputFields => ({ score: part(required(GraphQLFloat), "score") });

/** The `where` and `sort` of a search, which take a score beside the node. */
function scoredArguments(api: Api, node: NodeType, infix: string, key: string): Arguments {
  const range = api.input("FloatWhere", "shared", () => ({
    min: partField(GraphQLFloat, { operator: "gte" }),
    max: partField(GraphQLFloat, { operator: "lte" }),
  }));
  const scored = (
    suffix: string,
    field: ReturnType<typeof inputField>,
    own: GraphQLInputType | undefined,
  ): GraphQLInputObjectType =>
    api.input(api.baseName(node) + infix + suffix, node, () => ({
      score: field,
      ...(own && { [key]: inputField(own, { kind: "side", side: "node" }) }),
    }));
  return {
    where: scored("Where", group(range, { kind: "score" }), whereInput(api, node)),
    sort: listOf(scored("Sort", inputField(sortDirection(api), { kind: "score" }), sortInput(api, node))),
  };
}

/** The `fulltext` argument of a type's ordinary root fields. */
export function fulltextArgument(api: Api, entity: Entity): GraphQLInputObjectType | undefined {
  if (entity.kind !== "node" || api.dialect.fulltextIsConnection) return undefined;
  const baseName = api.baseName(entity);
  const phrase = (index: string): GraphQLInputObjectType =>
    api.input(`${baseName}${upperFirst(index)}Fulltext`, entity, () => plain(PHRASE));
  return api.inputIfAny(`${baseName}Fulltext`, entity, () =>
    plain(Object.fromEntries(entity.fulltext.map(({ name }) => [name, phrase(name)]))),
  );
}

function searchList(api: Api, entity: NodeType, index: FulltextIndex): OutputFields[string] {
  const result = api.object(`${api.baseName(entity)}FulltextResult`, entity, () => ({
    ...score(),
    [entity.singular]: part(required(typeOf(api, entity)), "node"),
  }));
  const args = plain({
    ...PHRASE,
    ...scoredArguments(api, entity, "Fulltext", entity.singular),
    limit: GraphQLInt,
    offset: GraphQLInt,
  });
  return outputField(required(listOf(result)), { kind: "fulltext", entity, index }, args);
}

function searchConnection(api: Api, entity: NodeType, meaning: OutputMeaning, query: Arguments): OutputFields[string] {
  const infix = api.dialect.searchTypeInfix;
  const edge = api.object(`${api.baseName(entity)}${infix}Edge`, entity, () => ({
    ...edgeFields(api, entity),
    ...score(),
  }));
  const connection = api.object(searchConnectionName(api, entity), entity, () => connectionFields(api, edge));
  return outputField(required(connection), meaning, {
    ...plain({ ...query, ...scoredArguments(api, entity, infix, "node") }),
    ...connectionPaging(api),
  });
}

export function searchFields(api: Api, entity: NodeType): OutputFields {
  const fields: OutputFields = {};
  for (const index of entity.fulltext) {
    const name = index.queryName ?? `${api.plural(entity)}Fulltext${upperFirst(index.name)}`;
    fields[name] = api.dialect.fulltextIsConnection
      ? searchConnection(api, entity, { kind: "fulltext", entity, index }, PHRASE)
      : searchList(api, entity, index);
  }
  for (const index of entity.vector)
    fields[index.queryName] = searchConnection(
      api,
      entity,
      { kind: "vector", entity, index },
      index.provider ? PHRASE : { vector: listOf(GraphQLFloat) },
    );
  return fields;
}
