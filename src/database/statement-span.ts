// A statement's OpenTelemetry span, by the semantic conventions for database clients.
import type { QueryResult, ResultSummary } from "neo4j-driver";
import { DEBUG_NAMESPACE } from "../context/library.js";
import { openTelemetry } from "../internals/open-telemetry.js";
import { isDriverError } from "./retry-policy.js";
import { sessionConfigOf, type RunOptions } from "./session.js";

function serverAttributes({ server }: ResultSummary): Record<string, string | number> {
  const [, address, port] = /^\[?(.+?)\]?:(\d+)$/.exec(server.address ?? "") ?? [];
  return address ? { "server.address": address, "server.port": Number(port) } : {};
}

/** Runs `send` in a span. Parameters stay out of it, and so do the messages of errors, which may quote them. */
export function inStatementSpan(
  text: string,
  options: RunOptions,
  send: () => Promise<QueryResult>,
): Promise<QueryResult> {
  const api = openTelemetry();
  if (!api) return send();
  const { database } = sessionConfigOf(options);
  const attributes = { "db.system.name": "neo4j", "db.namespace": database, "db.query.text": text };
  const tracer = api.trace.getTracer(DEBUG_NAMESPACE);
  return tracer.startActiveSpan(database ?? "neo4j", { kind: api.SpanKind.CLIENT, attributes }, async (span) => {
    try {
      const result = await send();
      // A session that names no database learns here which one is the user's home.
      const { name } = result.summary.database;
      if (name) span.updateName(name).setAttribute("db.namespace", name);
      span.setAttributes(serverAttributes(result.summary));
      return result;
    } catch (error) {
      const code = isDriverError(error) ? error.code : undefined;
      span.setAttributes({ "db.response.status_code": code, "error.type": code ?? (error as Error).name });
      span.setStatus({ code: api.SpanStatusCode.ERROR });
      throw error;
    } finally {
      span.end();
    }
  });
}
