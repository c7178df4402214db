// What `internals/connections.ts` does to the driver. These fail when its private parts have moved.
import { Socket } from "node:net";
import neo4j5 from "neo4j-driver";
import neo4j6 from "neo4j-driver-6";
import { afterEach, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { build } from "../support/api.js";
import { seed, uri } from "../support/database.js";

const TYPES = `
  type Shelf { jars: [Jar!]! @relationship(type: "HOLDS", direction: OUT) }
  type Jar { label: String  grams: Float }`;

beforeAll(() =>
  seed(`CREATE (shelf:Shelf) WITH shelf UNWIND range(0, 9999) AS i
    CREATE (shelf)-[:HOLDS]->(:Jar {label: 'зелёный 茶 ' + i, grams: i / 4.0})`),
);
afterEach(() => vi.restoreAllMocks());

describe.each([
  [5, neo4j5],
  [6, neo4j6],
])("with driver %i", (_, neo4j) => {
  /** A client whose one connection is open, and has been tuned. */
  async function connected() {
    const driver = neo4j.driver(uri, undefined, { maxConnectionPoolSize: 1 });
    onTestFinished(() => driver.close());
    await driver.verifyConnectivity();
    const api = await build(TYPES, { driver });
    await api.data("{ shelves { __typename } }");
    const [connection] = Object.values(driver._connectionProvider._openConnections);
    return { ...api, connection };
  }

  test("a socket is told to send at once", async () => {
    const setNoDelay = vi.spyOn(Socket.prototype, "setNoDelay");
    await connected();
    expect(setNoDelay).toHaveBeenCalledWith(true);
  });

  test("so is that of the caller's own transaction", async () => {
    const driver = neo4j.driver(uri);
    onTestFinished(() => driver.close());
    const executionContext = await driver.session().beginTransaction();
    const setNoDelay = vi.spyOn(Socket.prototype, "setNoDelay");
    await (await build(TYPES, { driver })).data("{ shelves { __typename } }", undefined, { executionContext });
    expect(setNoDelay).toHaveBeenCalledWith(true);
  });

  test("so is that of work outside a request", async () => {
    const driver = neo4j.driver(uri);
    onTestFinished(() => driver.close());
    await driver.verifyConnectivity();
    const { library } = await build(TYPES, { driver });
    const setNoDelay = vi.spyOn(Socket.prototype, "setNoDelay");
    await library.assertIndexesAndConstraints();
    expect(setNoDelay).toHaveBeenCalledWith(true);
  });

  test("a long statement is sent in one system call", async () => {
    const { data, connection } = await connected();
    const writes = ["_write", "_writev"].map((method) => vi.spyOn(connection._ch._conn, method));
    await data(`{ jars(where: { label: "${"x".repeat(10_000)}" }) { label } }`);
    expect(writes.flatMap(({ mock }) => mock.calls)).toHaveLength(1);
  });

  test("a long record is decoded from one buffer, and is whole", async () => {
    const { data, connection } = await connected();
    const unpack = vi.spyOn(connection._protocol._unpacker, "unpack");
    const { shelves } = await data("{ shelves { jars(options: { sort: [{ grams: ASC }] }) { label grams } } }");
    const messages = [...new Set(unpack.mock.calls.map(([message]) => message))];
    expect(messages.filter(({ length }) => length > 100_000).map(({ constructor }) => constructor.name)).toEqual([
      "ChannelBuffer",
    ]);
    const jars = Array.from({ length: 10_000 }, (_, i) => ({ label: `зелёный 茶 ${i}`, grams: i / 4 }));
    expect(shelves).toEqual([{ jars }]);
  });
});
