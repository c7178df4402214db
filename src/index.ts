export { directives, objects } from "./built-ins.js";
export { Neo4jGraphQL } from "./library.js";
export type {
  Features,
  Limits,
  Neo4jGraphQLCallback,
  Neo4jGraphQLConstructor,
  Neo4jGraphQLContext,
  Neo4jGraphQLSubscriptionsEngine,
  SubscriptionsEvent,
  TypeDefinitions,
} from "./options.js";
export * as scalars from "./scalars/index.js";
