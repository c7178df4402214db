import { setMaxListeners } from "node:events";
import type { ApolloServerOptions } from "@apollo/server";
import { startApollo, type ApolloContext } from "./apollo.js";
import { readBody } from "./body.js";
import { RefusedRequest } from "./errors.js";
import { Operations, type Service } from "./operations.js";
import { persistedQueryLimits } from "./request-limits.js";
import { REQUEST_ID, ServedRequest } from "./request.js";
import { sendJson, type Handler } from "./server.js";
import type { EndpointSettings } from "./settings.js";
import { Shortcut } from "./shortcut.js";
import { answerWithCallbacks, wantsCallback } from "./transports/callback.js";
import { answerOverHttp, searchOf } from "./transports/http.js";
import { answerOverSse, wantsEventStream } from "./transports/sse.js";
import { webSockets } from "./transports/websocket.js";

export interface Endpoint extends Handler {
  /** Ends the connections and subscriptions that would never end by themselves. */
  readonly endStreams: () => Promise<void>;
  /** Settles once no request is open. */
  readonly idle: () => Promise<void>;
  readonly stop: () => Promise<void>;
}

/** A GraphQL service at one path. Each request is handed to the transport that it asks for. */
export async function createEndpoint(
  options: ApolloServerOptions<ApolloContext>,
  service: Service,
  settings: EndpointSettings,
): Promise<Endpoint> {
  // Only Apollo Server's pipeline works out cache hints.
  const shortcut = options.schema && !options.schema.getDirective("cacheControl") ? new Shortcut() : undefined;
  const plugins = [persistedQueryLimits(service.checkLimits), ...(options.plugins ?? [])];
  if (shortcut) plugins.push(shortcut.plugin);
  const apollo = await startApollo({ ...options, plugins }, settings);
  const operations = new Operations(apollo, service, settings, shortcut);
  const sockets = webSockets(operations);
  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);

  const handle: Handler["handle"] = async (incoming, response) => {
    const request = new ServedRequest(incoming.headers, settings);
    response.setHeader(REQUEST_ID, request.id).once("close", () => response.writableEnded || request.abort());
    try {
      const params = operations.admit(await readBody(incoming, searchOf(incoming), settings));
      const operation = { incoming, response, request, params };
      if (wantsCallback(params)) await answerWithCallbacks(operations, operation, stopping.signal);
      else if (wantsEventStream(incoming, params)) await answerOverSse(operations, operation, stopping.signal);
      else await answerOverHttp(operations, operation);
    } catch (error) {
      if (!(error instanceof RefusedRequest)) {
        request.finish(500);
        throw error;
      }
      request.errors = [error.formatted];
      request.finish(error.status);
      sendJson(response, error.status, { errors: request.errors });
    }
  };

  let open = 0;
  const waiting: (() => void)[] = [];
  const endStreams = (): Promise<void> => {
    stopping.abort();
    return sockets.close();
  };
  return {
    async handle(incoming, response) {
      open++;
      try {
        await handle(incoming, response);
      } finally {
        if (--open === 0) for (const wake of waiting.splice(0)) wake();
      }
    },
    upgrade: sockets.upgrade,
    endStreams,
    idle: () => new Promise((resolve) => (open === 0 ? resolve() : waiting.push(resolve))),
    async stop() {
      void endStreams();
      await apollo.stop();
    },
  };
}
