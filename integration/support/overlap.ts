import { expect, vi } from "vitest";
import { cypher } from "./database.js";

/** Starts `second` while `first` is uncommitted, commits once it waits for a lock, and gives its result. */
export async function overlap(api, first, second, context = {}) {
  let waiting;
  await api.library.transaction(async (executionContext) => {
    await api.data(first, undefined, { ...context, executionContext });
    waiting = api.send(second, undefined, context);
    const blocked = "SHOW TRANSACTIONS YIELD status WHERE status STARTS WITH 'Blocked' RETURN status";
    await vi.waitFor(async () => expect(await cypher(blocked)).not.toEqual([]), { timeout: 120_000, interval: 20 });
  });
  return waiting;
}
