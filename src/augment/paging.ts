import {
  GraphQLInt,
  GraphQLList,
  GraphQLString,
  type GraphQLFieldConfigArgumentMap,
  type GraphQLInputType,
} from "graphql";
import type { Entity } from "../model/model.js";
import type { Api, OutputFields } from "./api.js";
import { listOf, plain, required } from "./parts.js";
import { sortInput } from "./sort.js";

function limitType(api: Api, isList: boolean): GraphQLInputType {
  return api.settings.features.limitRequired && isList && !api.options.internal ? required(GraphQLInt) : GraphQLInt;
}

/** How a list is sorted and paged: in `options` under version 5, and in arguments of their own under 7. */
export function listPaging(api: Api, entity: Entity, isList = true): GraphQLFieldConfigArgumentMap {
  const paging = (limit: GraphQLInputType): ReturnType<typeof plain> => {
    const sort = sortInput(api, entity);
    const lenient = entity.kind === "interface" && api.version === 5;
    return plain({ limit, offset: GraphQLInt, sort: sort && (lenient ? new GraphQLList(sort) : listOf(sort)) });
  };
  if (api.version === 7) return isList ? paging(limitType(api, true)) : {};
  const name = entity.kind === "union" ? "QueryOptions" : `${api.stem(entity)}Options`;
  return plain({ options: api.input(name, entity.kind === "union" ? "shared" : entity, () => paging(GraphQLInt)) });
}

export function connectionPaging(api: Api, isList = true): GraphQLFieldConfigArgumentMap {
  return plain({ first: limitType(api, isList && api.version === 7), after: GraphQLString });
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
