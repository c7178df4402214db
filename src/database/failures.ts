import { GraphQLError } from "graphql";
import type { UncheckedInput } from "../context/statement.js";
import type { Statement } from "../cypher/printer.js";
import { FORBIDDEN, refusal } from "../errors.js";
import { limitExceeded } from "../limits/check-limit.js";
import { timedOut } from "../limits/deadline.js";
import { isDriverError, patienceFor } from "./retry-policy.js";
import { badInputIn } from "./unchecked-inputs.js";

export function codeOf(error: unknown): string {
  return error instanceof Error && "code" in error ? String(error.code) : "";
}

/** The driver puts some faults in the code and others in the message, so both are matched, as `code message`. */
function matches(error: unknown, pattern: RegExp): boolean {
  return error instanceof Error && pattern.test(`${codeOf(error)} ${error.message}`);
}

const NO_CONNECTION = /^\S+ (Connection acquisition timed out|Pool is closed)/;
const LOST = /^(ServiceUnavailable|SessionExpired|\S+\.DatabaseUnavailable) /;
/** By a timeout, an operator or a shutdown. Neo4j does not say which to a statement that was waiting for a lock. */
const STOPPED = /^\S+\.(Terminated|LockClientStopped) /;

export function isConnectionLost(error: unknown): boolean {
  return matches(error, LOST);
}

/** The messages of these are about values, and a `@cypher` statement may raise them for a client to read. */
const QUOTABLE = /^\S+\.(ProcedureCallFailed|ArithmeticError|ArgumentError|TypeError|AccessMode) /;
/** A place in a statement, an address or a credential. */
const PRIVATE =
  /\(line \d+, column \d+|:\/\/|\b\d{1,3}(\.\d{1,3}){3}\b|[a-z\]]:\d{2,5}\b|password\s*[=:]|api.?key|UnknownHost|ConnectException/i;
/** One of Neo4j's own classes, as in `SUM(NodeProperty(0,17))`. */
const INTERNAL = /\b[A-Z][a-z]+[A-Z]\w*\(/;

/** Whether a message names one of the statement's variables, which all end in a number, as `movie_1` does. */
function quotesStatement(message: string, statement: Statement | undefined): boolean {
  const words = new Set(statement?.text.match(/\w+/g));
  return message.match(/\b\w+_\d+_*\b/g)?.some((word) => words.has(word)) ?? false;
}

function describe(error: Error, { statement, overdue = false }: Circumstances): GraphQLError {
  const is = (pattern: RegExp): boolean => matches(error, pattern);
  if (is(/^\S+\.ConstraintValidationFailed /)) return refusal("CONSTRAINT_VIOLATION", "Constraint validation failed");
  if (is(/^\S+\.TransactionTimedOut/) || (overdue && is(STOPPED))) return timedOut();
  if (is(/^\S+\.(MemoryPoolOutOfMemoryError|TransactionOutOfMemoryError) /))
    return limitExceeded("values", "The request needs more memory than the database allows it.");
  if (is(/^\S+\.Request\.Invalid .*Illegal zone identifier/))
    return refusal("BAD_USER_INPUT", "A time zone in the request is unknown.");
  if (is(/^\S+\.EntityNotFound /))
    return refusal(
      "CONSTRAINT_VIOLATION",
      "A node or relationship was deleted while the operation was still using it.",
    );
  if (is(/^\S+\.Security\.Forbidden /)) return refusal(FORBIDDEN.code, FORBIDDEN.message);
  if (is(/^\S+\.DatabaseNotFound /)) return refusal("DATABASE_UNAVAILABLE", "The database does not exist.");
  if (is(/^\S+\.InvalidBookmark(Mixture)? /)) return refusal("BAD_USER_INPUT", "The request's bookmark is not valid.");
  if (patienceFor(error) !== undefined || [LOST, NO_CONNECTION, STOPPED, /^\S+\.Security\./].some(is))
    return refusal("DATABASE_UNAVAILABLE", "The database is unavailable.");
  if (
    is(QUOTABLE) &&
    !PRIVATE.test(error.message) &&
    !INTERNAL.test(error.message) &&
    !quotesStatement(error.message, statement)
  )
    return new GraphQLError(error.message);
  return new GraphQLError(`The database could not run the statement (${codeOf(error)}).`);
}

interface Circumstances {
  readonly statement?: Statement;
  readonly uncheckedInputs?: readonly UncheckedInput[];
  /** The transaction had been running for as long as the timeout allows. */
  readonly overdue?: boolean;
}

/** What a client may be told of an error from the driver. The whole of it stays on `cause`, for the server's log. */
export function translate(error: unknown, { statement, uncheckedInputs, overdue }: Circumstances = {}): unknown {
  if (!isDriverError(error)) return error;
  const failure = statement?.failureIn(error.message);
  if (failure?.limit) return limitExceeded(failure.limit, failure.message);
  if (failure) return refusal(failure.code, failure.message);
  return Object.defineProperty(
    badInputIn(error.message, uncheckedInputs) ?? describe(error, { statement, overdue }),
    "cause",
    { value: error },
  );
}
