import type { Driver, Transaction } from "neo4j-driver";
import { sessionFromEnvironment } from "../project/environment.js";

const TIMEOUT = 30_000;

/** How the page's own statements run: in read mode, where Neo4j refuses a write, and never committed. */
export async function inReadTransaction<T>(driver: Driver, work: (transaction: Transaction) => Promise<T>): Promise<T> {
  const session = driver.session({
    ...sessionFromEnvironment(),
    bookmarkManager: driver.executeQueryBookmarkManager,
    defaultAccessMode: "READ",
  });
  try {
    return await work(await session.beginTransaction({ timeout: TIMEOUT }));
  } finally {
    await session.close();
  }
}
