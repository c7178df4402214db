// Calls `features.beforeCommit`, and keeps apart the writes that it makes itself.
import { AsyncLocalStorage } from "node:async_hooks";
import type { RequestContext } from "../context/request.js";
import { EDGE_CHANGE, entriesTagged, type Journal } from "../cypher/journal.js";
import { executionContext, type Runner } from "../database/session.js";
import type { BeforeCommit } from "../options.js";
import { eventsOf } from "./events.js";

/** Hands the events of one write to the engine. */
export type Publication = () => Promise<void>;

interface HookCall {
  readonly hook: BeforeCommit;
  readonly transaction: Runner;
  /** Of the writes that the hook has made in that transaction. */
  readonly publications: Publication[];
  /** A timer that the hook has set keeps the store, and a write that it makes later is not the hook's. */
  isRunning: boolean;
}

/** The calls that the current code is part of. There are several where one library's hook writes through another. */
const calls = new AsyncLocalStorage<readonly HookCall[]>();

function runningCalls(): HookCall[] {
  return calls.getStore()?.filter(({ isRunning }) => isRunning) ?? [];
}

/** Calls the hook if the write has changed something. It gives what the hook's own writes will publish after the commit. */
export async function beforeCommit(
  request: RequestContext,
  transaction: Runner,
  { journal, timestamp }: { journal: Journal; timestamp: number },
): Promise<readonly Publication[]> {
  const hook = request.settings.features.beforeCommit;
  const outer = runningCalls();
  if (!hook || outer.some((call) => call.hook === hook)) return [];
  // The hook has events of its own, so that nothing it does to them reaches a subscriber.
  const events = eventsOf(journal, request, timestamp);
  if (events.length === 0 && entriesTagged(journal, EDGE_CHANGE).length === 0) return [];
  const call: HookCall = { hook, transaction, publications: [], isRunning: true };
  try {
    await calls.run([...outer, call], hook, events, request.viewWith({ executionContext: transaction }));
  } finally {
    call.isRunning = false;
  }
  return call.publications;
}

/** Publishes at once, unless a hook has made the write in a transaction that is yet to commit. */
export async function publishOrWait(request: RequestContext, publications: readonly Publication[]): Promise<void> {
  const call = runningCalls().find(({ transaction }) => transaction === executionContext(request));
  if (call) call.publications.push(...publications);
  else for (const publish of publications) await publish();
}
