import neo4j5 from "neo4j-driver";
import neo4j6 from "neo4j-driver-6";
import { beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { readinessCheck } from "../../src/server/readiness.js";
import { build } from "../support/api.js";
import { boltProxy } from "../support/bolt-proxy.js";
import { cypher, seed } from "../support/database.js";

const TYPES = "type Tea { name: String! }";
const READ = '{ teas(where: { name: "Sencha" }) { name } }';
const SENCHA = { teas: [{ name: "Sencha" }] };
const create = (name) => `mutation { createTeas(input: [{ name: "${name}" }]) { __typename } }`;

beforeAll(() => seed("CREATE (:Tea {name: 'Sencha'})"));

/** A library whose driver has made a write, and so has a bookmark. */
async function afterWrite({ neo4j = neo4j5, scheme = "bolt" } = {}) {
  const proxy = await boltProxy();
  const driver = neo4j.driver(`${scheme}://${proxy.address}`);
  const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  onTestFinished(() => (warn.mockRestore(), driver.close()));
  const api = await build(TYPES, { driver });
  await api.data(create("First"));
  const manager = driver.executeQueryBookmarkManager;
  const bookmarks = async () => [...(await manager.getBookmarks())];
  return {
    ...api,
    driver,
    proxy,
    warn,
    bookmarks,
    /** Moves the bookmark twenty transactions ahead of the store, where a restore leaves it. */
    async restore() {
      const [bookmark] = await bookmarks();
      // PackStream: a list of the database's id, in 18 bytes, and a transaction's number, and then an empty list.
      const bytes = Buffer.from(bookmark.slice(3), "base64");
      const packed = bytes.subarray(19, -1);
      const number = packed.length === 1 ? packed[0] : packed.readIntBE(1, packed.length - 1);
      const later = Buffer.from([0xca, 0, 0, 0, 0, 0x90]);
      later.writeInt32BE(number + 20, 1);
      const ahead = `FB:${Buffer.concat([bytes.subarray(0, 19), later]).toString("base64")}`;
      await manager.updateBookmarks([bookmark], [ahead]);
      // Neo4j spins while it waits for a bookmark, for 30 seconds, which would slow the tests that follow.
      onTestFinished(async () => {
        for (let count = 0; count < 20; count++) await cypher("CREATE (:Filler)");
      });
      return ahead;
    },
  };
}

test("requests that wait for a bookmark ahead of the store are answered, and the server is not ready meanwhile", async () => {
  const api = await afterWrite({ neo4j: neo4j6, scheme: "neo4j" });
  const ahead = await api.restore();
  const isReady = readinessCheck(api.driver);
  const waiting = Promise.all([api.data(READ), api.data(create("Restored"))]);
  await expect(isReady()).rejects.toThrow("did not answer");
  expect((await waiting)[0]).toEqual(SENCHA);
  await isReady();
  expect(await api.bookmarks()).not.toContain(ahead);
  expect(api.warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining("ahead of the database"));

  // The first try of the write is still waiting in Neo4j. Once the store has caught up it runs, and must not commit.
  for (let count = 0; count < 20; count++) await cypher("CREATE (:Filler)");
  await vi.waitFor(() => expect(api.proxy.count("ROLLBACK")).toBe(1), { timeout: 60_000 });
  expect(await cypher("MATCH (t:Tea {name: 'Restored'}) RETURN t.name")).toHaveLength(1);
});

test("the bookmark is replaced even if every request times out first", async () => {
  const api = await afterWrite();
  const ahead = await api.restore();
  const hurried = await build(TYPES, { driver: api.driver, features: { limits: { timeout: 100 } } });
  expect(await hurried.error(READ)).toMatch(/^LIMIT_EXCEEDED/);
  await expect.poll(api.bookmarks, { timeout: 20_000 }).not.toContain(ahead);
});

test("after an outage, the bookmark is checked before requests take connections", async () => {
  const api = await afterWrite();
  api.proxy.stop();
  expect(await api.error(READ)).toMatch(/^DATABASE_UNAVAILABLE/);
  await api.restore();
  await api.proxy.restart();
  const results = await Promise.all([1, 2, 3].map(() => api.send(READ)));
  expect(results).toMatchObject(Array(3).fill({ data: SENCHA, statements: { length: 1 } }));
});

test("a reader that is behind is asked again, and the bookmarks stay", async () => {
  const api = await afterWrite();
  api.proxy.fail("RUN", "Neo.TransientError.Transaction.BookmarkTimeout");
  expect(await api.data(READ)).toEqual(SENCHA);
  expect(api.warn).not.toHaveBeenCalled();
});

test("a caller's bookmark that the database does not reach fails that request alone", async () => {
  const api = await afterWrite();
  const sessionConfig = { bookmarks: await api.bookmarks() };
  api.proxy.fail("RUN", "Neo.TransientError.Transaction.BookmarkTimeout");
  expect(await api.error(READ, undefined, { sessionConfig })).toMatch(/^DATABASE_UNAVAILABLE/);
  expect(await api.data(READ)).toEqual(SENCHA);
});
