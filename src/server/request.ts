import { randomUUID } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";
import { GraphQLError, type GraphQLFormattedError, type OperationDefinitionNode } from "graphql";
import type { EndpointSettings } from "./settings.js";
import type { RequestSpan } from "./telemetry/tracing.js";

export type Transport = "http" | "sse" | "websocket" | "callback";

export const REQUEST_ID = "x-request-id";
export const SHOW_CYPHER = "x-show-cypher";

const USABLE_ID = /^[\w.:;=+/@-]{1,128}$/;
const TRACEPARENT = /^[\da-f]{2}-(?!0{32})([\da-f]{32})-(?!0{16})[\da-f]{16}-[\da-f]{2}/;

/** One operation, from its arrival to its log line. A subscription's line is written once it has begun. */
export class ServedRequest {
  readonly id: string;
  readonly span?: RequestSpan;
  readonly traceId?: string;
  /** Is there when the client has asked to be shown them. */
  readonly statements?: object[];
  /** In the gateway, the bookmarks of its writes so far. */
  bookmarks?: readonly string[];
  transport: Transport = "http";
  /** The token, where it is not the `Authorization` header. */
  token?: string;
  operation?: OperationDefinitionNode;
  errors: readonly GraphQLFormattedError[] = [];

  readonly #started = performance.now();
  readonly #controller = new AbortController();
  #isFinished = false;

  constructor(
    readonly headers: IncomingHttpHeaders,
    private readonly settings: EndpointSettings,
  ) {
    const { [REQUEST_ID]: id, traceparent } = headers;
    this.id = typeof id === "string" && USABLE_ID.test(id) ? id : randomUUID();
    this.span = settings.tracing?.startRequest(headers);
    this.traceId = this.span?.traceId ?? (traceparent && TRACEPARENT.exec(String(traceparent))?.[1]);
    if (settings.showCypher && headers[SHOW_CYPHER]) this.statements = [];
  }

  /** What each log line about this request carries. */
  get ids(): { requestId: string; traceId?: string } {
    return { requestId: this.id, traceId: this.traceId };
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  /** Ends its statements, its calls to subgraphs and its subscription. */
  abort(): void {
    this.#controller.abort(new GraphQLError("The client has gone.", { extensions: { code: "CLIENT_GONE" } }));
  }

  /** Runs `work` so that its spans are children of this request's. */
  traced<T>(work: () => T): T {
    return this.span ? this.span.activate(work) : work();
  }

  /** Logs and counts it. Only the first call does. */
  finish(answered: number): void {
    if (this.#isFinished) return;
    this.#isFinished = true;
    const { transport, operation, errors } = this;
    // 499 is nginx's status for a client that left before its answer.
    const status = this.signal.aborted ? 499 : answered;
    const milliseconds = performance.now() - this.#started;
    const [operationName, ms] = [operation?.name?.value ?? null, Math.round(milliseconds)];
    this.settings.log.info({ ...this.ids, transport, operationName, status, errors: errors.length, ms }, "request");
    this.settings.metrics?.countRequest(this, status, milliseconds);
    this.span?.end(this, status);
  }
}

export const REQUEST = Symbol("request");

/** What the server puts on every GraphQL context. */
export interface HttpContext {
  readonly headers: IncomingHttpHeaders;
  readonly signal: AbortSignal;
  readonly requestId: string;
  readonly [REQUEST]: ServedRequest;
}

export function baseContext(request: ServedRequest): HttpContext {
  return { headers: request.headers, signal: request.signal, requestId: request.id, [REQUEST]: request };
}

/** The OGM may run a statement with a context of its own, which belongs to no request. */
export function requestIn(context: unknown): ServedRequest | undefined {
  return (context as Partial<HttpContext> | undefined)?.[REQUEST];
}
