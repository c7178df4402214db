import type { IncomingMessage } from "node:http";
import { GraphQLSchema, parse, type ExecutionResult, type FormattedExecutionResult } from "graphql";
import { useServer } from "graphql-ws/use/ws";
import { WebSocketServer } from "ws";
import { RefusedRequest, toGraphQLError } from "../errors.js";
import { checkNesting } from "../nesting.js";
import type { Operations, Started } from "../operations.js";
import { ServedRequest } from "../request.js";
import type { Handler } from "../server.js";

/** graphql-ws wants a schema and a document to execute. Ours have started by then, and it is given their results. */
const PLACEHOLDER = { schema: new GraphQLSchema({}), document: parse("{ __typename }") };

/** Clients put the token under one of these names, and Apollo Router under `token`. */
function tokenIn(parameters: Readonly<Record<string, unknown>> = {}, { headers }: IncomingMessage): string | undefined {
  const given = Object.entries({ ...(parameters.headers as object | undefined), ...parameters });
  const token = given.find(([name]) => /^(authorization|token)$/i.test(name))?.[1] ?? headers.authorization;
  return typeof token === "string" ? token : undefined;
}

/** graphql-ws calls `return` when the client ends an operation or its socket closes. */
function abortable(
  started: Exclude<Started, { kind: "invalid" }>,
  request: ServedRequest,
): AsyncIterableIterator<FormattedExecutionResult> {
  const results = (async function* () {
    if (started.kind === "stream") yield* started.results;
    else {
      const result = await started.result;
      if (!request.signal.aborted) yield result;
    }
  })();
  return {
    next: () => results.next(),
    return() {
      request.abort();
      return Promise.resolve({ done: true, value: undefined });
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

/** The `graphql-transport-ws` protocol. `close` closes each socket with code 1001. */
export function webSockets(
  operations: Operations,
): Required<Pick<Handler, "upgrade">> & { close: () => Promise<void> } {
  const { settings } = operations;
  const sockets = new WebSocketServer({ noServer: true, maxPayload: settings.maxBody });
  const start = async (request: ServedRequest, payload: unknown): Promise<Started> => {
    try {
      checkNesting(payload, settings.maxNesting);
      return await operations.start(request, operations.admit(payload));
    } catch (error) {
      if (!(error instanceof RefusedRequest)) throw error;
      request.errors = [error.formatted];
      request.finish(error.status);
      return { kind: "invalid", errors: request.errors };
    }
  };
  const server = useServer(
    {
      async onSubscribe({ connectionParams, extra }, _id, payload) {
        const request = new ServedRequest(extra.request.headers, settings);
        request.transport = "websocket";
        request.token = tokenIn(connectionParams, extra.request);
        const started = await start(request, payload);
        if (started.kind === "invalid") return started.errors.map(toGraphQLError);
        if (extra.socket.readyState !== extra.socket.OPEN) request.abort();
        return { ...PLACEHOLDER, rootValue: abortable(started, request) };
      },
      execute: ({ rootValue }) => rootValue as AsyncGenerator<ExecutionResult>,
      // Errors are formatted already, and graphql-ws would do it again.
      onNext: (_connection, _id, _payload, _args, result) => result as FormattedExecutionResult,
    },
    sockets,
  );
  let closed: Promise<void> | undefined;
  return {
    upgrade: (incoming, socket, head) =>
      sockets.handleUpgrade(incoming, socket, head, (client) => sockets.emit("connection", client, incoming)),
    close: () => (closed ??= Promise.resolve(server.dispose())),
  };
}
