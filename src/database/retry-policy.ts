// Decides whether a failed read or transaction is run again, and after how long.

/** Milliseconds from the first failure. A cluster elects a leader in a few seconds. */
const FAILOVER = 15_000;
/** For a fault that either clears at once, or is a mistake in the set-up that no waiting will mend. */
const BRIEFLY = 2000;
/** A single further try. */
const ONCE = 0;
const LONGEST_PAUSE = 1000;

/** The driver calls these transient, but the same statement would meet them again. */
const OUT_OF_RESOURCES = /\.(\w*OutOfMemoryError|TransactionMemoryLimit|StackOverFlowError)$/;
/** On `neo4j://` the driver wraps these as `SessionExpired`. On `bolt://` it does not flag them. */
const NOT_WRITABLE = /\.(NotALeader|ForbiddenOnReadOnlyDatabase)$/;
const SECURITY = /^Neo\.ClientError\.Security\./;
const STALE_BOOKMARK = /\.(BookmarkTimeout|InvalidBookmark|InvalidBookmarkMixture)$/;
/**
 * The answers to `COMMIT` that mean that nothing was committed. `ReplicationFailure` and `DatabaseUnavailable` do not:
 * the other members may have the write already.
 */
const REFUSED_COMMIT = [NOT_WRITABLE, SECURITY, /^Neo\.TransientError\.(Transaction\.|Request\.NoThreadsAvailable)/];
/** The driver has one code for a connection that broke and for one that it could not make, so its message decides. */
const BROKEN_CONNECTION = /Connection was closed by server|ECONNRESET|EPIPE/;
const CONNECT_TIMEOUT = /Failed to establish connection in/;

export interface DriverError extends Error {
  readonly code: string;
  /** Driver 6 calls it `retryable` too. The driver also sets it once it has discarded an expired token. */
  readonly retriable?: boolean;
  readonly retryable?: boolean;
}

export function isDriverError(error: unknown): error is DriverError {
  return error instanceof Error && error.name === "Neo4jError";
}

/** The server's own error, where the routing driver has wrapped one. */
function unwrapped(error: DriverError): DriverError {
  const { code, cause } = error;
  return !code.startsWith("Neo.") && isDriverError(cause) && cause.code.startsWith("Neo.") ? cause : error;
}

export function isStaleBookmark(error: unknown): boolean {
  return isDriverError(error) && STALE_BOOKMARK.test(unwrapped(error).code);
}

/** For how many milliseconds a failure is worth more tries, or nothing if it is worth none. */
export function patienceFor(thrown: unknown, { committing = false } = {}): number | undefined {
  if (!isDriverError(thrown)) return undefined;
  const { code, message, cause, retriable, retryable = retriable } = unwrapped(thrown);
  if (committing && !REFUSED_COMMIT.some((codes) => codes.test(code))) return undefined;
  if (NOT_WRITABLE.test(code)) return FAILOVER;
  // Another transaction has deleted a node that this one had matched without a lock. The next try will not match it.
  if (code.endsWith(".EntityNotFound") || STALE_BOOKMARK.test(code)) return ONCE;
  if (!retryable || OUT_OF_RESOURCES.test(code)) return undefined;
  if (SECURITY.test(code)) return BRIEFLY;
  if (code !== "ServiceUnavailable") return FAILOVER;

  // The only server, or every router, is out of reach.
  const reason = cause instanceof Error ? cause.message : message;
  if (CONNECT_TIMEOUT.test(reason)) return undefined;
  return BROKEN_CONNECTION.test(reason) ? BRIEFLY : ONCE;
}

/** The retries of one read or transaction. */
export class Retries {
  readonly #firstFailure = performance.now();
  readonly #triedOnce = new Set<string>();
  #count = 0;

  /** The milliseconds to wait before the next try, or nothing if there is to be none. */
  pauseAfter(error: unknown, circumstances: { committing: boolean }): number | undefined {
    const patience = patienceFor(error, circumstances);
    if (patience === undefined) return undefined;
    if (patience === ONCE) {
      const { code } = error as DriverError;
      if (this.#triedOnce.has(code)) return undefined;
      this.#triedOnce.add(code);
      return 0;
    }
    const left = patience - (performance.now() - this.#firstFailure);
    // Chance keeps two transactions that deadlocked from meeting again.
    return left > 0 ? Math.min(left, Math.random() * Math.min(10 * 2 ** this.#count++, LONGEST_PAUSE)) : undefined;
  }
}
