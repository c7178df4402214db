import { setImmediate as nextTurn } from "node:timers/promises";
import type { ManagedTransaction, Transaction } from "neo4j-driver";
import type { RequestContext } from "../context/request.js";
import { write } from "../database/database.js";
import { executionContext, isTransaction, type RunOptions } from "../database/session.js";
import type { Neo4jGraphQLSubscriptionsEngine, SubscriptionsEvent } from "../options.js";

/** Subscribers get a turn after this many events, so that one large write does not overflow those who keep up. */
export const BURST = 100;

/** What each of our own transactions will publish once it has committed. */
const withheld = new WeakMap<object, (() => Promise<void>)[]>();

/** The write has been committed, so an engine that is slow or fails can neither hold it up nor fail it. */
async function send(engine: Neo4jGraphQLSubscriptionsEngine, events: readonly SubscriptionsEvent[]): Promise<void> {
  let warned = false;
  const publish = async (event: SubscriptionsEvent): Promise<void> => {
    try {
      await engine.publish(event);
    } catch (error) {
      if (!warned) process.emitWarning(`The events of a write could not be published: ${String(error)}`);
      warned = true;
    }
  };
  for (const [index, event] of events.entries()) {
    if (index > 0 && index % BURST === 0) await nextTurn();
    void publish(event);
  }
}

/** Gives a write's events to the engine: at once, or in `library.transaction` when that has committed. */
export async function publish(events: readonly SubscriptionsEvent[], request: RequestContext): Promise<void> {
  const { engine } = request.settings;
  if (!engine || engine.followsDatabase) return;
  const later = withheld.get(executionContext(request));
  if (later) later.push(() => send(engine, events));
  else await send(engine, events);
}

/** Runs `work` in one transaction, and publishes the events of its writes once that has committed. */
export async function transact<T>(
  options: RunOptions,
  work: (transaction: Transaction | ManagedTransaction) => T | Promise<T>,
): Promise<T> {
  const target = executionContext(options);
  if (isTransaction(target) && withheld.has(target)) return work(target);
  const { result, sends } = await write(options, async (_run, transaction) => {
    const sends: (() => Promise<void>)[] = [];
    withheld.set(transaction, sends);
    try {
      return { result: await work(transaction), sends };
    } finally {
      withheld.delete(transaction);
    }
  });
  for (const each of sends) await each();
  return result;
}
