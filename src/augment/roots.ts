import { GraphQLID, GraphQLInt, GraphQLList, GraphQLString } from "graphql";
import type { Entity, RootType } from "../model/model.js";
import { globalIdOf, nodeTypes } from "../model/navigate.js";
import { problem } from "../model/problems.js";
import { rootAggregate } from "./aggregates.js";
import type { Api, OutputFields } from "./api.js";
import { rootConnection } from "./connections.js";
import { mutationFields } from "./mutations.js";
import { nodeInterface, typeOf } from "./objects.js";
import { listOf, outputField, plain, required } from "./parts.js";
import { fulltextArgument, searchFields } from "./search.js";
import { optionsInput, sortInput } from "./sort.js";
import { whereInput } from "./where.js";

function queryFields(api: Api, entity: Entity): OutputFields {
  const fields: OutputFields = {};
  const plural = api.plural(entity);
  const filters = (): ReturnType<typeof plain> =>
    plain({ where: whereInput(api, entity), fulltext: fulltextArgument(api, entity) });
  if (api.offers(entity, "read")) {
    const list = required(listOf(typeOf(api, entity)));
    fields[plural] = outputField(
      list,
      { kind: "root", root: "list", entity },
      { ...filters(), ...plain({ options: optionsInput(api, entity) }) },
    );
  }
  if (entity.kind === "union") return fields;
  if (api.offers(entity, "read")) {
    const sort = sortInput(api, entity);
    const args = {
      ...filters(),
      ...plain({ first: GraphQLInt, after: GraphQLString, sort: sort && new GraphQLList(sort) }),
    };
    fields[`${plural}Connection`] = outputField(
      required(rootConnection(api, entity)),
      { kind: "root", root: "connection", entity },
      args,
    );
  }
  if (api.offers(entity, "aggregate"))
    fields[`${plural}Aggregate`] = outputField(
      required(rootAggregate(api, entity)),
      { kind: "root", root: "aggregate", entity },
      filters(),
    );
  // A search names its own root field, so it stays where `@query` takes the others away.
  return entity.kind === "node" ? { ...fields, ...searchFields(api, entity) } : fields;
}

/** The generated fields of `Query`, `Mutation` or `Subscription`. */
export function rootFields(api: Api, operation: RootType["operation"]): OutputFields {
  const fields: OutputFields = {};
  const sources = new Map<string, Entity>();
  if (operation === "query" && nodeTypes(api.model).some(globalIdOf))
    fields.node = outputField(nodeInterface(api), { kind: "globalNode" }, plain({ id: required(GraphQLID) }));
  for (const entity of api.model.entities.values()) {
    const own =
      operation === "query"
        ? queryFields(api, entity)
        : operation === "mutation" && entity.kind === "node"
          ? mutationFields(api, entity)
          : {};
    for (const [name, field] of Object.entries(own)) {
      const rival = sources.get(name);
      if (rival && name === api.plural(entity) && !api.options.internal)
        api.problems.push(
          problem(
            `${rival.name} and ${entity.name} both have the plural "${name}". Give one of them a @plural.`,
            entity.definition.name,
          ),
        );
      sources.set(name, entity);
      fields[name] = field;
    }
  }
  return operation === "query" ? { ...fields, ...api.options.subgraph?.queryFields } : fields;
}
