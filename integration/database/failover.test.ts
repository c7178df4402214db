import { channel } from "node:diagnostics_channel";
import neo4j5 from "neo4j-driver";
import neo4j6 from "neo4j-driver-6";
import { beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { build } from "../support/api.js";
import { boltProxy } from "../support/bolt-proxy.js";
import { cypher, seed } from "../support/database.js";

const TYPES = "type Tea { name: String! }";
const READ = '{ teas(where: { name: "Sencha" }) { name } }';
const SENCHA = { teas: [{ name: "Sencha" }] };
const CREATE = "mutation ($name: String!) { createTeas(input: [{ name: $name }]) { teas { name } } }";
const UNAVAILABLE = "DATABASE_UNAVAILABLE The database is unavailable.";

const NOT_A_LEADER = "Neo.ClientError.Cluster.NotALeader";
const DATABASE_UNAVAILABLE = "Neo.TransientError.General.DatabaseUnavailable";
const DEADLOCK = "Neo.TransientError.Transaction.DeadlockDetected";
const NO_THREADS = "Neo.TransientError.Request.NoThreadsAvailable";
const TOKEN_EXPIRED = "Neo.ClientError.Security.TokenExpired";

let teas = 0;
const newName = () => `Tea ${teas++}`;
const stored = async (name) => (await cypher("MATCH (t:Tea {name: $name}) RETURN 1", { name })).length;

beforeAll(() => seed("CREATE (:Tea {name: 'Sencha'})"));

describe.each([
  [5, "bolt", neo4j5],
  [5, "neo4j", neo4j5],
  [6, "bolt", neo4j6],
  [6, "neo4j", neo4j6],
])("driver %i on %s://", (_version, scheme, neo4j) => {
  async function behindProxy({ auth = undefined, ...options } = {}) {
    const proxy = await boltProxy();
    const driver = neo4j.driver(`${scheme}://${proxy.address}`, auth);
    const retries = [];
    const onRetry = (retry) => retries.push(retry);
    channel("neo4j-subgraph-kit:retry").subscribe(onRetry);
    onTestFinished(() => (channel("neo4j-subgraph-kit:retry").unsubscribe(onRetry), driver.close()));
    return { proxy, retries, ...(await build(TYPES, { driver, ...options })) };
  }

  test.each([
    ["BEGIN", NOT_A_LEADER],
    ["RUN", NOT_A_LEADER],
    ["RUN", "Neo.ClientError.General.ForbiddenOnReadOnlyDatabase"],
    ["BEGIN", DATABASE_UNAVAILABLE],
    ["BEGIN", NO_THREADS],
    ["BEGIN", "Neo.ClientError.Security.AuthorizationExpired"],
    ["RUN", "drop answer"],
    ["COMMIT", NOT_A_LEADER],
    ["COMMIT", DEADLOCK],
    ...(scheme === "neo4j" ? [["ROUTE", "no writer"]] : []),
  ])("a write is applied once when %s meets %s three times", async (request, fault) => {
    const { proxy, data, retries } = await behindProxy();
    const name = newName();
    proxy.fail(request, fault, 3);
    expect(await data(CREATE, { name }, { tenant: "north" })).toEqual({ createTeas: { teas: [{ name }] } });
    expect(await stored(name)).toBe(1);
    expect(retries).toMatchObject(Array(3).fill({ error: { name: "Neo4jError" }, context: { tenant: "north" } }));
  });

  test.each([
    ["RUN", DATABASE_UNAVAILABLE],
    ["RUN", NO_THREADS],
    ["RUN", "drop"],
    ...(scheme === "neo4j" ? [["ROUTE", DATABASE_UNAVAILABLE]] : []),
  ])("a read is answered when %s meets %s four times", async (request, fault) => {
    const { proxy, data, retries } = await behindProxy();
    proxy.fail(request, fault, 4);
    expect(await data(READ)).toEqual(SENCHA);
    expect(retries).not.toEqual([]);
  });

  test.each([
    ["drop answer", 1],
    ["drop", 0],
    ["Neo.TransientError.Cluster.ReplicationFailure", 0],
    [DATABASE_UNAVAILABLE, 0],
  ])("a commit that meets %s may have been applied, and is not repeated", async (fault, applied) => {
    const { proxy, error } = await behindProxy();
    const name = newName();
    proxy.fail("COMMIT", fault);
    expect(await error(CREATE, { name })).toBe(UNAVAILABLE);
    expect([proxy.count("COMMIT"), await stored(name)]).toEqual([1, applied]);
  });

  test("an expired token is replaced where the driver can get another", async () => {
    const tokenProvider = vi.fn(async () => ({ token: neo4j.auth.bearer(newName()) }));
    const renewing = await behindProxy({ auth: neo4j.authTokenManagers.bearer({ tokenProvider }) });
    renewing.proxy.fail("RUN", TOKEN_EXPIRED);
    expect(await renewing.data(READ)).toEqual(SENCHA);
    expect(tokenProvider).toHaveBeenCalledTimes(2);

    const fixed = await behindProxy({ auth: neo4j.auth.bearer("fixed") });
    fixed.proxy.fail("RUN", TOKEN_EXPIRED);
    expect(await fixed.error(READ)).toBe(UNAVAILABLE);
  });

  test("a statement that ran out of memory is not run again, though the driver calls that transient", async () => {
    const { proxy, error } = await behindProxy();
    proxy.fail("RUN", "Neo.TransientError.General.MemoryPoolOutOfMemoryError");
    expect(await error(READ)).toMatch(/^LIMIT_EXCEEDED/);
  });

  test("a server that refuses connections fails a request at once", async () => {
    const { proxy, data, error, retries } = await behindProxy();
    proxy.stop();
    expect(await error(READ)).toBe(UNAVAILABLE);
    expect(retries).toHaveLength(1);
    await proxy.restart();
    expect(await data(READ)).toEqual(SENCHA);
  });

  test("retries end at the deadline", async () => {
    const { proxy, error } = await behindProxy({ features: { limits: { timeout: 100 } } });
    proxy.fail("BEGIN", NOT_A_LEADER, Infinity);
    expect(await error(CREATE, { name: "Late" })).toBe('LIMIT_EXCEEDED The request exceeds the limit "timeout".');
  });

  test("retries end after 15 seconds", async () => {
    const { proxy, error, retries } = await behindProxy();
    const clock = vi.spyOn(performance, "now").mockImplementation(() => retries.length * 5000);
    onTestFinished(() => clock.mockRestore());
    proxy.fail("RUN", DATABASE_UNAVAILABLE, Infinity);
    expect(await error(READ)).toBe(UNAVAILABLE);
    expect(retries).toHaveLength(3);
  });

  test.each([DEADLOCK, "drop"])("library.transaction runs again after %s, however it learns of it", async (fault) => {
    const { proxy, library, send } = await behindProxy();
    const Tea = library.ogm().model("Tea");
    const writes = [
      (name, executionContext) => Tea.create({ input: [{ name }], context: { executionContext } }),
      // The error is in the result, and is not looked at.
      (name, executionContext) => send(CREATE, { name }, { executionContext }),
      (name, transaction) => transaction.run("CREATE (:Tea {name: $name})", { name }),
    ];
    for (const write of writes) {
      const name = newName();
      const work = vi.fn((transaction) => write(name, transaction));
      proxy.fail("RUN", fault);
      await library.transaction(work);
      expect([work.mock.calls.length, await stored(name)]).toEqual([2, 1]);
    }
  });

  test("library.transaction does not run again for the lost commit of a write outside it", async () => {
    const { proxy, library } = await behindProxy();
    const name = newName();
    proxy.fail("COMMIT", "drop answer");
    const Tea = library.ogm().model("Tea");
    await expect(library.transaction(() => Tea.create({ input: [{ name }] }))).rejects.toThrow("unavailable");
    expect(await stored(name)).toBe(1);
  });
});
