import type { IncomingHttpHeaders } from "node:http";
import { SpanKind, SpanStatusCode, context, isSpanContextValid, propagation, trace } from "@opentelemetry/api";
import { codeOf } from "../errors.js";
import type { ServedRequest } from "../request.js";

export interface RequestSpan {
  readonly traceId?: string;
  readonly activate: <T>(work: () => T) => T;
  readonly end: (request: ServedRequest, status: number) => void;
}

/** A client's own mistake does not make a server's span an error. */
const SERVER_FAULTS = /^(INTERNAL_SERVER_ERROR|DOWNSTREAM_SERVICE_ERROR|\w+_UNAVAILABLE)$/;

/** The spans of a server. The library makes those of root fields and statements beneath them. */
export class Tracing {
  readonly #tracer = trace.getTracer("neo4j-subgraph-kit");

  startRequest({ traceparent, tracestate }: IncomingHttpHeaders): RequestSpan {
    // A preloaded instrumentation of HTTP has read the headers already.
    const active = context.active();
    const parent = trace.getSpan(active) ? active : propagation.extract(active, { traceparent, tracestate });
    const span = this.#tracer.startSpan("GraphQL Operation", { kind: SpanKind.SERVER }, parent);
    const inner = trace.setSpan(parent, span);
    return {
      traceId: isSpanContextValid(span.spanContext()) ? span.spanContext().traceId : undefined,
      activate: (work) => context.with(inner, work),
      end({ id, operation, errors }, status) {
        const fault = errors.map(codeOf).find((code) => SERVER_FAULTS.test(code)) ?? (status >= 500 && String(status));
        if (operation) span.updateName(operation.operation);
        span.setAttributes({
          "graphql.operation.type": operation?.operation,
          "graphql.operation.name": operation?.name?.value,
          "http.response.status_code": status,
          "http.response.header.x-request-id": [id],
        });
        if (fault) span.setAttribute("error.type", fault).setStatus({ code: SpanStatusCode.ERROR });
        span.end();
      },
    };
  }

  /** Makes the gateway's call to a subgraph in a client span, whose `traceparent` it adds to `headers`. */
  traceCall<T>(subgraph: string, headers: Record<string, string>, send: () => Promise<T>): Promise<T> {
    const options = { kind: SpanKind.CLIENT, attributes: { "http.request.method": "POST", "peer.service": subgraph } };
    return this.#tracer.startActiveSpan(`POST ${subgraph}`, options, async (span) => {
      propagation.inject(context.active(), headers);
      try {
        return await send();
      } catch (error) {
        span.setAttribute("error.type", (error as Error).name).setStatus({ code: SpanStatusCode.ERROR });
        throw error;
      } finally {
        span.end();
      }
    });
  }
}
