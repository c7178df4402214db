// `subgraph-kit serve` against each rival on Apollo Server, each in a process of its own.
import assert from "node:assert/strict";
import { fork } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { Agent, request } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { freePort } from "../dist/launcher/free-port.js";
import { assertSameData, cpuTime, median, shuffled, warmUpFactor } from "./measure.mjs";
import { SIDES, requestOf, typeDefs } from "./sides.mjs";

const CONNECTIONS = 16;
const ROUNDS = 3;
/** V8 compiles a function once it has been called often enough, and that CPU would be counted as the requests'. */
const WARM_UP_REQUESTS = 10_000;
const local = (path) => new URL(path, import.meta.url);

/** The body is not parsed, so that the client takes little from the machine. */
function post({ port, agent }, body) {
  return new Promise((resolve, reject) => {
    const headers = { "content-type": "application/json" };
    request({ host: "127.0.0.1", port, path: "/graphql", method: "POST", agent, headers }, (response) => {
      const chunks = [];
      response.on("data", (chunk) => chunks.push(chunk)).on("end", () => resolve(Buffer.concat(chunks)));
    })
      .on("error", reject)
      .end(body);
  });
}

async function whenUp(server) {
  for (let tries = 0; ; tries++) {
    try {
      return await post(server, JSON.stringify({ query: "{ __typename }" }));
    } catch (error) {
      if (tries === 240) throw error;
      await delay(250);
    }
  }
}

function commandOf(side, port, folder) {
  if (side !== "kit") return [local("rival-server.mjs"), [side, port]];
  const write = (name, text) => (writeFileSync(join(folder, name), text), join(folder, name));
  const schema = write("schema.graphql", typeDefs(side, true));
  const resolvers = write("resolvers.mjs", `export { resolvers as default } from "${local("sides.mjs")}";`);
  return [local("../dist/cli/main.js"), ["serve", schema, "--resolvers", resolvers, "--port", port]];
}

async function cpuOf({ child }) {
  child.send("cpu");
  const [usage] = await once(child, "message");
  return cpuTime(usage);
}

async function burst(server, workload, seconds) {
  const body = JSON.stringify(requestOf(server.side, workload));
  const [before, start] = [await cpuOf(server), performance.now()];
  let count = 0;
  const connection = async () => {
    for (; performance.now() < start + seconds * 1000; count++) {
      const answer = await post(server, body);
      if (answer.toString("utf8", 0, 7) !== '{"data"') assert.fail(String(answer));
    }
  };
  await Promise.all(Array.from({ length: CONNECTIONS }, connection));
  return { rate: (count / (performance.now() - start)) * 1000, cpu: ((await cpuOf(server)) - before) / count };
}

/** Sends a workload until its code has been compiled, or the time is up. */
async function warm(server, workload, seconds) {
  for (let sent = 0, left = seconds; sent < WARM_UP_REQUESTS && left > 0; left--)
    sent += (await burst(server, workload, 1)).rate;
}

async function measure(servers, driver, workload, seconds) {
  const undo = () => workload.undo && driver.executeQuery(workload.undo);
  const answers = [];
  for (const server of servers) {
    answers.push(JSON.parse(await post(server, JSON.stringify(requestOf(server.side, workload)))));
    await undo();
  }
  assertSameData(workload, answers);

  const bursts = new Map(servers.map((server) => [server, []]));
  // A slow workload calls its functions many times in each request, and needs less time.
  for (const server of shuffled(servers)) {
    const { rate } = await burst(server, workload, seconds / 4);
    await warm(server, workload, rate > 100 || workload.waits ? seconds * 1.5 * warmUpFactor(workload) : seconds / 4);
    await undo();
  }
  for (let round = 0; round < ROUNDS; round++) {
    for (const server of shuffled(servers)) {
      bursts.get(server).push(await burst(server, workload, seconds / 4));
      await undo();
    }
  }
  const summary = (all) => ({ rate: median(all.map(({ rate }) => rate)), cpu: median(all.map(({ cpu }) => cpu)) });
  return Object.fromEntries([...bursts].map(([{ side }, all]) => [side, summary(all)]));
}

/** Yields each workload with, for each side, its requests a second and the server's milliseconds of CPU for a request. */
export async function* served({ uri, driver, workloads, warmUp, seconds }) {
  const folder = mkdtempSync(join(tmpdir(), "subgraph-kit-bench-"));
  const env = { ...process.env, NEO4J_URI: uri, JWT_SECRET: "unused", LOG_LEVEL: "error", NODE_ENV: "production" };
  const options = {
    env,
    stdio: ["ignore", "ignore", "inherit", "ipc"],
    execArgv: [`--import=${local("report-cpu.mjs")}`],
  };
  const servers = [];
  try {
    for (const side of Object.keys(SIDES)) {
      const port = await freePort();
      // Apollo Server drops a connection after five idle seconds, and the agent must do so first.
      const agent = new Agent({ keepAlive: true, timeout: 3000 });
      servers.push({ side, port, agent, child: fork(...commandOf(side, port, folder), options) });
      await whenUp(servers.at(-1));
    }
    for (const server of servers) await warm(server, warmUp, seconds * 3);
    for (const workload of workloads) yield [workload, await measure(servers, driver, workload, seconds)];
  } finally {
    for (const { agent, child } of servers) {
      agent.destroy();
      child.kill();
    }
    rmSync(folder, { recursive: true });
  }
}
