import type { Statement } from "../cypher/printer.js";
import { untraced } from "../internals/untraced.js";
import { Attempt, type Answer, type Run } from "./attempt.js";
import { patienceFor } from "./retry-policy.js";
import { withRetries } from "./retrying.js";
import { executionContext, isTransaction, withSession, type RunOptions, type Runner } from "./session.js";
import { transactionConfig } from "./transaction-config.js";

export type { Answer, Run };

/**
 * The driver's error that ended a transaction, where it is worth another try. The code that joined the transaction is
 * given a translation, and may wrap or ignore that, so this is how the transaction's owner learns of it.
 */
const retryableFailures = new WeakMap<Runner, unknown>();

/** Makes a transaction fail, as a statement's error would. It is not ours to roll back, and must not commit half a write. */
async function spoil(transaction: Runner): Promise<void> {
  await transaction.run("RETURN date($text)", { text: "a mutation failed" }).then(undefined, () => undefined);
}

/** Runs `work` once, in a transaction that is not ours to commit or to repeat. */
async function join<T>(
  options: RunOptions,
  transaction: Runner,
  mode: "READ" | "WRITE",
  work: (run: Run) => Promise<T>,
): Promise<T> {
  const attempt = new Attempt(options);
  try {
    return await work(attempt.on(transaction));
  } catch (error) {
    if (mode === "WRITE" && attempt.hasStarted) await spoil(transaction);
    if (patienceFor(error) !== undefined) retryableFailures.set(transaction, error);
    options.context.signal?.throwIfAborted();
    throw attempt.translate(error);
  }
}

/** An auto-commit read is one round trip. It has no retry of its own, so that is ours. */
export function read(options: RunOptions, statement: Statement): Promise<Answer> {
  const target = executionContext(options);
  if (isTransaction(target)) return join(options, target, "READ", (run) => run(statement));
  return withRetries(options, target, (attempt) =>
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
  if (isTransaction(target)) return join(options, target, "WRITE", (run) => work(run, target));
  return withRetries(options, target, (attempt) =>
    withSession(
      target,
      options,
      "WRITE",
      async (session) => {
        const transaction = session.beginTransaction(transactionConfig(options));
        try {
          const result = await work(attempt.on(transaction), transaction);
          if (retryableFailures.has(transaction)) throw retryableFailures.get(transaction);
          attempt.throwIfAbandoned();
          attempt.committing = true;
          await untraced(() => transaction.commit());
          attempt.bookmark = session.lastBookmarks()[0];
          return result;
        } catch (error) {
          await transaction.close().catch(() => undefined);
          throw retryableFailures.get(transaction) ?? error;
        }
      },
      attempt.wait,
    ),
  );
}
