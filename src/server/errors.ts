import { GraphQLError, type GraphQLFormattedError } from "graphql";
import type { Logger } from "pino";

export interface ErrorPolicy {
  /** Replaces the message of an unexpected error. */
  readonly maskErrors?: boolean;
  /** On unless it is `false`, which also hides "Did you mean". */
  readonly introspection?: boolean;
  /** What the log says of an error whose cause is known, in place of its stack. */
  readonly adviceOn?: (error: GraphQLError) => string | undefined;
}

/** A request that is turned away before it is validated. */
export class RefusedRequest extends Error {
  constructor(
    readonly status: number,
    code: string,
    message: string,
    readonly formatted: GraphQLFormattedError = { message, extensions: { code } },
  ) {
    super(message);
  }
}

const INTERNAL = "INTERNAL_SERVER_ERROR";
const CLIENT_MISTAKES = new Set<unknown>(["BAD_USER_INPUT", "CONSTRAINT_VIOLATION"]);
const SUGGESTING = new Set<unknown>(["GRAPHQL_VALIDATION_FAILED", "BAD_USER_INPUT"]);
/** From a subgraph, these may be anything, or tell of its own schema. */
const SUBGRAPH_FAULTS = new Set<unknown>([INTERNAL, "DOWNSTREAM_SERVICE_ERROR", "GRAPHQL_VALIDATION_FAILED"]);

export function codeOf({ extensions }: GraphQLFormattedError): string {
  return typeof extensions?.code === "string" ? extensions.code : INTERNAL;
}

/** For code that insists on a `GraphQLError`. Its JSON is `formatted`. */
export function toGraphQLError(formatted: GraphQLFormattedError): GraphQLError {
  return Object.assign(new GraphQLError(formatted.message), formatted);
}

/** What was thrown, without the wrappers that give it a path. */
function thrownIn(error: unknown): unknown {
  return error instanceof GraphQLError && error.originalError ? thrownIn(error.originalError) : error;
}

/** An error was written for a client if it is a `GraphQLError` or has a code. Of a subgraph's, only the code is known. */
function isUnexpected(error: unknown): boolean {
  const { code = INTERNAL, serviceName } = (error as Partial<GraphQLError>).extensions ?? {};
  return serviceName ? SUBGRAPH_FAULTS.has(code) : code === INTERNAL && !(thrownIn(error) instanceof GraphQLError);
}

function withoutSuggestion(message: string): string {
  const at = message.lastIndexOf(" Did you mean ");
  return at >= 0 && message.endsWith("?") ? message.slice(0, at) : message;
}

/** What the client is told of `error`, over any transport. */
export function formatError(
  formatted: GraphQLFormattedError,
  error: unknown,
  { maskErrors, introspection }: ErrorPolicy,
): GraphQLFormattedError {
  if (maskErrors && isUnexpected(error))
    return { ...formatted, message: "Internal server error", extensions: { code: INTERNAL } };
  // A subgraph that is not ours may send its stack, and a gateway would pass it on.
  const { stacktrace: _stacktrace, exception: _exception, ...extensions } = formatted.extensions ?? {};
  const hidesSuggestion = introspection === false && SUGGESTING.has(extensions.code);
  const message = hidesSuggestion ? withoutSuggestion(formatted.message) : formatted.message;
  return { ...formatted, message, extensions: { ...extensions, code: extensions.code ?? INTERNAL } };
}

/** Logs what the client is not told: a resolver's stack, the driver's own error, or a subgraph's masked message. */
export function logFault(
  error: GraphQLError,
  ids: object,
  { log, maskErrors, adviceOn }: ErrorPolicy & { log: Logger },
): void {
  const { message, path, extensions, originalError } = error;
  if (extensions.serviceName) {
    if (maskErrors && isUnexpected(error)) log.error({ ...ids, subgraph: extensions.serviceName, path }, message);
  } else if (!CLIENT_MISTAKES.has(extensions.code)) {
    const err = originalError instanceof GraphQLError ? originalError.cause : originalError;
    const advice = adviceOn?.(error);
    if (advice) log.error({ ...ids, path }, `${message} ${advice}`);
    else if (err) log.error({ ...ids, err, path }, message);
  }
}
