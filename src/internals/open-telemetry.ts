import type * as OpenTelemetry from "@opentelemetry/api";

/** Where every copy of `@opentelemetry/api` 1.x keeps what an SDK has registered. */
const REGISTRY = Symbol.for("opentelemetry.js.api.1");

let api: typeof OpenTelemetry | undefined;

/**
 * OpenTelemetry's API, if an SDK has registered a tracer provider. The API has no way to ask that. Without an SDK its
 * spans do nothing, but loading it and gathering their attributes would still take time.
 */
export function openTelemetry(): typeof OpenTelemetry | undefined {
  if (!(globalThis as { [REGISTRY]?: { trace?: unknown } })[REGISTRY]?.trace) return undefined;
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return (api ??= require("@opentelemetry/api") as typeof OpenTelemetry);
}
