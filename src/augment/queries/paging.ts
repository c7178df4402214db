import {
  GraphQLInt,
  GraphQLList,
  GraphQLString,
  type GraphQLFieldConfigArgumentMap,
  type GraphQLInputType,
} from "graphql";
import type { Entity } from "../../model/model.js";
import type { Api, OutputFields } from "../api.js";
import { listOf, plain, required } from "../builders.js";
import { sortInput } from "./sort.js";

/** The type of `limit` or `first`. */
function limitType(api: Api): GraphQLInputType {
  return api.settings.features.limitRequired && !api.options.internal ? required(GraphQLInt) : GraphQLInt;
}

/** The arguments that sort and page a list. With `options`, a to-one field has them too. */
export function listPaging(api: Api, entity: Entity, { list } = { list: true }): GraphQLFieldConfigArgumentMap {
  const paging = (limit: GraphQLInputType): ReturnType<typeof plain> => {
    const sort = sortInput(api, entity);
    const takesNulls = entity.kind === "interface" && api.dialect.hasNullableSortItems;
    return plain({ limit, offset: GraphQLInt, sort: sort && (takesNulls ? new GraphQLList(sort) : listOf(sort)) });
  };
  if (!api.dialect.hasOptionsArgument) return list ? paging(limitType(api)) : {};
  const name = entity.kind === "union" ? "QueryOptions" : `${api.baseName(entity)}Options`;
  return plain({ options: api.input(name, entity.kind === "union" ? "shared" : entity, () => paging(GraphQLInt)) });
}

export function connectionPaging(api: Api, { list } = { list: true }): GraphQLFieldConfigArgumentMap {
  return plain({ first: list && api.dialect.canRequireFirst ? limitType(api) : GraphQLInt, after: GraphQLString });
}

interface Estimate {
  readonly args: { readonly limit?: number; readonly first?: number; readonly options?: { readonly limit?: number } };
  readonly childComplexity: number;
}

function complexity({ args, childComplexity }: Estimate): number {
  return 1 + childComplexity * (args.limit ?? args.first ?? args.options?.limit ?? 1);
}

/** Tells `graphql-query-complexity` that a paged field costs its selection once for each item. */
export function withEstimates(api: Api, fields: OutputFields): OutputFields {
  if (!api.settings.features.complexityEstimators) return fields;
  for (const field of Object.values(fields))
    if (["limit", "first", "options"].some((name) => field.args?.[name] && !field.args[name].astNode))
      field.extensions = { ...field.extensions, complexity };
  return fields;
}
