import { GraphQLInt, GraphQLString, type GraphQLFieldConfigArgumentMap, type GraphQLObjectType } from "graphql";
import type { NodeType } from "../../model/model.js";
import { upperFirst } from "../../model/names.js";
import { identitiesOf } from "../../model/identities.js";
import type { Api, OutputFields } from "../api.js";
import { listOf, outputField, part, plain, required } from "../builders.js";
import { whereInput } from "../filters/where.js";
import { typeOf } from "../outputs/objects.js";
import { createInput, updateInput, upsertInput, writesInput } from "./node-inputs.js";

const CREATED = ["nodesCreated", "relationshipsCreated"];
const DELETED = ["nodesDeleted", "relationshipsDeleted"];
const COUNTERS = { CreateInfo: CREATED, DeleteInfo: DELETED, UpdateInfo: [...CREATED, ...DELETED] };

function infoType(api: Api, name: keyof typeof COUNTERS): GraphQLObjectType {
  return api.object(name, "shared", () => ({
    ...(api.dialect.hasBookmark &&
      api.keepsDeprecated("bookmark") && {
        bookmark: { type: GraphQLString, deprecationReason: "The driver keeps bookmarks itself." },
      }),
    ...Object.fromEntries(COUNTERS[name].map((counter) => [counter, { type: required(GraphQLInt) }])),
  }));
}

function nestedArguments(api: Api, node: NodeType): GraphQLFieldConfigArgumentMap {
  const args: GraphQLFieldConfigArgumentMap = {};
  for (const write of ["connect", "disconnect", "create", "delete", "connectOrCreate"] as const) {
    const type = api.keepsDeprecated("nestedUpdateOperationsFields") ? writesInput(api, node, write) : undefined;
    if (type)
      args[write] = { type, deprecationReason: `Use \`${write}\` under the relationship's field in \`update\`.` };
  }
  return args;
}

export function mutationFields(api: Api, entity: NodeType): OutputFields {
  const plural = api.plural(entity);
  const fields: OutputFields = {};
  const add = (
    mutation: "create" | "update" | "delete" | "upsert",
    args: () => GraphQLFieldConfigArgumentMap,
  ): void => {
    if (!api.offers(entity, mutation)) return;
    const name = mutation + upperFirst(plural);
    const response = (): GraphQLObjectType =>
      api.object(`${upperFirst(mutation)}${api.rootBaseName(entity, "plural")}MutationResponse`, entity, () => ({
        info: part(required(infoType(api, mutation === "create" ? "CreateInfo" : "UpdateInfo")), "info"),
        [plural]: part(required(listOf(typeOf(api, entity))), "nodes"),
      }));
    const type = required(mutation === "delete" ? infoType(api, "DeleteInfo") : response());
    fields[name] = outputField(type, { kind: "mutation", mutation, entity }, args());
  };
  add("create", () => plain({ input: required(listOf(createInput(api, entity))) }));
  add("delete", () => plain({ where: whereInput(api, entity), delete: writesInput(api, entity, "delete") }));
  add("update", () => ({
    ...plain({ where: whereInput(api, entity), update: updateInput(api, entity) }),
    ...(api.dialect.hasTopLevelNestedWrites && nestedArguments(api, entity)),
  }));
  if (identitiesOf(entity).length > 0)
    add("upsert", () => plain({ input: required(listOf(upsertInput(api, entity))) }));
  return fields;
}
