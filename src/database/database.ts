import { setMaxListeners } from "node:events";
import { setTimeout as delay } from "node:timers/promises";
import createDebug from "debug";
import type { Driver, ManagedTransaction, QueryResult, Session, SessionConfig, Transaction } from "neo4j-driver";
import type { Statement } from "../cypher/scope.js";
import type { Settings } from "../model/settings.js";
import type { Neo4jGraphQLContext } from "../options.js";
import type { Suspect } from "../plan/request.js";
import { isConnectionLost, isTransient, translate } from "./failures.js";
import { sendWithoutDelay } from "./no-delay.js";
import { withPatternsChecked } from "./suspects.js";

export const DEBUG_NAMESPACE = "neo4j-subgraph-kit";
const debug = createDebug(`${DEBUG_NAMESPACE}:cypher`);

/** A statement's one record, and what it changed. */
export interface Answer {
  readonly values: readonly unknown[];
  readonly counters: () => Readonly<Record<string, number>>;
  /** The transaction's bookmark, once we have committed it. */
  readonly bookmark: () => string | undefined;
}

export type Run = (statement: Statement) => Promise<Answer>;

/** Who wants a statement run. */
export interface Client {
  readonly settings: Settings;
  readonly context: Neo4jGraphQLContext;
  readonly suspects?: readonly Suspect[];
}

type Runner = Transaction | ManagedTransaction;

const TRANSIENT_TRIES = 12;
/** The first try may have been given a connection that died in the pool. */
const CONNECTION_TRIES = 2;

function prefix({ cypherQueryOptions = {} }: Neo4jGraphQLContext): string {
  const options = Object.entries(cypherQueryOptions).filter(
    ([key, value]) => key !== "addVersionPrefix" && value !== undefined,
  );
  const words = options.map(([key, value]) => ` ${key}=${String(value)}`);
  if (words.some((word) => !/^ \w+=[\w-]+$/.test(word)))
    throw new Error("Each of cypherQueryOptions must be one word.");
  return `CYPHER 5${words.join("")}\n`;
}

function transactionConfig({ settings: { limits }, context }: Client): { metadata: object; timeout?: number } {
  const metadata = { app: DEBUG_NAMESPACE, type: "user-transpiled", ...context.transactionMetadata };
  return Number.isFinite(limits.timeout) ? { metadata, timeout: limits.timeout } : { metadata };
}

export function executionContext({ settings, context }: Client): NonNullable<Neo4jGraphQLContext["executionContext"]> {
  const target = context.executionContext ?? settings.driver;
  if (target) return target;
  throw new Error(
    "A Neo4j driver instance must either be passed to Neo4jGraphQL on construction, or a driver, session or transaction passed as context.executionContext in each request.",
  );
}

export function openSession(
  driver: Driver,
  { settings, context }: Client,
  defaultAccessMode: SessionConfig["defaultAccessMode"],
): Session {
  sendWithoutDelay(driver);
  // The driver's own bookmark manager gives read-your-writes on a cluster, also across the user's `executeQuery` calls.
  return driver.session({
    bookmarkManager: driver.executeQueryBookmarkManager,
    ...settings.session,
    ...context.sessionConfig,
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

async function withSession<T>(
  target: Driver | Session,
  client: Client,
  mode: "READ" | "WRITE",
  work: (session: Session) => Promise<T>,
): Promise<T> {
  if (!("session" in target)) return inTurn(target, () => work(target));
  const session = openSession(target, client, mode);
  // Closing a session resets its connection, which ends the statement on the server.
  const close = (): Promise<void> => session.close().catch(() => undefined);
  const abort = (): void => void close();
  const { signal } = client.context;
  // Each root field listens, and Node warns of a leak at the eleventh.
  if (signal instanceof EventTarget) setMaxListeners(0, signal);
  signal?.addEventListener("abort", abort, { once: true });
  try {
    return await work(session);
  } finally {
    signal?.removeEventListener("abort", abort);
    await close();
  }
}

/** Runs statements, and keeps the last one so that its failure can be put into words. */
class Attempt {
  last: Statement | undefined;
  /** From here on a lost connection leaves it unknown whether the write was applied. */
  committing = false;
  bookmark: string | undefined;

  constructor(private readonly client: Client) {}

  async run(statement: Statement, send: (text: string, parameters: object) => Promise<QueryResult>): Promise<Answer> {
    const { context, suspects } = this.client;
    context.signal?.throwIfAborted();
    this.last = statement;
    const { text: body, parameters } = withPatternsChecked(statement, suspects);
    const text = prefix(context) + body;
    debug("%s\n%O", text, parameters);
    context.onStatement?.({ text, parameters });
    const { records, summary } = await send(text, parameters);
    // A statement that was ended may answer with no record and no error.
    context.signal?.throwIfAborted();
    return {
      values: [...(records[0]?.values() ?? [])],
      counters: () => summary.counters.updates(),
      bookmark: () => this.bookmark,
    };
  }

  on(runner: Runner): Run {
    return (statement) => this.run(statement, (text, parameters) => runner.run(text, parameters));
  }
}

async function attempting<T>(client: Client, retry: boolean, work: (attempt: Attempt) => Promise<T>): Promise<T> {
  for (let tries = 1; ; tries++) {
    const attempt = new Attempt(client);
    const deadline = performance.now() + client.settings.limits.timeout;
    try {
      return await work(attempt);
    } catch (error) {
      client.context.signal?.throwIfAborted();
      const allowed = isTransient(error)
        ? TRANSIENT_TRIES
        : isConnectionLost(error) && !attempt.committing
          ? CONNECTION_TRIES
          : 0;
      const overdue = performance.now() >= deadline;
      if (!retry || tries >= allowed)
        throw translate(error, { statement: attempt.last, suspects: client.suspects, overdue });
      await delay(Math.random() * Math.min(5 * 2 ** tries, 1000));
    }
  }
}

export function isTransaction(target: object): target is Runner {
  return !("session" in target) && !("beginTransaction" in target);
}

/** An auto-commit read is one round trip. It has no retry of its own, so that is ours. */
export function read(client: Client, statement: Statement): Promise<Answer> {
  const target = executionContext(client);
  if (isTransaction(target)) return attempting(client, false, (attempt) => attempt.on(target)(statement));
  return attempting(client, true, (attempt) =>
    withSession(target, client, "READ", (session) =>
      attempt.run(statement, (text, parameters) => session.run(text, parameters, transactionConfig(client))),
    ),
  );
}

/** Runs `work` in one transaction, or in the caller's. It is run again only when it is certain that nothing was applied. */
export function write<T>(client: Client, work: (run: Run, transaction: Runner) => Promise<T>): Promise<T> {
  const target = executionContext(client);
  if (isTransaction(target)) return attempting(client, false, (attempt) => work(attempt.on(target), target));
  return attempting(client, true, (attempt) =>
    withSession(target, client, "WRITE", async (session) => {
      const transaction = session.beginTransaction(transactionConfig(client));
      try {
        const result = await work(attempt.on(transaction), transaction);
        client.context.signal?.throwIfAborted();
        attempt.committing = true;
        await transaction.commit();
        attempt.bookmark = session.lastBookmarks()[0];
        return result;
      } catch (error) {
        await transaction.close().catch(() => undefined);
        throw error;
      }
    }),
  );
}
