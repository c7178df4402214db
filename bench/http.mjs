import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { Agent, request } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { setTimeout as delay } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { composeServices } from "@apollo/composition";
import { parse } from "graphql";
import { freePort } from "../dist/launcher/free-port.js";
import { canonical, median, quantile } from "./measure.mjs";
import { SIDES, typeDefs } from "./sides.mjs";

const CONNECTIONS = 32;
const local = (path) => fileURLToPath(new URL(path, import.meta.url));
const agent = new Agent({ keepAlive: true });

function post(port, body) {
  return new Promise((resolve, reject) => {
    const options = {
      host: "127.0.0.1",
      port,
      path: "/graphql",
      method: "POST",
      agent,
      headers: { "content-type": "application/json" },
    };
    request(options, (response) => resolve(json(response)))
      .on("error", reject)
      .end(JSON.stringify(body));
  });
}

async function whenUp(port, query) {
  for (let tries = 0; ; tries++) {
    try {
      return await post(port, { query });
    } catch (error) {
      if (tries === 240) throw error;
      await delay(250);
    }
  }
}

/** One customer with ten orders and thirty products. */
function operation(side, customer) {
  const where = side === "7.6" ? "{ id: { eq: $id } }" : "{ id: $id }";
  const query = `query ($id: ID) { customers(where: ${where}) { name orders { number total products { name price } } } }`;
  return { query, variables: { id: `c${customer}` } };
}

/** Starts a side's subgraph and a gateway in front of it, each as a process, and gives the gateway's port. */
async function start(side, folder, run) {
  const [subgraph, gateway] = [await freePort(), await freePort()];
  const cli = local("../dist/cli/main.js");
  const write = (name, text) => (writeFileSync(join(folder, name), text), join(folder, name));
  if (side === "kit") {
    const resolvers = write(
      "resolvers.mjs",
      `export { resolvers as default } from "${new URL("sides.mjs", import.meta.url)}";`,
    );
    run(cli, "serve", write("schema.graphql", typeDefs(side, true)), "--resolvers", resolvers, "--port", subgraph);
  } else run(local("rival-server.mjs"), side, subgraph);

  const { sdl } = (await whenUp(subgraph, "{ _service { sdl } }")).data._service;
  const { supergraphSdl, errors } = composeServices([
    { name: "shop", url: `http://127.0.0.1:${subgraph}/graphql`, typeDefs: parse(sdl) },
  ]);
  assert.ifError(errors?.[0]);
  run(cli, "gateway", write(`supergraph-${side}.graphql`, supergraphSdl), "--port", gateway);
  await whenUp(gateway, "{ __typename }");
  return gateway;
}

async function burst({ side, port }, seconds) {
  const times = [];
  const end = performance.now() + seconds * 1000;
  const connection = async () => {
    for (let start; (start = performance.now()) < end; times.push(performance.now() - start))
      assert.ifError((await post(port, operation(side, times.length % 1000))).errors?.[0]?.message);
  };
  await Promise.all(Array.from({ length: CONNECTIONS }, connection));
  return { rate: (times.length / (performance.now() - end + seconds * 1000)) * 1000, times };
}

/** Requests a second and the 99th percentile, through a gateway. The sides take turns. */
export async function overHttp(uri, seconds) {
  const folder = mkdtempSync(join(tmpdir(), "subgraph-kit-bench-"));
  const children = [];
  const env = { ...process.env, NEO4J_URI: uri, JWT_SECRET: "unused", LOG_LEVEL: "error", NODE_ENV: "production" };
  const run = (...args) =>
    children.push(spawn(process.execPath, args, { env, stdio: ["ignore", "ignore", "inherit"] }));
  try {
    const sides = [];
    for (const side of Object.keys(SIDES)) sides.push({ side, port: await start(side, folder, run), bursts: [] });
    const answers = await Promise.all(
      sides.map(async ({ side, port }) => canonical(await post(port, operation(side, 7)))),
    );
    for (const answer of answers) assert.deepEqual(answer, answers[0]);

    for (const side of sides) await burst(side, seconds * 3);
    for (let round = 0; round < 3; round++) for (const side of sides) side.bursts.push(await burst(side, seconds));
    const summary = (bursts) => ({
      rate: median(bursts.map(({ rate }) => rate)),
      p99: quantile(
        bursts.flatMap(({ times }) => times),
        0.99,
      ),
    });
    return Object.fromEntries(sides.map(({ side, bursts }) => [side, summary(bursts)]));
  } finally {
    agent.destroy();
    for (const child of children) child.kill();
    rmSync(folder, { recursive: true });
  }
}
