import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import neo4j from "neo4j-driver";
import { expect, onTestFinished, test } from "vitest";
import { startNeo4j } from "../../src/launcher/start.js";
import { build } from "../support/api.js";

const TYPES = `
  type Order { id: ID!  lines: [Line!]! @relationship(type: "HAS", direction: OUT) }
  type Line { order: ID! }`;
const WRITE = "mutation ($input: OrderCreateInput!) { createOrders(input: [$input]) { orders { id } } }";
const READ = "{ orders { id linesAggregate { count } } linesAggregate { count } }";
const UNAVAILABLE = "DATABASE_UNAVAILABLE The database is unavailable.";

test("a server that is killed under writes keeps each one that was acknowledged, and is used again", async () => {
  const dataDirectory = await mkdtemp(join(tmpdir(), "subgraph-kit-restart-"));
  let server = await startNeo4j({ dataDirectory, port: Number(process.env.TEST_SPARE_PORT) || undefined });
  const drivers = ["bolt", "neo4j"].map((scheme) => neo4j.driver(server.uri.replace("bolt", scheme)));
  onTestFinished(async () => {
    await Promise.all(drivers.map((driver) => driver.close()));
    await server.kill();
    await rm(dataDirectory, { recursive: true, force: true });
  });
  const apis = await Promise.all(drivers.map((driver) => build(TYPES, { driver })));

  const acknowledged = [];
  let sent = 0;
  const order = async (api) => {
    const id = `order-${sent++}`;
    const create = Array.from({ length: 5 }, () => ({ node: { order: id } }));
    const { errors } = await api.send(WRITE, { input: { id, lines: { create } } });
    if (!errors) acknowledged.push(id);
    return errors && `${errors[0].extensions?.code} ${errors[0].message}`;
  };
  let killed;
  const writeUntilRefused = async (api) => {
    for (;;) {
      const error = await order(api);
      if (error) return error;
      if (acknowledged.length >= 200) killed ??= server.kill();
    }
  };

  // Every caller has an answer while the server is still down: none waits for it to come back.
  const writers = apis.flatMap((api) => Array.from({ length: 8 }, () => writeUntilRefused(api)));
  expect(new Set(await Promise.all(writers))).toEqual(new Set([UNAVAILABLE]));
  await killed;
  for (const api of apis) expect([await api.error(READ), await order(api)]).toEqual([UNAVAILABLE, UNAVAILABLE]);

  server = await startNeo4j({ dataDirectory, port: Number(new URL(server.uri).port) });
  for (const api of apis) {
    expect(await order(api)).toBeUndefined();
    const { orders, linesAggregate } = await api.data(READ);
    const ids = orders.map(({ id }) => id);
    expect(acknowledged.length).toBeGreaterThan(200);
    expect(ids).toEqual(expect.arrayContaining(acknowledged));
    expect(new Set(ids).size).toBe(ids.length);
    expect(new Set(orders.map((each) => each.linesAggregate.count))).toEqual(new Set([5]));
    expect(linesAggregate.count).toBe(5 * orders.length);
  }
}, 400_000);
