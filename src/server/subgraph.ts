import type { IncomingMessage } from "node:http";
import { ApolloServerPluginCacheControlDisabled } from "@apollo/server/plugin/disabled";
import { ApolloServerPluginInlineTrace } from "@apollo/server/plugin/inlineTrace";
import { GraphQLError, parse, validate } from "graphql";
import { useServer } from "graphql-ws/use/ws";
import { WebSocketServer, type WebSocket } from "ws";
import { DEFAULT_LIMITS } from "../model/settings.js";
import type { Neo4jGraphQLContext } from "../options.js";
import { checkRequest } from "../plan/limits/check-request.js";
import { toJson } from "../scalars/json.js";
import type { RunningSubgraph } from "../project/running.js";
import { apolloEndpoint, logFault, type Endpoint, type EndpointSettings, type RequestContext } from "./apollo.js";
import { RefusedBody, checkNesting } from "./body.js";
import { refusalOf, type CheckLimits } from "./request-limits.js";

/** Clients put the token under one of these names, and Apollo Router under `token`. */
function tokenIn(parameters: Readonly<Record<string, unknown>> = {}, { headers }: IncomingMessage): unknown {
  const given = Object.entries({ ...(parameters.headers as object | undefined), ...parameters });
  return given.find(([name]) => /^(authorization|token)$/i.test(name))?.[1] ?? headers.authorization;
}

const closings = new WeakMap<WebSocket, AbortSignal>();

/** Is aborted when the socket closes, which ends the statements of all its operations. */
function closingOf(socket: WebSocket): AbortSignal {
  const known = closings.get(socket);
  if (known) return known;
  const controller = new AbortController();
  const abort = (): void => controller.abort(new GraphQLError("The client has gone."));
  if (socket.readyState === socket.CLOSED) abort();
  else socket.once("close", abort);
  closings.set(socket, controller.signal);
  return controller.signal;
}

/** One subgraph over HTTP, and over WebSockets with the `graphql-transport-ws` protocol. */
export async function subgraphEndpoint(subgraph: RunningSubgraph, settings: EndpointSettings): Promise<Endpoint> {
  const { schema } = subgraph;
  const { log } = settings;
  const limits = subgraph.library?.core.settings.limits ?? DEFAULT_LIMITS;
  const checkLimits: CheckLimits = (request) => checkRequest(limits, schema, request);
  const contextOf = (request: RequestContext, token: unknown = request.headers.authorization): RequestContext => {
    const { statements } = request;
    const own: Neo4jGraphQLContext = {
      token: typeof token === "string" ? token : undefined,
      onStatement: statements && (({ text, parameters }) => statements.push({ text, parameters: toJson(parameters) })),
    };
    return { ...subgraph.context, ...request, ...own };
  };
  // The cache-control plugin runs for every field of every row.
  const caching = schema.getDirective("cacheControl") ? [] : [ApolloServerPluginCacheControlDisabled()];
  const http = await apolloEndpoint(
    { schema, plugins: [ApolloServerPluginInlineTrace(), ...caching] },
    { ...settings, checkLimits },
    contextOf,
  );

  const sockets = new WebSocketServer({ noServer: true, maxPayload: settings.maxBody });
  const streams = useServer(
    {
      context: ({ connectionParams, extra: { request, socket } }) =>
        contextOf({ headers: request.headers, signal: closingOf(socket) }, tokenIn(connectionParams, request)),
      // Left to itself, graphql-ws would answer a syntax error by closing the socket with all its subscriptions.
      onSubscribe(_connection, _id, payload) {
        try {
          checkNesting(payload, settings);
          const refusal = refusalOf(payload, checkLimits);
          if (refusal) return [refusal];
          const document = parse(payload.query);
          const errors = validate(schema, document);
          const { operationName, variables: variableValues } = payload;
          return errors.length > 0 ? errors : { schema, document, operationName, variableValues };
        } catch (error) {
          if (error instanceof RefusedBody)
            return [new GraphQLError(error.message, { extensions: { code: error.code } })];
          if (error instanceof GraphQLError) return [error];
          throw error;
        }
      },
      onNext(_connection, _id, _payload, _args, { errors = [] }) {
        for (const error of errors) logFault(log, error);
      },
    },
    sockets,
  );
  let ended: Promise<void> | undefined;
  const endStreams = (): Promise<void> => (ended ??= Promise.resolve(streams.dispose()));
  return {
    handle: http.handle,
    upgrade: (request, socket, head) =>
      sockets.handleUpgrade(request, socket, head, (client) => sockets.emit("connection", client, request)),
    endStreams,
    async stop() {
      void endStreams();
      await http.stop();
      await subgraph.close();
    },
  };
}
