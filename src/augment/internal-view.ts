import { GraphQLObjectType, GraphQLSchema, type GraphQLInputObjectType, type GraphQLOutputType } from "graphql";
import type { ClaimsType, Model, NodeType } from "../model/model.js";
import type { Settings } from "../model/settings.js";
import { Api, type ApiOptions } from "./api.js";
import { whereInput } from "./filters/where.js";
import { userTypes } from "./schema.js";
import { namedType } from "./user-types.js";

/** The generated types with nothing hidden. They are only made when a requirement or an access rule asks for them. */
export class InternalTypes {
  readonly faults = new Map<string, string>();
  readonly #api: Api;
  #schema: GraphQLSchema | undefined;

  constructor(model: Model, settings: Settings, subgraph?: ApiOptions["subgraph"]) {
    this.#api = new Api(model, settings, { subgraph: subgraph && { name: subgraph.name }, internal: true });
  }

  /** Its `Query` has a field for each type, under the type's name, for a requirement to be validated beneath. */
  schema(): GraphQLSchema {
    const api = this.#api;
    const fields = (): Record<string, { type: GraphQLOutputType }> => {
      const owners = [...api.model.owners.values()].filter(({ kind }) => kind !== "root");
      return Object.fromEntries(owners.map(({ name }) => [name, { type: namedType(api, name) as GraphQLOutputType }]));
    };
    return (this.#schema ??= new GraphQLSchema({
      query: new GraphQLObjectType({ name: "neo4j__Types", fields }),
      types: userTypes(api),
      assumeValid: true,
    }));
  }

  where(type: NodeType | ClaimsType): GraphQLInputObjectType {
    return whereInput(this.#api, type);
  }
}
