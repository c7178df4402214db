import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { LINK, SIDES } from "./sides.mjs";

const SCALARS = "id: ID!  a: String  b: String  c: Int  d: Float  e: Boolean  f: DateTime  g: BigInt";

function typeDefs(count) {
  const relationship = (from, step) =>
    `r${step}: [Kind${(from + step) % count}!]! @relationship(type: "R${step}", direction: OUT)`;
  const type = (index) =>
    `type Kind${index} @node @key(fields: "id") { ${SCALARS} ${[1, 2, 3].map((step) => relationship(index, step)).join(" ")} }`;
  return [LINK, ...Array.from({ length: count }, (_, index) => type(index))].join("\n");
}

/** In a new process: the time from loading the library to having the subgraph's schema, and the peak memory. */
export function startup(side, count) {
  const args = ["--max-old-space-size=8192", fileURLToPath(import.meta.url), side, count];
  return JSON.parse(
    execFileSync(process.execPath, args, { stdio: ["ignore", "pipe", side === "kit" ? "inherit" : "ignore"] }),
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [side, count] = process.argv.slice(2);
  const start = performance.now();
  const { Neo4jGraphQL } = await import(SIDES[side]);
  await new Neo4jGraphQL({ typeDefs: typeDefs(Number(count)) }).getSubgraphSchema();
  console.log(JSON.stringify({ ms: performance.now() - start, megabytes: process.resourceUsage().maxRSS / 1024 }));
}
