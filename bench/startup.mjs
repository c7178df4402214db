import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
// The two peers are the application's own, and are loaded before the clock starts.
import "graphql";
import "neo4j-driver";
import { LINK, SIDES } from "./sides.mjs";

const SCALARS = "id: ID!  a: String  b: String  c: Int  d: Float  e: Boolean  f: DateTime  g: BigInt";

function typeDefs(count) {
  const relationship = (from, step) =>
    `r${step}: [Kind${(from + step) % count}!]! @relationship(type: "R${step}", direction: OUT)`;
  const type = (index) =>
    `type Kind${index} @node @key(fields: "id") { ${SCALARS} ${[1, 2, 3].map((step) => relationship(index, step)).join(" ")} }`;
  return [LINK, ...Array.from({ length: count }, (_, index) => type(index))].join("\n");
}

async function build(side, count) {
  const { Neo4jGraphQL } = await import(SIDES[side]);
  return new Neo4jGraphQL({ typeDefs: typeDefs(count) }).getSubgraphSchema();
}

/** In a new process: the time from loading the library to having the subgraph's schema, and the peak memory. */
export function startup(side, count, times = 1) {
  const args = ["--max-old-space-size=8192", fileURLToPath(import.meta.url), side, count];
  const stdio = ["ignore", "pipe", side === "kit" ? "inherit" : "ignore"];
  const runs = Array.from({ length: times }, () => JSON.parse(execFileSync(process.execPath, args, { stdio })));
  return runs.sort((a, b) => a.ms - b.ms)[times >> 1];
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [side, count] = process.argv.slice(2);
  const start = performance.now();
  await build(side, Number(count));
  console.log(JSON.stringify({ ms: performance.now() - start, megabytes: process.resourceUsage().maxRSS / 1024 }));
}
