import type { IncomingHttpHeaders } from "node:http";
import { ApolloServer, HeaderMap, type ApolloServerOptions, type ApolloServerPlugin } from "@apollo/server";
import { ApolloServerPluginLandingPageDisabled } from "@apollo/server/plugin/disabled";
import { GraphQLError, type GraphQLFormattedError } from "graphql";
import type { Logger } from "pino";
import { RefusedBody, readBody, type BodyLimits } from "./body.js";
import { persistedQueryLimits, refusalOf, type CheckLimits } from "./request-limits.js";
import { sendError, sendJson, type Route } from "./server.js";

export interface Endpoint extends Route {
  /** Ends the connections that would never end by themselves. */
  readonly endStreams?: () => Promise<void>;
  readonly stop: () => Promise<void>;
}

export interface EndpointSettings extends BodyLimits {
  readonly log: Logger;
  /** Whether a request with the header `x-show-cypher` gets its statements back. */
  readonly showCypher?: boolean;
}

export interface RequestContext {
  readonly headers: IncomingHttpHeaders;
  /** Is there when the client has asked to be shown them. */
  readonly statements?: object[];
  readonly signal?: AbortSignal;
}

export const SHOW_CYPHER = "x-show-cypher";

const CLIENT_MISTAKES = new Set<unknown>(["BAD_USER_INPUT", "CONSTRAINT_VIOLATION"]);

/** Logs what the client is not told: a resolver's stack, or the driver's own error. */
export function logFault(log: Logger, error: unknown): void {
  const { code, serviceName } = (error as Partial<GraphQLError>).extensions ?? {};
  // A subgraph's errors are in its own log.
  if (serviceName || CLIENT_MISTAKES.has(code)) return;
  const original = error instanceof GraphQLError ? error.originalError : error;
  const err = original instanceof GraphQLError ? original.cause : original;
  if (err) log.error({ err, path: (error as GraphQLError).path }, (error as Error).message);
}

const reporting = ({ log }: EndpointSettings): ApolloServerPlugin<RequestContext> => ({
  requestDidStart() {
    const started = performance.now();
    return Promise.resolve({
      willSendResponse({ contextValue: { statements }, response: { body, http }, operationName, errors }) {
        if (statements && body.kind === "single")
          body.singleResult.extensions = { ...body.singleResult.extensions, cypher: statements };
        const ms = Math.round(performance.now() - started);
        log.info({ operationName, status: http.status ?? 200, errors: errors?.length ?? 0, ms }, "request");
        return Promise.resolve();
      },
    });
  },
});

/** Apollo Server behind a plain Node route. */
export async function apolloEndpoint(
  options: ApolloServerOptions<RequestContext>,
  settings: EndpointSettings & { readonly checkLimits: CheckLimits },
  contextOf: (request: RequestContext) => RequestContext = (request) => request,
): Promise<Endpoint> {
  const { log, showCypher } = settings;
  const apollo = new ApolloServer<RequestContext>({
    ...options,
    plugins: [
      ApolloServerPluginLandingPageDisabled(),
      reporting(settings),
      persistedQueryLimits(settings.checkLimits),
      ...(options.plugins ?? []),
    ],
    logger: log,
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    formatError(formatted, error): GraphQLFormattedError {
      logFault(log, error);
      // A subgraph that is not ours may send its stack, and a gateway would pass it on.
      const { stacktrace: _stacktrace, exception: _exception, ...extensions } = formatted.extensions ?? {};
      return { ...formatted, extensions };
    },
  });
  await apollo.start();

  const handle: Route["handle"] = async (request, response) => {
    const { headers, method = "GET" } = request;
    const search = /\?.*/.exec(request.url ?? "")?.[0] ?? "";
    const body = await readBody(request, search, settings).catch((error: unknown) => {
      if (error instanceof RefusedBody) return error;
      throw error;
    });
    if (body instanceof RefusedBody) return sendError(response, body.status, body.code, body.message);
    const refusal = refusalOf(body, settings.checkLimits);
    if (refusal) {
      log.info({ status: 200, errors: 1, limit: refusal.extensions.limit }, "request");
      return sendJson(response, 200, { errors: [refusal] });
    }

    const gone = new AbortController();
    response.once("close", () => response.writableFinished || gone.abort(new GraphQLError("The client has gone.")));
    const statements = showCypher && headers[SHOW_CYPHER] ? [] : undefined;
    const headerMap = new HeaderMap();
    for (const [name, value] of Object.entries(headers)) headerMap.set(name, String(value));
    const answer = await apollo.executeHTTPGraphQLRequest({
      httpGraphQLRequest: { method, headers: headerMap, search, body },
      context: () => Promise.resolve(contextOf({ headers, statements, signal: gone.signal })),
    });
    response.statusCode = answer.status ?? 200;
    for (const [name, value] of answer.headers) response.setHeader(name, value);
    if (answer.body.kind === "complete") return void response.end(answer.body.string);
    for await (const chunk of answer.body.asyncIterator) response.write(chunk);
    response.end();
  };
  return { handle, stop: () => apollo.stop() };
}
