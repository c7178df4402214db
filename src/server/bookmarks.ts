// On a cluster, a bookmark makes a reader wait for a write. The gateway asks each subgraph that it sends a mutation to
// for its bookmarks, and hands them to the subgraphs that it calls next for the same request.
import type { Driver } from "neo4j-driver";
import { inSession } from "../project/connection.js";

export const BOOKMARKS = "x-neo4j-bookmarks";
export const WANT_BOOKMARKS = "x-want-neo4j-bookmarks";

/** More would risk a server's limit on the size of headers. */
const MOST_BOOKMARKS = 8;

export function parseBookmarks(header: unknown): string[] {
  return typeof header === "string" ? header.split(/\s*,\s*/).filter((each) => /^[\w:+/=-]+$/.test(each)) : [];
}

/** Bookmarks for every write of this process so far, those of a resolver's OGM and `driver.executeQuery` included. */
export async function latestBookmarks(driver: Driver): Promise<string[]> {
  const bookmarks = [...(await driver.executeQueryBookmarkManager.getBookmarks())];
  if (bookmarks.length <= MOST_BOOKMARKS) return bookmarks;
  // Concurrent writes leave one each. A transaction that has waited for them all gives one that stands for them.
  return inSession(driver, async (session) => {
    await session.run("RETURN 1");
    return session.lastBookmarks();
  });
}
