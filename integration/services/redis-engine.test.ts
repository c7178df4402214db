import { spawn } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { setTimeout as delay } from "node:timers/promises";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { freePort } from "../../src/launcher/free-port.js";
import { RedisSubscriptionsEngine } from "../../src/index.js";
import { project } from "../../tests/support/cli.js";
import { build } from "../support/api.js";
import { seed } from "../support/database.js";
import { open } from "../support/subscriber.js";

const require = createRequire(import.meta.url);

/** Resolves once Redis logs `until`. */
async function startRedis(port, { flags = [], until = "Ready to accept" } = {}) {
  const server = spawn("redis-server", ["--bind", "127.0.0.1", "--port", String(port), "--save", "", ...flags]);
  const exited = once(server, "exit");
  const stop = () => (server.kill(), exited);
  onTestFinished(stop);
  await Promise.race([
    new Promise((resolve) => server.stdout.on("data", (text) => String(text).includes(until) && resolve())),
    exited.then(() => Promise.reject(new Error("redis-server did not start"))),
  ]);
  return stop;
}

async function replica(port, { api = 5, ...options } = {}) {
  const outages = [];
  const engine = new RedisSubscriptionsEngine({
    url: `redis://127.0.0.1:${port}`,
    onError: (error) => outages.push(error),
    ...options,
  });
  onTestFinished(() => engine.close());
  const typeDefs = "type Tea @node @subscription { name: String!, grams: BigInt, picked: DateTime, home: Point }";
  const { schema, data } = await build(typeDefs, { api, features: { subscriptions: engine } });
  const create = (input) =>
    data("mutation ($input: TeaCreateInput!) { createTeas(input: [$input]) { __typename } }", { input });
  return { schema, create, outages, engine };
}

describe.each(["redis", "redis-6"])("with the client %s", (client) => {
  // The engine loads whichever version is installed as "redis".
  beforeAll(() => {
    const [installed, wanted] = [require("redis"), require(client)];
    const module = require.cache[require.resolve("redis")];
    module.exports = wanted;
    return () => void (module.exports = installed);
  });

  test("a filter on another replica still sees the microseconds of a DateTime", async () => {
    await seed();
    const port = await freePort();
    await startRedis(port);
    const [writer, reader] = [await replica(port, { api: 7 }), await replica(port, { api: 7 })];
    const { next } = await open(
      reader.schema,
      'subscription { teaCreated(where: { picked: { gt: "2024-04-01T05:00:00.000500Z" } }) { createdTea { name picked } } }',
    );
    await writer.create({ name: "Early", picked: "2024-04-01T05:00:00.000400Z" });
    await writer.create({ name: "Late", picked: "2024-04-01T14:00:00.000600+09:00" });
    expect((await next()).value.data.teaCreated.createdTea).toEqual({
      name: "Late",
      picked: "2024-04-01T05:00:00.000Z",
    });
  });

  test("events cross replicas whole and in order, through a restart of Redis", async () => {
    await seed();
    const port = await freePort();
    const stop = await startRedis(port);
    const [writer, reader] = [await replica(port), await replica(port)];
    const { next } = await open(
      reader.schema,
      "subscription { teaCreated { createdTea { name grams picked home { longitude latitude } } } }",
    );
    const received = async () => (await next()).value.data.teaCreated.createdTea;
    const sencha = {
      name: "Sencha",
      grams: "9007199254740993",
      picked: "2024-04-01T05:00:00.000Z",
      home: { longitude: 135, latitude: 35 },
    };
    await writer.create(sencha);
    expect(await received()).toEqual(sencha);

    await stop();
    await expect.poll(() => writer.outages.length, { timeout: 30_000 }).toBeGreaterThan(0);
    await writer.create({ name: "During" });
    await startRedis(port);
    await writer.create({ name: "After" });
    expect([(await received()).name, (await received()).name]).toEqual(["During", "After"]);

    await writer.create({ name: "Last" });
    await writer.engine.close();
    expect((await received()).name).toBe("Last");
  });

  test("a replica starts while Redis is away, and says so", async () => {
    await seed();
    const port = await freePort();
    const { schema, create, outages } = await replica(port);
    expect(outages).toHaveLength(1);
    const { next } = await open(schema, "subscription { teaCreated { createdTea { name } } }");
    await create({ name: "Early" });
    // Version 6 of the client would by default drop a command that has waited for 5 seconds.
    await delay(5500);
    await startRedis(port);
    expect((await next()).value.data.teaCreated.createdTea.name).toBe("Early");
  });

  test("events wait, in order, while Redis loads its data", async () => {
    await seed();
    const port = await freePort();
    const folder = ["--dir", project().path];
    const stop = await startRedis(port, { flags: folder });
    const admin = () =>
      require("redis")
        .createClient({ url: `redis://127.0.0.1:${port}`, RESP: 2 })
        .connect();
    const filling = await admin();
    await filling.eval("for i = 1, 2000 do redis.call('SET', i, redis.sha1hex(i):rep(30)) end");
    await filling.sendCommand(["CONFIG", "SET", "rdbcompression", "no"]);
    await filling.sendCommand(["SAVE"]);
    filling.destroy();
    await stop();

    // A tenth of a second for each key, until the test lets it finish.
    const slowly = ["--key-load-delay", "100000", "--loading-process-events-interval-bytes", "1024"];
    await startRedis(port, { flags: [...folder, ...slowly], until: "Loading RDB" });
    const [writer, reader] = [await replica(port), await replica(port)];
    const { next } = await open(reader.schema, "subscription { teaCreated { createdTea { name } } }");
    const names = ["Assam", "Bancha", "Ceylon"];
    for (const name of names) await writer.create({ name });
    expect(writer.outages[0].message).toMatch(/^LOADING/);
    const hurrying = await admin();
    await hurrying.sendCommand(["CONFIG", "SET", "key-load-delay", "0"]);
    hurrying.destroy();
    for (const name of names) expect((await next()).value.data.teaCreated.createdTea.name).toBe(name);
  });

  test("no more than the backlog waits, and closing gives up on it", async () => {
    const { engine } = await replica(await freePort(), { backlog: 2 });
    const [first, second, third] = [1, 2, 3].map((id) => engine.publish({ id }).catch((error) => error));
    expect((await third).message).toBe("Too many events are waiting for Redis.");
    await engine.close();
    expect([await first, await second]).toEqual([expect.any(Error), expect.any(Error)]);
  });
});
