import { GraphQLError } from "graphql";
import type { DataFinding } from "../data-check/finding.js";
import { formatPosition, toDiagnostic, type Diagnostic } from "../model/diagnostic.js";
import { messageOf } from "./error-message.js";

const indent = (text: string): string => `  ${text.replaceAll("\n", "\n  ")}`;

/** For a terminal: its positions, one to a line, and beneath them the message and the fix. */
export function formatDiagnostic(
  diagnostic: Diagnostic & Partial<Pick<DataFinding, "elementIds" | "statement">>,
): string {
  const { severity, message, fix, related = [], elementIds = [], statement } = diagnostic;
  const positions = [diagnostic, ...related].map(formatPosition).filter(Boolean);
  const text = [
    severity === "warning" ? `Warning: ${message}` : message,
    elementIds.length > 0 && `Element ids: ${elementIds.join(", ")}`,
    fix && `Fix: ${fix}`,
    statement && indent(`${statement};`),
  ]
    .filter(Boolean)
    .join("\n");
  return positions.length > 0 ? [...positions, indent(text)].join("\n") : text;
}

export function printDiagnostic(diagnostic: Diagnostic): void {
  console.error(formatDiagnostic(diagnostic));
}

/** A failure that consists of diagnostics. */
export class DiagnosticsError extends Error {
  constructor(
    summary: string,
    readonly diagnostics: readonly Diagnostic[],
  ) {
    super([summary, ...diagnostics.map(formatDiagnostic)].join("\n\n"));
  }
}

/** How the readers of a project's files begin a message. */
const POSITIONED = /^(?<file>[^\n]+?):(?<line>\d+)(?::(?<column>\d+))? {2}(?<message>[^]+)$/;

/** Each mistake in whatever reading, building or composing a project has thrown. */
export function diagnosticsOf(error: unknown): Diagnostic[] {
  if (error instanceof DiagnosticsError) return [...error.diagnostics];
  if (error instanceof GraphQLError) return [toDiagnostic(error)];
  // A build rejects with an array of its mistakes.
  if (Array.isArray(error)) return Array.from(error).flatMap(diagnosticsOf);
  if (error instanceof AggregateError && !error.message) return error.errors.flatMap(diagnosticsOf);
  const { file, line, column = 1, message = messageOf(error) } = POSITIONED.exec(messageOf(error))?.groups ?? {};
  return [{ severity: "error", message, ...(file && { file, line: Number(line), column: Number(column) }) }];
}
