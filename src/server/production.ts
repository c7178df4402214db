import { setTimeout as delay } from "node:timers/promises";
import { levels, pino, type Logger } from "pino";
import { setting } from "../project/environment.js";
import type { Lifetime } from "./lifetime.js";
import type { Endpoint } from "./endpoint.js";
import type { BodyLimits } from "./body.js";
import type { ErrorPolicy } from "./errors.js";
import { listen, sendJson, type Handler, type ServerFlags } from "./server.js";
import type { EndpointSettings } from "./settings.js";
import { startMetrics, startTracing } from "./telemetry/start.js";
import { readTrustedDocuments } from "./trusted-documents.js";

export interface ProductionFlags extends ServerFlags, BodyLimits, ErrorPolicy {
  readonly public?: boolean;
  readonly trustedDocuments?: string;
  readonly metricsPort?: number;
}

/** Within the 30 seconds that Kubernetes gives a pod. */
const DRAIN = 25_000;

function jsonLog(name: string): Logger {
  const level = setting("LOG_LEVEL")?.toLowerCase() ?? "info";
  if (level !== "silent" && !(level in levels.values))
    throw new Error(`LOG_LEVEL must be debug, info, warn, error or silent, and is "${level}".`);
  return pino({ name, level, formatters: { level: (label) => ({ level: label }) } });
}

/** Starts the log, the traces and the metrics of the service `name`, and works out what its flags imply. */
export async function productionSettings(
  name: string,
  flags: ProductionFlags,
  lifetime: Lifetime,
): Promise<EndpointSettings> {
  const log = jsonLog(name);
  return {
    ...flags,
    ...(flags.public && { maskErrors: true, introspection: false }),
    log,
    trusted: flags.trustedDocuments === undefined ? undefined : readTrustedDocuments(flags.trustedDocuments),
    tracing: await startTracing(name, log, lifetime),
    metrics: await startMetrics(flags, log, lifetime),
  };
}

/** Serves one endpoint at /graphql with its probes, until the lifetime ends. `check` rejects while it is not ready. */
export async function serveInProduction(
  endpoint: Endpoint,
  flags: ServerFlags,
  { log, onStop, check }: Lifetime & { log: Logger; check?: () => Promise<unknown> },
): Promise<void> {
  onStop(endpoint.stop);
  const ready: Handler["handle"] = async (_request, response) => {
    try {
      await check?.();
      sendJson(response, 200, { status: "ready" });
    } catch (err) {
      log.warn({ err }, "Not ready.");
      sendJson(response, 503, { status: "unavailable" });
    }
  };
  const routes = new Map<string, Handler>([
    ["/graphql", endpoint],
    ["/", endpoint],
    ["/health", { handle: (_request, response) => sendJson(response, 200, { status: "alive" }) }],
    ["/ready", { handle: ready }],
  ]);
  const server = await listen(flags, log, (path) => routes.get(path));
  onStop(async () => {
    const drained = server.drain(DRAIN);
    log.info("Draining.");
    void endpoint.endStreams();
    // A subscription with callbacks has no connection here, and still has its last message to send.
    await Promise.all([drained, Promise.race([endpoint.idle(), delay(DRAIN, undefined, { ref: false })])]);
  });
  log.info({ url: `${server.origin}/graphql` }, "Listening.");
}
