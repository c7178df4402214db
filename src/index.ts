export { directives, objects, scalars } from "./built-ins.js";
export type { DataCheckOptions, DataCheckProgress } from "./data-check/check-data.js";
export type { DataFinding } from "./data-check/finding.js";
export { withExecutor } from "./executor/apollo-server.js";
export { useExecutor } from "./executor/envelop.js";
export { execute } from "./executor/execute.js";
export { Neo4jGraphQL } from "./library.js";
export { generate, type GenerateOptions } from "./ogm/generate.js";
export {
  Model,
  type DeleteInfo,
  type GraphQLOptionsArg,
  type GraphQLSortArg,
  type GraphQLWhereArg,
} from "./ogm/model.js";
export { OGM, type OGMConstructor } from "./ogm/ogm.js";
export type {
  AuthContext,
  BeforeCommit,
  Features,
  Limits,
  Neo4jGraphQLAuthPlugin,
  Neo4jGraphQLCallback,
  Neo4jGraphQLConstructor,
  Neo4jGraphQLContext,
  Neo4jGraphQLSubscriptionsEngine,
  SubscriptionsEngineContext,
  SubscriptionsEvent,
  TypeDefinitions,
  Validator,
} from "./options.js";
export {
  Neo4jGraphQLSubscriptionsCDCEngine,
  type Neo4jGraphQLSubscriptionsCDCEngineOptions,
} from "./subscriptions/cdc-engine.js";
export { RedisSubscriptionsEngine, type RedisSubscriptionsEngineOptions } from "./subscriptions/redis-engine.js";
export {
  CypherRuntime,
  Neo4jGraphQLAuthenticationError,
  Neo4jGraphQLForbiddenError,
  Neo4jGraphQLSubscriptionsSingleInstancePlugin,
  type DriverConfig,
  type Neo4jGraphQLSubscriptionsPlugin,
} from "./version-3.js";
