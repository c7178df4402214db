// Apollo Server takes an executor only from a gateway, and does not say which plugins watch fields. Both are in its
// `internals`. `integration/executor/servers.test.ts` notices a change.
import type { ApolloServerPlugin, GraphQLRequestContextExecutionDidStart, BaseContext } from "@apollo/server";
import type { DocumentNode, ExecutionArgs, ExecutionResult } from "graphql";

type Request = GraphQLRequestContextExecutionDidStart<BaseContext>;

/** What a gateway's executor is given. */
export interface ExecutorRequest extends Pick<Request, "schema" | "document" | "metrics" | "overallCachePolicy"> {
  readonly request: Pick<Request["request"], "operationName" | "variables">;
  readonly context: BaseContext;
}

export interface ApolloInternals {
  plugins: ApolloServerPlugin[];
  readonly rootValue?: ((document: DocumentNode) => unknown) | object;
  readonly fieldResolver?: ExecutionArgs["fieldResolver"];
  readonly executionOptions?: ExecutionArgs["options"];
  /** Null in a server that has a schema of its own. */
  gatewayExecutor: ((request: ExecutorRequest) => Promise<ExecutionResult>) | null;
}

/** Unset where they are not as expected. */
export function internalsOf(server: object): ApolloInternals | undefined {
  const { internals } = server as { internals?: ApolloInternals };
  return internals && Array.isArray(internals.plugins) && internals.gatewayExecutor === null ? internals : undefined;
}

export function isCacheControlPlugin(plugin: ApolloServerPlugin): boolean {
  return (plugin as { __internal_plugin_id__?: string }).__internal_plugin_id__ === "CacheControl";
}
