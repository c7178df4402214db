// Apollo Router's HTTP callback protocol, version 1.0: a subscription's events are posted to the router.
// https://www.apollographql.com/docs/graphos/routing/operations/subscriptions/callback-protocol
import { setTimeout as delay } from "node:timers/promises";
import type { FormattedExecutionResult, GraphQLError, GraphQLFormattedError } from "graphql";
import { LONGEST_TIMER } from "../../limits/deadline.js";
import type { GraphQLParams } from "../body.js";
import { RefusedRequest } from "../errors.js";
import type { Operations } from "../operations.js";
import { REQUEST_ID, type ServedRequest } from "../request.js";
import { sendJson } from "../server.js";
import type { EndpointSettings } from "../settings.js";
import type { HttpOperation } from "./http.js";

const PROTOCOL = ["subscription-protocol", "callback/1.0"] as const;
const MESSAGE_TIMEOUT = 10_000;
const ONLY_SUBSCRIPTIONS = "Only a subscription can have a callback.";
const STOPPING = {
  message: "The subgraph is stopping. Subscribe again.",
  extensions: { code: "SUBGRAPH_UNAVAILABLE" },
};

interface Callback {
  readonly url: URL;
  readonly id: string;
  readonly verifier: string;
  /** Milliseconds, or 0 for no heartbeat. */
  readonly heartbeat: number;
}

type Message =
  | { action: "check" }
  | { action: "next"; payload: FormattedExecutionResult }
  | { action: "complete"; errors?: readonly GraphQLFormattedError[] };

export function wantsCallback({ extensions }: GraphQLParams): boolean {
  return typeof extensions?.subscription === "object" && "callbackUrl" in (extensions.subscription ?? {});
}

function readCallback({ extensions }: GraphQLParams, origins: readonly string[] = []): Callback {
  const given = extensions?.subscription as Record<string, unknown>;
  const { callbackUrl, subscriptionId: id, verifier, heartbeatIntervalMs: heartbeat = 5000 } = given;
  const refuse = (message: string): never => {
    throw new RefusedRequest(400, "BAD_REQUEST", message);
  };
  if (typeof id !== "string" || typeof verifier !== "string")
    return refuse("A callback needs a subscriptionId and a verifier.");
  if (typeof heartbeat !== "number" || heartbeat < 0) return refuse("heartbeatIntervalMs must be a number from 0 up.");
  if (typeof callbackUrl !== "string" || !/^https?:/i.test(callbackUrl) || !URL.canParse(callbackUrl))
    return refuse("callbackUrl must be an http or https URL.");
  const url = new URL(callbackUrl);
  if (origins.includes(url.origin)) return { url, id, verifier, heartbeat };
  throw new RefusedRequest(
    403,
    "FORBIDDEN",
    `This subgraph sends no callbacks to ${url.origin}. See --callback-origin.`,
  );
}

/** Posts one message, and gives the status. A redirect is not followed, since it could lead off the list. */
async function post({ url, id, verifier }: Callback, message: Message, request: ServedRequest): Promise<number> {
  const response = await fetch(url, {
    method: "POST",
    headers: [["content-type", "application/json"], [...PROTOCOL], [REQUEST_ID, request.id]],
    body: JSON.stringify({ kind: "subscription", id, verifier, ...message }),
    redirect: "manual",
    signal: AbortSignal.timeout(MESSAGE_TIMEOUT),
  });
  await response.body?.cancel();
  return response.status;
}

/** Posts events in order, with heartbeats between them, until the subscription ends or the router stops taking them. */
async function deliver(
  results: AsyncIterable<FormattedExecutionResult>,
  { callback, request, stopping }: { callback: Callback; request: ServedRequest; stopping: AbortSignal },
  { log }: EndpointSettings,
): Promise<void> {
  let isListening = true;
  const send = async (message: Message): Promise<void> => {
    try {
      const status = await post(callback, message, request);
      if (status < 300) return;
      // 404 is how the router says that its client has left.
      if (status !== 404) throw new Error(`The router answered ${status}.`);
    } catch (err) {
      log.warn({ ...request.ids, err }, `A callback to ${callback.url.origin} failed, which ends its subscription.`);
    }
    isListening = false;
    request.abort();
  };
  const beat = async (): Promise<void> => {
    // A little early, so that each arrives within the interval, and within what a timer can count.
    const interval = Math.min(Math.max(callback.heartbeat * 0.8, 20), LONGEST_TIMER);
    while (await delay(interval, true, { signal: request.signal }).catch(() => false)) await send({ action: "check" });
  };
  const abort = (): void => request.abort();
  if (stopping.aborted) abort();
  else stopping.addEventListener("abort", abort);
  const beating = callback.heartbeat > 0 && beat();

  let errors: GraphQLFormattedError[] | undefined;
  try {
    for await (const payload of results) await send({ action: "next", payload });
    if (stopping.aborted) errors = [STOPPING];
  } catch (error) {
    errors = [(error as GraphQLError).toJSON()];
  }
  stopping.removeEventListener("abort", abort);
  abort();
  await beating;
  if (isListening) await send({ action: "complete", errors });
}

/** Answers the router's request, and settles when the subscription has ended. */
export async function answerWithCallbacks(
  operations: Operations,
  { incoming, response, request, params }: HttpOperation,
  stopping: AbortSignal,
): Promise<void> {
  const { settings } = operations;
  request.transport = "callback";
  if (incoming.method !== "POST") throw new RefusedRequest(400, "BAD_REQUEST", "Ask for callbacks with POST.");
  const callback = readCallback(params, settings.callbackOrigin);
  const status = await post(callback, { action: "check" }, request).catch((err: unknown) => {
    settings.log.warn({ ...request.ids, err }, `A callback to ${callback.url.origin} failed.`);
  });
  if (status !== 204) throw new RefusedRequest(400, "BAD_REQUEST", "The router did not confirm the callback.");

  const started = await operations.start(request, params, { query: ONLY_SUBSCRIPTIONS, mutation: ONLY_SUBSCRIPTIONS });
  if (started.kind === "invalid") return sendJson(response, 400, { errors: started.errors });
  if (started.kind === "single") return sendJson(response, 200, await started.result);
  sendJson(response.setHeader(...PROTOCOL), 200, { data: null });
  await deliver(started.results, { callback, request, stopping }, settings);
}
