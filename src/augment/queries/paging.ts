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
import { olderForm } from "../older-forms.js";
import { sortInput } from "./sort.js";

/** The type of `limit` or `first`. */
function limitType({ dialect, settings, options }: Api): GraphQLInputType {
  const isRequired = dialect.canRequireLimit && settings.features.limitRequired && !options.internal;
  return isRequired ? required(GraphQLInt) : GraphQLInt;
}

/** The arguments that sort and page a list. */
export function listPaging(api: Api, entity: Entity, { list } = { list: true }): GraphQLFieldConfigArgumentMap {
  if (!list && !api.dialect.pagesToOneFields) return {};
  const paging = (limit: GraphQLInputType): ReturnType<typeof plain> => {
    const sort = sortInput(api, entity);
    const takesNulls = entity.kind === "interface" && api.dialect.hasNullableSortItems;
    return plain({ limit, offset: GraphQLInt, sort: sort && (takesNulls ? new GraphQLList(sort) : listOf(sort)) });
  };
  const own = api.dialect.hasPagingArguments ? paging(limitType(api)) : {};
  const options = olderForm(api, "deprecatedOptionsArgument");
  if (!options) return own;
  const name = entity.kind === "union" ? "QueryOptions" : `${api.baseName(entity)}Options`;
  const type = api.input(name, entity.kind === "union" ? "shared" : entity, () => paging(GraphQLInt));
  return { ...own, options: { type, ...options } };
}

export function connectionPaging(api: Api, { list } = { list: true }): GraphQLFieldConfigArgumentMap {
  return plain({ first: list ? limitType(api) : GraphQLInt, after: GraphQLString });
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
