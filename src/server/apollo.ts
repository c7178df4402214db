import {
  ApolloServer,
  type ApolloServerOptions,
  type ApolloServerPlugin,
  type GraphQLRequestContextResponseForOperation,
  type GraphQLRequestListener,
  type GraphQLResponse,
} from "@apollo/server";
import { ApolloServerPluginLandingPageDisabled } from "@apollo/server/plugin/disabled";
import { GraphQLError, type ValidationRule } from "graphql";
import { withExecutor } from "../executor/apollo-server.js";
import { formatError, logFault } from "./errors.js";
import { REQUEST, type HttpContext } from "./request.js";
import type { EndpointSettings } from "./settings.js";

export const ON_VALID = Symbol("onValid");

export interface ApolloContext extends HttpContext {
  /** Is called once the operation is known to be valid. A response from it takes the place of execution. */
  readonly [ON_VALID]?: (
    operation: GraphQLRequestContextResponseForOperation<ApolloContext>,
  ) => Promise<GraphQLResponse | null>;
}

/** Apollo Server's own rule tells the client how to configure Apollo Server. */
const noIntrospection: ValidationRule = (context) => ({
  Field(node) {
    if (node.name.value === "__schema" || node.name.value === "__type")
      context.reportError(new GraphQLError("Introspection is turned off.", { nodes: node }));
  },
});

/** Ties Apollo Server's pipeline to the `ServedRequest` on the context. */
function requestPlugin(settings: EndpointSettings): ApolloServerPlugin<ApolloContext> {
  const done = Promise.resolve(null);
  const listener = Promise.resolve<GraphQLRequestListener<ApolloContext>>({
    responseForOperation: (operation) => operation.contextValue[ON_VALID]?.(operation) ?? done,
    willSendResponse({ contextValue: { [REQUEST]: request }, response: { body }, operation, errors = [] }) {
      for (const error of errors) logFault(error, request.ids, settings);
      request.operation = operation;
      if (body.kind === "single") {
        const result = body.singleResult;
        request.errors = result.errors ?? [];
        if (request.statements) result.extensions = { ...result.extensions, cypher: request.statements };
      }
      return Promise.resolve();
    },
  });
  return { requestDidStart: () => listener };
}

export async function startApollo(
  options: ApolloServerOptions<ApolloContext>,
  settings: EndpointSettings,
): Promise<ApolloServer<ApolloContext>> {
  const apollo = new ApolloServer<ApolloContext>({
    ...options,
    plugins: [ApolloServerPluginLandingPageDisabled(), requestPlugin(settings), ...(options.plugins ?? [])],
    logger: settings.log,
    introspection: true,
    validationRules: settings.introspection === false ? [noIntrospection] : [],
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    formatError: (formatted, error) => formatError(formatted, error, settings),
  });
  await withExecutor(apollo).start();
  return apollo;
}
