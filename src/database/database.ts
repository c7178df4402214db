import { setTimeout as delay } from "node:timers/promises";
import createDebug from "debug";
import type { Result } from "neo4j-driver";
import { DEBUG_NAMESPACE } from "../context/library.js";
import { joinSlices } from "../cypher/answer.js";
import type { Statement } from "../cypher/printer.js";
import { refusal } from "../errors.js";
import { untraced } from "../internals/untraced.js";
import { Deadline } from "../limits/deadline.js";
import type { Neo4jGraphQLContext } from "../options.js";
import { isConnectionLost, isTransient, translate } from "./failures.js";
import { receive } from "./records.js";
import { executionContext, isTransaction, withSession, type RunOptions, type Runner } from "./session.js";
import { published } from "./statement-channel.js";
import type {} from "./unchecked-inputs.js";

const debug = createDebug(`${DEBUG_NAMESPACE}:cypher`);

/** A statement's row, and what it changed. */
export interface Answer {
  readonly row: readonly unknown[];
  readonly counters: () => Readonly<Record<string, number>>;
  /** The transaction's bookmark, once we have committed it. */
  readonly bookmark: () => string | undefined;
}

export type Run = (statement: Statement) => Promise<Answer>;

const TRANSIENT_TRIES = 12;
/** The first try may have been given a connection that died in the pool. */
const CONNECTION_TRIES = 2;
/** Milliseconds past the deadline for a commit that had been sent before it. */
const COMMIT_GRACE = 1000;

function prefix({ cypherQueryOptions = {} }: Neo4jGraphQLContext): string {
  const options = Object.entries(cypherQueryOptions).filter(
    ([key, value]) => key !== "addVersionPrefix" && value !== undefined,
  );
  const words = options.map(([key, value]) => ` ${key}=${String(value)}`);
  if (words.some((word) => !/^ \w+=[\w-]+$/.test(word)))
    throw new Error("Each of cypherQueryOptions must be one word.");
  return `CYPHER 5${words.join("")}\n`;
}

function transactionConfig({ settings: { limits }, context, deadline }: RunOptions): {
  metadata: object;
  timeout?: number;
} {
  const metadata = { app: DEBUG_NAMESPACE, type: "user-transpiled", ...context.transactionMetadata };
  // Neo4j is told too, so that it ends the transaction even if we cannot reach it. It takes 0 for no timeout.
  const timeout = deadline?.isFinite ? Math.max(1, deadline.remaining) : limits.timeout;
  return Number.isFinite(timeout) ? { metadata, timeout } : { metadata };
}

/** Runs statements, and keeps the last one so that its failure can be put into words. */
class Attempt {
  last: Statement | undefined;
  /** From here on a lost connection leaves it unknown whether the write was applied. */
  committing = false;
  bookmark: string | undefined;

  readonly deadline: Deadline;

  constructor(private readonly options: RunOptions) {
    this.deadline = options.deadline ?? Deadline.NEVER;
  }

  /** Throws if nobody waits for the outcome any more. */
  throwIfAbandoned(): void {
    this.options.context.signal?.throwIfAborted();
    this.deadline.throwIfPassed();
  }

  /** Waits until the deadline. A commit that is under way cannot be taken back, so it is never said to have timed out. */
  readonly wait = async <T>(work: Promise<T>): Promise<T> => {
    try {
      return await this.deadline.race(work);
    } catch (error) {
      if (!this.committing) throw error;
      return new Deadline(COMMIT_GRACE, () => refusal("DATABASE_UNAVAILABLE", "The database is unavailable.")).race(
        work,
      );
    }
  };

  async run(statement: Statement, send: (text: string, parameters: object) => Result): Promise<Answer> {
    const { context, received } = this.options;
    this.throwIfAbandoned();
    this.last = statement;
    const { parameters } = statement;
    const text = prefix(context) + statement.text;
    debug("%s\n%O", text, parameters);
    context.onStatement?.({ text, parameters });
    const { records, summary } = await published({ ...statement, text, parameters }, () =>
      receive(
        untraced(() => send(text, parameters)),
        received,
      ),
    );
    // A statement that was ended may answer with no record and no error.
    context.signal?.throwIfAborted();
    return {
      row: joinSlices(
        statement,
        records.map((record) => record.get(0) as unknown[]),
      ),
      counters: () => summary.counters.updates(),
      bookmark: () => this.bookmark,
    };
  }

  on(runner: Runner): Run {
    return (statement) => this.run(statement, (text, parameters) => runner.run(text, parameters));
  }
}

async function attempting<T>(options: RunOptions, retry: boolean, work: (attempt: Attempt) => Promise<T>): Promise<T> {
  for (let tries = 1; ; tries++) {
    const attempt = new Attempt(options);
    const timesOutAt = performance.now() + Math.min(attempt.deadline.remaining - 1, options.settings.limits.timeout);
    try {
      return await work(attempt);
    } catch (error) {
      options.context.signal?.throwIfAborted();
      const allowed = isTransient(error)
        ? TRANSIENT_TRIES
        : isConnectionLost(error) && !attempt.committing
          ? CONNECTION_TRIES
          : 0;
      const overdue = performance.now() >= timesOutAt;
      if (!retry || tries >= allowed)
        throw translate(error, { statement: attempt.last, uncheckedInputs: options.uncheckedInputs, overdue });
      await attempt.deadline.race(delay(Math.random() * Math.min(5 * 2 ** tries, 1000)));
    }
  }
}

/** An auto-commit read is one round trip. It has no retry of its own, so that is ours. */
export function read(options: RunOptions, statement: Statement): Promise<Answer> {
  const target = executionContext(options);
  if (isTransaction(target)) return attempting(options, false, (attempt) => attempt.on(target)(statement));
  return attempting(options, true, (attempt) =>
    withSession(
      target,
      options,
      "READ",
      (session) =>
        attempt.run(statement, (text, parameters) => session.run(text, parameters, transactionConfig(options))),
      attempt.wait,
    ),
  );
}

/** Runs `work` in one transaction, or in the caller's. It is run again only when it is certain that nothing was applied. */
export function write<T>(options: RunOptions, work: (run: Run, transaction: Runner) => Promise<T>): Promise<T> {
  const target = executionContext(options);
  if (isTransaction(target)) return attempting(options, false, (attempt) => work(attempt.on(target), target));
  return attempting(options, true, (attempt) =>
    withSession(
      target,
      options,
      "WRITE",
      async (session) => {
        const transaction = session.beginTransaction(transactionConfig(options));
        try {
          const result = await work(attempt.on(transaction), transaction);
          attempt.throwIfAbandoned();
          attempt.committing = true;
          await transaction.commit();
          attempt.bookmark = session.lastBookmarks()[0];
          return result;
        } catch (error) {
          await transaction.close().catch(() => undefined);
          throw error;
        }
      },
      attempt.wait,
    ),
  );
}
