// Prints the tables of docs/performance.md, which describes the flags. A whole run also redraws its chart.
import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { chart } from "./chart.mjs";
import { WORKLOADS } from "./workloads.mjs";

// graphql-js reads this as it loads, and is much slower without it. So the modules that load it come after.
process.env.NODE_ENV = "production";
const { default: neo4j } = await import("neo4j-driver");
const { execute } = await import("neo4j-subgraph-kit");
const { startNeo4j } = await import("../dist/launcher/start.js");
const [{ load }, { growth }, { hops }, { race, runner }, { served }, { SIDES }, { startup }] = await Promise.all(
  ["data", "growth", "hops", "measure", "served", "sides", "startup"].map((name) => import(`./${name}.mjs`)),
);

const text = { type: "string" };
const { values: flags } = parseArgs({
  options: { only: text, tables: text, seconds: { ...text, default: "4" }, loaded: text, baseline: text, chart: text },
});
const seconds = Number(flags.seconds);

/** The names that a flag lists, or all of them. */
function chosen(flag, all) {
  const names = flag?.split(",") ?? all;
  const unknown = names.find((name) => !all.includes(name));
  if (unknown === undefined) return names;
  console.error(`There is no "${unknown}". Choose from: ${all.join(", ")}.`);
  process.exit(2);
}
const workloads = chosen(flags.only, Object.keys(WORKLOADS)).map((name) => WORKLOADS[name]);
const tables = chosen(flags.tables ?? (flags.only && "served,in-process"), [
  "served",
  "in-process",
  "hops",
  "schema",
  "growth",
]);

const number = (value) => value.toLocaleString("en", { maximumSignificantDigits: 3 });
const times = (ratio) => `${ratio.toFixed(ratio < 2 ? 2 : ratio < 10 ? 1 : 0)}x`;
const row = (...cells) =>
  console.log(`| ${cells.map((cell) => (typeof cell === "number" ? number(cell) : cell)).join(" | ")} |`);
function table(...headings) {
  console.log();
  row(...headings);
  row("---", ...headings.slice(1).map(() => "--:"));
}
const leastOfRivals = (sides, figure) => Math.min(sides["5.12"][figure], sides["7.6"][figure]);

const source = fileURLToPath(new URL("../integration/support/PeerFunctions.java", import.meta.url));
const server = flags.loaded
  ? { uri: flags.loaded }
  : await startNeo4j({ plugins: { names: ["apoc"], javaSources: [source] }, onProgress: console.error });
// Each side has its own connections, because the kit sets an option on its sockets.
const drivers = [];
const connect = () => drivers[drivers.push(neo4j.driver(server.uri)) - 1];
const driver = connect();

async function servedTable() {
  const bars = [];
  table("Workload", "Kit", "5.12", "7.6", "Rival's CPU over ours");
  const options = { uri: server.uri, driver, warmUp: WORKLOADS.lookup, seconds };
  for await (const [{ title }, sides] of served({ ...options, workloads: workloads.filter((each) => each.served) })) {
    const ratio = leastOfRivals(sides, "cpu") / sides.kit.cpu;
    bars.push({ title, ratio });
    const cells = ["kit", "5.12", "7.6"].map((side) => `${number(sides[side].cpu)} (${number(sides[side].rate)}/s)`);
    row(title, ...cells, times(ratio));
  }
  return { heading: "Served: the better rival's CPU for a request over ours (log scale)", bars };
}

async function inProcessTable() {
  const runners = new Map([
    ["Kit", await runner("kit", connect())],
    ["Kit with `execute`", await runner("kit", connect(), { executor: execute })],
    ["5.12", await runner("5.12", connect())],
    ["7.6", await runner("7.6", connect())],
  ]);
  const from = flags.baseline && pathToFileURL(resolve(flags.baseline, "dist/index.js")).href;
  if (from) runners.set("Baseline", await runner("kit", connect(), { from }));
  const run = (workload, duration) => race(driver, workload, Object.fromEntries(runners), duration);
  // Node and the JVM compile the code that all requests share only after some thousands of calls.
  await run(WORKLOADS.lookup, seconds * 2);
  const bars = [];
  table("Workload", ...runners.keys(), "Rival's time over the kit's", "With `execute`");
  for (const workload of workloads) {
    const sides = await run(workload, seconds);
    const ratios = [sides.Kit, sides["Kit with `execute`"]].map(({ ms }) => leastOfRivals(sides, "ms") / ms);
    bars.push({ title: workload.title, ratio: ratios[0] });
    const cells = [...runners.keys()].map((side) => `${number(sides[side].ms)} (${number(sides[side].cpu)})`);
    row(workload.title, ...cells, ...ratios.map(times));
  }
  return { heading: "Under graphql-js: the faster rival's time over ours (log scale)", bars };
}

async function hopsTable() {
  table("Many steps", "Kit's request", "Kit's statement", "By hand", "Our statement's time over that");
  for await (const [title, request, statement, byHand] of hops(driver, seconds))
    row(title, request, statement, byHand, times(statement / byHand));
}

function schemaTable() {
  table("Subgraph schema for 100 types", "Time, ms", "Peak memory, MB");
  for (const side of Object.keys(SIDES)) {
    const { ms, megabytes } = startup(side, 100, 3);
    row(side === "kit" ? "Kit" : side, ms, megabytes);
  }
}

async function growthTable() {
  const rows = await growth(driver, await runner("kit", driver), seconds);
  table("Ten times as much", "Before, ms", "After, ms", "Time", "Memory");
  for (const [title, small, large] of rows)
    row(title, small.ms, large.ms, times(large.ms / small.ms), times(large.megabytes / small.megabytes));
}

try {
  if (!flags.loaded) await load(driver);
  const groups = [];
  if (tables.includes("served") && workloads.some((each) => each.served)) groups.push(await servedTable());
  if (tables.includes("in-process")) groups.push(await inProcessTable());
  if (tables.includes("hops")) await hopsTable();
  if (tables.includes("schema")) schemaTable();
  if (tables.includes("growth")) await growthTable();
  const isWhole = !flags.only && !flags.tables;
  const file = flags.chart ?? (isWhole && new URL("../docs/images/performance.svg", import.meta.url));
  if (file) writeFileSync(file, chart(groups));
} finally {
  await Promise.all(drivers.map((each) => each.close()));
  await server.stop?.();
}
