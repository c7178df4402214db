import { setTimeout as delay } from "node:timers/promises";
import type { Driver } from "neo4j-driver";
import { ping } from "../database/ping.js";
import { sessionFromEnvironment } from "../project/environment.js";

/** Gives a check that rejects unless a read is answered in 2 seconds. */
export function readinessCheck(driver: Driver): () => Promise<void> {
  // A late read is left to its retries, which may mend what is wrong, and the probes that follow wait for the same one.
  let running: Promise<boolean> | undefined;
  return async () => {
    running ??= ping(driver, sessionFromEnvironment())
      .then(() => true)
      .finally(() => (running = undefined));
    if (!(await Promise.race([running, delay(2000, false)]))) throw new Error("Neo4j did not answer in 2 seconds.");
  };
}
