// The SDK is of the release that `@apollo/gateway` depends on. With another, npm installs some 120 MB of copies.
import { DiagLogLevel, diag } from "@opentelemetry/api";
import { Resource, detectResourcesSync, envDetectorSync } from "@opentelemetry/resources";
import { BatchSpanProcessor, ConsoleSpanExporter, NodeTracerProvider } from "@opentelemetry/sdk-trace-node";
import type { SpanExporter } from "@opentelemetry/sdk-trace-node";
import type { Logger } from "pino";
import { setting } from "../../project/environment.js";

/** Each reads its address, headers and timeout from the environment itself. */
const OTLP = new Map<string, () => Promise<{ OTLPTraceExporter: new () => SpanExporter }>>([
  ["http/protobuf", () => import("@opentelemetry/exporter-trace-otlp-proto")],
  ["http/json", () => import("@opentelemetry/exporter-trace-otlp-http")],
  ["grpc", () => import("@opentelemetry/exporter-trace-otlp-grpc")],
]);

async function exporterNamed(name: string, log: Logger): Promise<SpanExporter[]> {
  if (name === "console") return [new ConsoleSpanExporter()];
  const protocol =
    setting("OTEL_EXPORTER_OTLP_TRACES_PROTOCOL") ?? setting("OTEL_EXPORTER_OTLP_PROTOCOL") ?? "http/protobuf";
  const load = OTLP.get(protocol);
  if (name !== "otlp") log.warn(`No spans go to "${name}": OTEL_TRACES_EXPORTER takes otlp, console and none.`);
  else if (!load) log.warn(`No spans go over "${protocol}": OTLP's protocols are ${[...OTLP.keys()].join(", ")}.`);
  else return [new (await load()).OTLPTraceExporter()];
  return [];
}

/** Registers OpenTelemetry's SDK, unless one was preloaded. Gives the function that sends its last spans. */
export async function startSdk(service: string, exporters: string[], log: Logger): Promise<() => Promise<void>> {
  const loaded = await Promise.all(exporters.map((name) => exporterNamed(name, log)));
  const provider = new NodeTracerProvider({
    resource: Resource.default()
      .merge(new Resource({ "service.name": service }))
      .merge(detectResourcesSync({ detectors: [envDetectorSync] })),
    spanProcessors: loaded.flat().map((exporter) => new BatchSpanProcessor(exporter)),
  });
  provider.register();
  const warn = (message: string): void => log.warn(`OpenTelemetry: ${message}`);
  const ignore = (): void => undefined;
  diag.setLogger(
    { error: warn, warn, info: ignore, debug: ignore, verbose: ignore },
    { logLevel: DiagLogLevel.WARN, suppressOverrideMessage: true },
  );
  return () => provider.shutdown().catch((err: unknown) => log.warn({ err }, "The last spans could not be sent."));
}
