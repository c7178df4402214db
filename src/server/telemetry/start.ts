import type { Logger } from "pino";
import { setting } from "../../project/environment.js";
import type { Lifetime } from "../lifetime.js";
import { listen } from "../server.js";
import type { Metrics } from "./metrics.js";
import type { Tracing } from "./tracing.js";

function exportersInEnvironment(): string[] {
  if (setting("OTEL_SDK_DISABLED")?.toLowerCase() === "true") return [];
  const hasEndpoint = setting("OTEL_EXPORTER_OTLP_ENDPOINT") ?? setting("OTEL_EXPORTER_OTLP_TRACES_ENDPOINT");
  const names = setting("OTEL_TRACES_EXPORTER")?.toLowerCase() ?? (hasEndpoint ? "otlp" : "none");
  return names.split(/\s*,\s*/).filter((name) => name !== "none");
}

/** Loads OpenTelemetry's SDK only if the environment names somewhere for spans to go. */
export async function startTracing(service: string, log: Logger, { onStop }: Lifetime): Promise<Tracing | undefined> {
  const exporters = exportersInEnvironment();
  if (exporters.length === 0) return undefined;
  const [{ startSdk }, { Tracing }] = await Promise.all([import("./sdk.js"), import("./tracing.js")]);
  onStop(await startSdk(service, exporters, log));
  return new Tracing();
}

/** Metrics have a port of their own, so that they are not published with the API. */
export async function startMetrics(
  { host, metricsPort: port }: { host: string; metricsPort?: number },
  log: Logger,
  { onStop }: Lifetime,
): Promise<Metrics | undefined> {
  if (port === undefined) return undefined;
  const metrics = new (await import("./metrics.js")).Metrics();
  const flags = { host, port, portFlag: "--metrics-port" };
  const server = await listen(flags, log, (path) => (path === "/metrics" ? metrics.handler : undefined));
  onStop(() => server.drain(0));
  log.info({ metrics: `${server.origin}/metrics` }, "Serving metrics.");
  return metrics;
}
