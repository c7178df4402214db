import { expect, test } from "vitest";
import { freePort } from "../../src/launcher/free-port.js";
import { dataFrom, launch, project } from "../../tests/support/cli.js";
import { seed, uri } from "../support/database.js";
import { socketTo } from "../support/sockets.js";

test("a write through one replica reaches a subscriber of another, also after Redis restarts", async () => {
  await seed();
  const folder = project({ "schema.graphql": "type Tea { name: String! }" });
  const port = String(await freePort());
  const startRedis = async () => {
    const redis = launch("redis-server", ["--bind", "127.0.0.1", "--port", port, "--save", ""], folder.path);
    await redis.printed(/Ready to accept connections/);
    return redis;
  };
  const redis = await startRedis();
  const env = { NEO4J_URI: uri, REDIS_URL: `redis://127.0.0.1:${port}`, PORT: "0" };
  const replicas = [1, 2].map(() =>
    folder.start(["serve", "schema.graphql", "--name", "teas", "--subscriptions"], env),
  );
  const [writer, reader] = await Promise.all(replicas.map((replica) => replica.address()));

  const next = await socketTo(reader).subscribe("subscription { teaCreated { createdTea { name } } }");
  const write = (name) => dataFrom(writer, `mutation { createTeas(input: [{ name: "${name}" }]) { __typename } }`);
  const received = async () => (await next()).data.teaCreated.createdTea.name;

  await write("before");
  expect(await received()).toBe("before");

  await redis.stop("SIGKILL");
  for (const replica of replicas) await replica.printed(/Redis cannot carry events/);
  await write("during");
  await startRedis();
  await write("after");
  expect([await received(), await received()]).toEqual(["during", "after"]);
});
