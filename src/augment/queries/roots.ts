import { GraphQLID, GraphQLList, type GraphQLOutputType } from "graphql";
import type { Entity, RootType } from "../../model/model.js";
import { globalIdOf, nodeTypes } from "../../model/navigate.js";
import type { Api, OutputFields } from "../api.js";
import { listOf, outputField, plain, required } from "../builders.js";
import { whereInput } from "../filters/where.js";
import { mutationFields } from "../mutations/roots.js";
import { olderForm } from "../older-forms.js";
import { rootAggregate } from "../outputs/aggregates.js";
import { hasRootConnection } from "../outputs/connection-names.js";
import { rootConnection } from "../outputs/connections.js";
import { nodeInterface, typeOf } from "../outputs/objects.js";
import { connectionPaging, listPaging, withEstimates } from "./paging.js";
import { fulltextArgument, searchFields } from "./search.js";
import { sortInput } from "./sort.js";

function queryFields(api: Api, entity: Entity): OutputFields {
  const fields: OutputFields = {};
  const add = (
    suffix: string,
    root: "list" | "connection" | "aggregate",
    type: GraphQLOutputType,
    { args, deprecationReason }: Pick<OutputFields[string], "args" | "deprecationReason">,
  ): void => {
    const filters = plain({ where: whereInput(api, entity), fulltext: fulltextArgument(api, entity) });
    fields[api.plural(entity) + suffix] = {
      ...outputField(type, { kind: "root", root, entity }, { ...filters, ...args }),
      deprecationReason,
    };
  };
  if (api.offers(entity, "read"))
    add("", "list", required(listOf(typeOf(api, entity))), { args: listPaging(api, entity) });
  if (entity.kind === "union") return fields;

  if (hasRootConnection(api, entity)) {
    const sort = sortInput(api, entity);
    const sorts = plain({ sort: sort && (api.dialect.hasNullableSortItems ? new GraphQLList(sort) : listOf(sort)) });
    add("Connection", "connection", required(rootConnection(api, entity)), {
      args: { ...connectionPaging(api), ...sorts },
    });
  }
  const aggregateForm = olderForm(api, "deprecatedAggregateOperations");
  if (api.offers(entity, "aggregate") && aggregateForm)
    add("Aggregate", "aggregate", required(rootAggregate(api, entity)), aggregateForm);
  // A search names its own root field, so it stays where `@query` takes the others away.
  return entity.kind === "node" && api.offersLookups(entity) ? { ...fields, ...searchFields(api, entity) } : fields;
}

/**
 * The root fields of all the types. As in 5.12, of two types with one plural the later gets the fields. They are made
 * in reverse, so that it also gets the generated types that are named after that plural.
 */
function gather<T>(types: readonly T[], fieldsOf: (type: T) => OutputFields): OutputFields {
  return Object.fromEntries(types.toReversed().map(fieldsOf).toReversed().flatMap(Object.entries)) as OutputFields;
}

/** The generated fields of `Query` or `Mutation`. */
export function rootFields(api: Api, operation: RootType["operation"]): OutputFields {
  const nodes = nodeTypes(api.model);
  if (operation !== "query") return operation === "mutation" ? gather(nodes, (node) => mutationFields(api, node)) : {};
  const fields = gather([...api.model.entities.values()], (entity) => queryFields(api, entity));
  if (nodes.some((node) => globalIdOf(node) && !api.isForeign(node) && api.offersLookups(node)))
    fields[api.nodeFieldName] = outputField(
      nodeInterface(api),
      { kind: "globalNode" },
      plain({ id: required(GraphQLID) }),
    );
  return { ...withEstimates(api, fields), ...api.options.subgraph?.queryFields };
}
