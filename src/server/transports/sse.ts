// GraphQL over Server-Sent Events, in its "distinct connections" mode. The handler of the graphql-sse package is not
// used, since it queues without bound for a client that does not read.
import { once } from "node:events";
import type { IncomingMessage } from "node:http";
import { OperationTypeNode, getOperationAST, parse, type FormattedExecutionResult, type GraphQLError } from "graphql";
import Negotiator from "negotiator";
import type { GraphQLParams } from "../body.js";
import { RefusedRequest } from "../errors.js";
import type { Operations, Started } from "../operations.js";
import type { HttpOperation } from "./http.js";

const EVENT_STREAM = "text/event-stream";
/** Proxies drop a connection that is silent for long. */
const PING_INTERVAL = 12_000;

function isSubscription({ query, operationName }: GraphQLParams): boolean {
  if (typeof query !== "string" || !query.includes("subscription")) return false;
  try {
    const operation = getOperationAST(parse(query, { noLocation: true }), operationName as string | undefined);
    return operation?.operation === OperationTypeNode.SUBSCRIPTION;
  } catch {
    return false;
  }
}

/** Some clients list event streams beside JSON in every request. They get one only for a subscription. */
export function wantsEventStream(incoming: IncomingMessage, params: GraphQLParams): boolean {
  if (!incoming.headers.accept?.includes(EVENT_STREAM)) return false;
  if (incoming.method !== "GET" && incoming.method !== "POST") return false;
  const json = new Negotiator(incoming).mediaType(["application/json", "application/graphql-response+json"]);
  return !json || isSubscription(params);
}

/** The protocol sends the errors of an invalid operation as a result, since `EventSource` shows no response's body. */
async function* resultsOf(started: Started): AsyncGenerator<FormattedExecutionResult> {
  if (started.kind === "invalid") yield { errors: started.errors };
  else if (started.kind === "single") yield await started.result;
  else {
    try {
      yield* started.results;
    } catch (error) {
      yield { errors: [(error as GraphQLError).toJSON()] };
    }
  }
}

export async function answerOverSse(
  operations: Operations,
  { incoming, response, request, params }: HttpOperation,
  stopping: AbortSignal,
): Promise<void> {
  request.transport = "sse";
  const isGet = incoming.method === "GET";
  // A browser sends this GET with no preflight, and `EventSource` cannot add the header that proves one.
  const isForeign = /^(cross|same)-site$/.test(String(incoming.headers["sec-fetch-site"]));
  if (isGet && isForeign && !response.hasHeader("access-control-allow-origin"))
    throw new RefusedRequest(403, "FORBIDDEN", "Pages of this origin may not call this server.");
  const started = await operations.start(request, params, isGet ? { mutation: "Send a mutation with POST." } : {});

  response.writeHead(200, {
    "content-type": `${EVENT_STREAM}; charset=utf-8`,
    "cache-control": "no-cache, no-transform",
    "x-accel-buffering": "no",
    connection: "close",
  });
  const ping = (): void => void response.write(":\n\n");
  ping();
  const pings = setInterval(ping, PING_INTERVAL);
  const abort = (): void => request.abort();
  if (started.kind === "stream") {
    if (stopping.aborted) abort();
    else stopping.addEventListener("abort", abort);
  }
  try {
    for await (const result of resultsOf(started)) {
      if (response.write(`event: next\ndata: ${JSON.stringify(result)}\n\n`)) continue;
      await once(response, "drain", { signal: request.signal }).catch(abort);
    }
    // A stream that ends without `complete` tells the client to subscribe again.
    response.end(request.signal.aborted ? "" : "event: complete\ndata:\n\n");
  } finally {
    clearInterval(pings);
    stopping.removeEventListener("abort", abort);
  }
}
