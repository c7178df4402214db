import { setImmediate as nextTurn } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import type { ManagedTransaction, Transaction } from "neo4j-driver";
import type { EventEntry } from "../cypher/journal.js";
import { write } from "../database/database.js";
import { executionContext, isTransaction, type Client } from "../database/session.js";
import type { NodeType } from "../model/model.js";
import { nodeTypes } from "../model/navigate.js";
import type { Neo4jGraphQLSubscriptionsEngine, SubscriptionsEvent } from "../options.js";
import type { Caller } from "../plan/request.js";
import { labelsOf } from "../plan/route.js";
import { withPlainIntegers } from "../scalars/json.js";

type Properties = Record<string, unknown>;

/** Subscribers get a turn after this many events, so that one large write does not overflow those who keep up. */
const BURST = 100;

/** What each of our own transactions will publish once it has committed. */
const withheld = new WeakMap<object, (() => Promise<void>)[]>();

function plain(properties: Properties | null): Properties | undefined {
  return properties ? (withPlainIntegers(properties) as Properties) : undefined;
}

function fits(caller: Caller, type: NodeType, labels: readonly string[]): boolean {
  try {
    return labelsOf(caller, type).every(({ name }) => labels.includes(name));
  } catch {
    // Its label comes from a context value that this caller does not have.
    return false;
  }
}

function eventsIn(entry: EventEntry, caller: Caller, timestamp: number): SubscriptionsEvent[] {
  if (entry[1] === "create" || entry[1] === "update" || entry[1] === "delete") {
    const [, event, id, typename, old, current] = entry;
    return [
      { id, timestamp, event, typename, properties: { old: plain(old), new: plain(current) } } as SubscriptionsEvent,
    ];
  }
  const [, event, id, relationshipName, own, from, to, declared] = entry as Extract<
    EventEntry,
    { 5: readonly unknown[] }
  >;
  const properties = { from: plain(from[2]), to: plain(to[2]), relationship: plain(own) };
  const common = { id, timestamp, event, relationshipName, id_from: from[0], id_to: to[0], properties };
  // A relationship that went with a deleted node was not reached through any field, so each type that fits is told.
  const typesOf = (end: typeof from, index: number): string[] =>
    declared?.slice(index, index + 1) ??
    nodeTypes(caller.model).flatMap((type) => (fits(caller, type, end[1]) ? type.name : []));
  return typesOf(from, 0).flatMap((fromTypename) =>
    typesOf(to, 1).map((toTypename) => ({ ...common, fromTypename, toTypename }) as SubscriptionsEvent),
  );
}

/**
 * The entries that tell of a change. An update may leave a node as it was, and a write may reach a node or a
 * relationship along several paths, though it is only made or deleted once.
 */
function realChanges(entries: readonly EventEntry[]): EventEntry[] {
  const seen = new Set<string>();
  return entries.filter(([, event, id, , old, current]) =>
    event === "update" ? !isDeepStrictEqual(old, current) : seen.size < seen.add(`${event} ${id}`).size,
  );
}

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

export async function publish(entries: readonly EventEntry[], caller: Caller): Promise<void> {
  const { engine } = caller.settings;
  if (!engine) return;
  const timestamp = Date.now();
  const events = realChanges(entries).flatMap((entry) => eventsIn(entry, caller, timestamp));
  const later = withheld.get(executionContext(caller));
  if (later) later.push(() => send(engine, events));
  else await send(engine, events);
}

/** Runs `work` in one transaction, and publishes the events of its writes once that has committed. */
export async function transact<T>(
  client: Client,
  work: (transaction: Transaction | ManagedTransaction) => T | Promise<T>,
): Promise<T> {
  const target = executionContext(client);
  if (isTransaction(target) && withheld.has(target)) return work(target);
  const { result, sends } = await write(client, async (_run, transaction) => {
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
