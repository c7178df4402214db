// Runs a read or a transaction until it succeeds, or until `retry-policy.ts` gives up on it.
import { channel } from "node:diagnostics_channel";
import { setTimeout as delay } from "node:timers/promises";
import type { Driver, Session } from "neo4j-driver";
import { Attempt } from "./attempt.js";
import { BookmarkGuard } from "./bookmark-guard.js";
import { isConnectionLost } from "./failures.js";
import { Retries, isStaleBookmark } from "./retry-policy.js";
import { sessionConfigOf, type RunOptions } from "./session.js";

/** Is told `{ error, context }` before each further try. */
export const retryChannel = channel("neo4j-subgraph-kit:retry");

/** Settles as `work` does, or supersedes the attempt once the bookmarks that it is waiting for have been replaced. */
function watched<T>(guard: BookmarkGuard, options: RunOptions, attempt: Attempt, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const stopWatching = guard.watch(
      () => sessionConfigOf(options),
      () => {
        if (attempt.committing) return;
        attempt.isSuperseded = true;
        stopWatching();
        reject(new Error("The bookmarks were ahead of the database."));
      },
    );
    void work.then(resolve, reject).then(stopWatching);
  });
}

/** Whether the failure is for a bookmark that the caller gave, which no further try can mend. */
async function isCallersBookmark(error: unknown, options: RunOptions, guard?: BookmarkGuard): Promise<boolean> {
  if (!isStaleBookmark(error)) return false;
  const config = sessionConfigOf(options);
  return !(await guard?.check(config)) && Boolean(config.bookmarks?.length);
}

export async function withRetries<T>(
  options: RunOptions,
  target: Driver | Session,
  work: (attempt: Attempt) => Promise<T>,
): Promise<T> {
  const { context } = options;
  const guard = "session" in target ? BookmarkGuard.of(target) : undefined;
  let retries: Retries | undefined;
  for (;;) {
    const attempt = new Attempt(options);
    const { deadline } = attempt;
    if (guard?.hasSeenOutage && !retries) await deadline.race(guard.check(sessionConfigOf(options)));
    try {
      if (!guard) return await work(attempt);
      const result = await watched(guard, options, attempt, work(attempt));
      guard.hasSeenOutage = false;
      return result;
    } catch (error) {
      // Under a short timeout, no transaction waits long enough for the guard to notice it.
      if (deadline.remaining === 0) void guard?.check(sessionConfigOf(options));
      context.signal?.throwIfAborted();
      retries ??= new Retries();
      const pause = attempt.isSuperseded ? 0 : retries.pauseAfter(error, attempt);
      if (pause === undefined || (await deadline.race(isCallersBookmark(error, options, guard)))) {
        if (guard) guard.hasSeenOutage = isConnectionLost(error);
        throw attempt.translate(error);
      }
      await deadline.race(delay(pause));
      attempt.refund();
      retryChannel.publish({ error, context });
    }
  }
}
