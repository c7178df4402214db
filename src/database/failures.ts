import { GraphQLError } from "graphql";
import { badInput, refusal } from "../errors.js";
import type { Statement } from "../cypher/scope.js";
import type { Suspect } from "../plan/request.js";

export function codeOf(error: unknown): string {
  return error instanceof Error && "code" in error ? String(error.code) : "";
}

export function isConnectionLost(error: unknown): boolean {
  const timedOut =
    error instanceof Error &&
    /^(Connection acquisition timed out|Pool is closed|Failed to establish connection)/.test(error.message);
  return timedOut || /^(ServiceUnavailable|SessionExpired)$|DatabaseUnavailable$/.test(codeOf(error));
}

/** The server has rolled the transaction back, and it may well succeed if run again. */
export function isTransient(error: unknown): boolean {
  const leaderMoved =
    error instanceof Error &&
    /NotALeader|ForbiddenOnReadOnlyDatabase|no longer accepts writes/.test(codeOf(error) + error.message);
  return (
    leaderMoved ||
    /^Neo\.TransientError\.(Transaction|Cluster)\.(?!Terminated|LockClientStopped)|AuthorizationExpired$/.test(
      codeOf(error),
    )
  );
}

/** The messages of these are about values, and a `@cypher` statement may raise them for a client to read. */
const QUOTABLE = /\.(ProcedureCallFailed|ArithmeticError|ArgumentError)$/;

const SUSPICIOUS: Record<Suspect["kind"], readonly [RegExp, string]> = {
  regex: [/Invalid Regex|regular expression/i, "it is no valid regular expression."],
  fulltext: [
    /lucene|Cannot parse|fulltext\.queryNodes.*(IllegalArgument|NullPointer|NumberFormat)/is,
    "it is no valid full-text query.",
  ],
  vector: [/dimension|l2-norm|finite|vector must/i, "it does not fit the index."],
};

function blame(message: string, suspects: readonly Suspect[]): GraphQLError | undefined {
  const possible = suspects.filter(({ kind }) => SUSPICIOUS[kind][0].test(message));
  const byLength = (a: Suspect, b: Suspect): number => String(b.value).length - String(a.value).length;
  const suspect = possible.filter(({ value }) => message.includes(String(value))).sort(byLength)[0] ?? possible[0];
  return suspect && badInput(suspect.place, SUSPICIOUS[suspect.kind][1]);
}

/** What a client may be told of an error from the driver. The whole of it stays on `cause`, for the server's log. */
export function translate(error: unknown, statement?: Statement, suspects: readonly Suspect[] = []): unknown {
  if (!(error instanceof Error) || error instanceof GraphQLError || error.name !== "Neo4jError") return error;
  const code = codeOf(error);
  const failure = statement?.failureIn(error.message);
  if (failure) return refusal(failure.code, failure.message);
  return Object.defineProperty(blame(error.message, suspects) ?? describe(error, code), "cause", { value: error });
}

function describe(error: Error, code: string): GraphQLError {
  if (code.endsWith(".ConstraintValidationFailed"))
    return refusal("CONSTRAINT_VIOLATION", "Constraint validation failed");
  if (code.includes("TransactionTimedOut"))
    return refusal("LIMIT_EXCEEDED", 'The request exceeds the limit "timeout".', { extensions: { limit: "timeout" } });
  if (code.endsWith("Security.Forbidden")) return refusal("FORBIDDEN", "Forbidden");
  if (isConnectionLost(error) || isTransient(error) || /\.Security\.|DatabaseNotFound/.test(code))
    return refusal(
      "DATABASE_UNAVAILABLE",
      code.endsWith("DatabaseNotFound") ? "The database does not exist." : "The database is unavailable.",
    );
  const quotable = QUOTABLE.test(code) && !/\(line \d+, column \d+/.test(error.message);
  return new GraphQLError(quotable ? error.message : `The database could not run the statement (${code}).`);
}
