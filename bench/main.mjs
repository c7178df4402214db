import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { chart } from "./chart.mjs";

// graphql-js reads this as it loads, and is much slower without it. So the modules that load it come after.
process.env.NODE_ENV = "production";
const { default: neo4j } = await import("neo4j-driver");
const { startNeo4j } = await import("../dist/launcher/start.js");
const [{ load }, { growth }, { overHttp }, { race, runners }, { SIDES }, { startup }, { WORKLOADS }] =
  await Promise.all(
    ["data", "growth", "http", "measure", "sides", "startup", "workloads"].map((name) => import(`./${name}.mjs`)),
  );

const { values: flags } = parseArgs({
  options: {
    only: { type: "string", default: "" },
    seconds: { type: "string", default: "4" },
    chart: { type: "string" },
    loaded: { type: "string" },
  },
});
const seconds = Number(flags.seconds);
const wanted = (title) => new RegExp(flags.only, "i").test(title);
const number = (value) => value.toLocaleString("en", { maximumSignificantDigits: 3 });
const row = (...cells) =>
  console.log(`| ${cells.map((cell) => (typeof cell === "number" ? number(cell) : cell)).join(" | ")} |`);
function table(...headings) {
  console.log();
  row(...headings);
  row("---", ...headings.slice(1).map(() => "--:"));
}

const results = [];
function report({ title, target }, times) {
  const ratio = Math.min(times["5.12"], times["7.6"]) / times.kit;
  results.push({ title, ratio, target });
  const goal = `${target === 1 ? "ahead" : `${target}x`}${ratio < target ? ", **missed**" : ""}`;
  row(title, times.kit, times["5.12"], times["7.6"], times.floor ?? "", `${number(ratio)}x`, goal);
}

const source = fileURLToPath(new URL("../integration/support/PeerFunctions.java", import.meta.url));
const server = flags.loaded
  ? { uri: flags.loaded }
  : await startNeo4j({ plugins: { names: ["apoc"], javaSources: [source] }, onProgress: console.error });
// Each side has its own connections, because the kit sets an option on its sockets. The floor shares the kit's.
const drivers = Object.fromEntries(Object.keys(SIDES).map((side) => [side, neo4j.driver(server.uri)]));
const driver = drivers.kit;
try {
  if (!flags.loaded) await load(driver);
  const makers = await runners(drivers, Object.keys(SIDES));
  // Node and the JVM compile the code that all requests share only after some thousands of calls.
  await race(driver, WORKLOADS[0], makers, seconds * 3);
  table("Workload", "Kit, ms", "5.12, ms", "7.6, ms", "Floor, ms", "Against the faster rival", "Target");
  for (const workload of WORKLOADS.filter(({ title }) => wanted(title)))
    report(workload, await race(driver, workload, makers, seconds));

  if (wanted("schema")) {
    const builds = [];
    for (const side of [...Object.keys(SIDES), "floor"]) builds.push([side, await startup(side, 100, 3)]);
    report(
      { title: "Subgraph schema for 100 types, in a new process", target: 8 },
      Object.fromEntries(builds.map(([side, { ms }]) => [side, ms])),
    );
    table("Subgraph schema for 100 types", "Peak memory, MB");
    for (const [side, { megabytes }] of builds.slice(0, -1)) row(side, megabytes);
  }
  if (wanted("http")) {
    table("Through a gateway, 32 connections", "Requests a second", "99th percentile, ms");
    for (const [side, { rate, p99 }] of Object.entries(await overHttp(server.uri, seconds))) row(side, rate, p99);
  }
  if (wanted("growth")) {
    table("Ten times as much", "Before, ms", "After, ms", "Time", "Memory");
    for (const [title, small, large] of await growth(driver, makers.kit, seconds))
      row(
        title,
        small.ms,
        large.ms,
        `${number(large.ms / small.ms)}x`,
        `${number(large.megabytes / small.megabytes)}x`,
      );
  }
  if (flags.chart) writeFileSync(flags.chart, chart(results));
} finally {
  await Promise.all(Object.values(drivers).map((each) => each.close()));
  await server.stop?.();
}
