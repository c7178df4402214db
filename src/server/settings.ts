import type { Logger } from "pino";
import type { BodyLimits } from "./body.js";
import type { ErrorPolicy } from "./errors.js";
import type { Metrics } from "./telemetry/metrics.js";
import type { Tracing } from "./telemetry/tracing.js";
import type { TrustedDocuments } from "./trusted-documents.js";

/** What an endpoint of a subgraph or of the gateway is told. Whatever is left out is off, unless it says otherwise. */
export interface EndpointSettings extends BodyLimits, ErrorPolicy {
  readonly log: Logger;
  readonly metrics?: Metrics;
  readonly tracing?: Tracing;
  readonly trusted?: TrustedDocuments;
  /** On unless it is `false`. */
  readonly compression?: boolean;
  /** Where the events of a subscription may be posted. */
  readonly callbackOrigin?: readonly string[];
  /** Whether a request with the header `x-show-cypher` gets its statements back. */
  readonly showCypher?: boolean;
}
