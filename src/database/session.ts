import { setMaxListeners } from "node:events";
import type { Driver, ManagedTransaction, Session, SessionConfig, Transaction } from "neo4j-driver";
import type { UncheckedInput } from "../context/statement.js";
import { DEFAULT_DRIVER, driverOn, type ContextView } from "../context/view.js";
import { tuneConnections } from "../internals/connections.js";
import type { Budget } from "../limits/budget.js";
import { Deadline } from "../limits/deadline.js";
import type { Settings } from "../model/settings.js";
import type { Neo4jGraphQLContext } from "../options.js";

/** Where and how statements run. A `StatementContext` is one, and work outside a request makes its own. */
export interface RunOptions {
  readonly settings: Settings;
  readonly context: Neo4jGraphQLContext;
  readonly uncheckedInputs?: readonly UncheckedInput[];
  /** Without one, only Neo4j times the transaction. */
  readonly deadline?: Deadline;
  /** Is charged for each record. */
  readonly received?: Budget;
}

export type Runner = Transaction | ManagedTransaction;

export function executionContext({
  settings,
  context,
}: RunOptions): NonNullable<Neo4jGraphQLContext["executionContext"]> {
  // A resolver of another library may have passed its context on, with that library's driver.
  const isChosen = context.executionContext !== (context as ContextView)[DEFAULT_DRIVER];
  const chosen = (isChosen ? context.executionContext : undefined) ?? driverOn(context);
  const target = chosen ?? settings.driver ?? context.executionContext;
  if (target) return target;
  throw new Error(
    "A Neo4j driver instance must either be passed to Neo4jGraphQL on construction, or a driver, session or transaction passed as context.executionContext in each request.",
  );
}

export function sessionConfigOf({ settings, context }: RunOptions): SessionConfig {
  return { ...settings.session, ...context.driverConfig, ...context.sessionConfig };
}

/** A session or transaction of the caller's does not tell its driver, which is most likely the library's. */
export function tuneDriver(options: RunOptions): void {
  const target = executionContext(options);
  const driver = "session" in target ? target : options.settings.driver;
  if (driver) tuneConnections(driver);
}

export function openSession(
  driver: Driver,
  options: RunOptions,
  defaultAccessMode: SessionConfig["defaultAccessMode"],
): Session {
  // The driver's own bookmark manager gives read-your-writes on a cluster, also across the user's `executeQuery` calls.
  return driver.session({
    bookmarkManager: driver.executeQueryBookmarkManager,
    ...sessionConfigOf(options),
    defaultAccessMode,
  });
}

const queues = new WeakMap<Session, Promise<unknown>>();

/** A session runs one transaction at a time, and root fields are resolved at once. */
function inTurn<T>(session: Session, work: () => Promise<T>): Promise<T> {
  const result = (queues.get(session) ?? Promise.resolve()).then(work, work);
  queues.set(
    session,
    result.catch(() => undefined),
  );
  return result;
}

/** `wait` may stop waiting for `work`. A session of our own is then closed, and the caller's is left to finish. */
export async function withSession<T>(
  target: Driver | Session,
  options: RunOptions,
  mode: "READ" | "WRITE",
  work: (session: Session) => Promise<T>,
  wait: (work: Promise<T>) => PromiseLike<T>,
): Promise<T> {
  if (!("session" in target)) return wait(inTurn(target, () => work(target)));
  const session = openSession(target, options, mode);
  // Closing a session resets its connection, which ends the statement on the server.
  const close = (): Promise<void> => session.close().catch(() => undefined);
  const abort = (): void => void close();
  const { signal } = options.context;
  // Each root field listens, and Node warns of a leak at the eleventh.
  if (signal instanceof EventTarget) setMaxListeners(0, signal);
  signal?.addEventListener("abort", abort, { once: true });
  try {
    return await wait(work(session));
  } finally {
    signal?.removeEventListener("abort", abort);
    // A database that has stopped answering does not answer this either.
    await (options.deadline ?? Deadline.NEVER).race(close()).then(undefined, () => undefined);
  }
}

export function isTransaction(target: object): target is Runner {
  return !("session" in target) && !("beginTransaction" in target);
}
