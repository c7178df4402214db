import { once } from "node:events";

export interface Lifetime {
  /** Is aborted by Ctrl-C, SIGTERM or a closed terminal. */
  readonly signal: AbortSignal;
  /** What is registered last is stopped first. */
  readonly onStop: (stop: () => unknown) => void;
}

/** Runs `start`, waits to be told to stop, and stops what was started, also when the start fails half way. */
export async function untilStopped(start: (lifetime: Lifetime) => Promise<void>): Promise<void> {
  const controller = new AbortController();
  const { signal } = controller;
  const stopped = once(signal, "abort");
  // The handlers stay: under npm one Ctrl-C arrives twice, and the second must not cut the stopping short.
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(name, () => controller.abort());
  // npm passes a signal only to the shell that runs its script, and some shells die without passing it on.
  const parent = process.ppid;
  if (process.env.npm_lifecycle_event) setInterval(() => process.ppid === parent || controller.abort(), 250).unref();
  const stops: (() => unknown)[] = [];
  try {
    await start({ signal, onStop: (stop) => stops.unshift(stop) });
    await stopped;
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    for (const stop of stops) await Promise.resolve().then(stop).catch(console.error);
  }
}
