import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, onTestFinished, test } from "vitest";
import { freePort } from "../../src/launcher/free-port.js";
import { RedisSubscriptionsEngine } from "../../src/index.js";
import { build } from "../support/api.js";
import { seed } from "../support/database.js";
import { open } from "../support/subscriber.js";

async function startRedis(port) {
  const server = spawn("redis-server", ["--bind", "127.0.0.1", "--port", String(port), "--save", ""]);
  const exited = once(server, "exit");
  const stop = () => (server.kill(), exited);
  onTestFinished(stop);
  await Promise.race([
    new Promise((resolve) => server.stdout.on("data", (text) => String(text).includes("Ready to accept") && resolve())),
    exited.then(() => Promise.reject(new Error("redis-server did not start"))),
  ]);
  return stop;
}

async function replica(port) {
  const outages = [];
  const engine = new RedisSubscriptionsEngine({
    url: `redis://127.0.0.1:${port}`,
    onError: (error) => outages.push(error),
  });
  onTestFinished(() => engine.close());
  const typeDefs = "type Tea { name: String!, grams: BigInt, picked: DateTime, home: Point }";
  const { schema, data } = await build(typeDefs, { features: { subscriptions: engine } });
  const create = (input) =>
    data("mutation ($input: TeaCreateInput!) { createTeas(input: [$input]) { __typename } }", { input });
  return { schema, create, outages, engine };
}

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
  await startRedis(port);
  expect((await next()).value.data.teaCreated.createdTea.name).toBe("Early");
});
