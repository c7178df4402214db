// Our executor against graphql-js. EXECUTOR_RUNS and EXECUTOR_SEED give more, or other, operations.
import fc from "fast-check";
import { execute as executeWithGraphQLJs, parse, validate } from "graphql";
import { expect, test } from "vitest";
import { execute } from "../../src/index.js";
import { build } from "../support/api.js";
import { driver } from "../support/database.js";
import { resolvers, seedMarket, typeDefs } from "./random-graph.js";
import { RandomOperations } from "./random-operations.js";

const RUNS = Number(process.env.EXECUTOR_RUNS ?? 150);
const SEED = Number(process.env.EXECUTOR_SEED ?? 1);
const [IN_A_FAMILY, ON_A_GRAPH] = [RUNS > 1000 ? 50 : 25, 2000];

function seededRandom(seed) {
  const numbers = fc.sample(fc.infiniteStream(fc.noBias(fc.nat(2 ** 30 - 1))), { seed, numRuns: 1 })[0];
  return () => numbers.next().value / 2 ** 30;
}

/** Passes each statement to Neo4j once, and then repeats its answer at once. Errors are in the order of arrival otherwise. */
function replaying() {
  const answers = new Map();
  const run = (text, parameters) => {
    const key = text + JSON.stringify(parameters);
    if (!answers.has(key)) answers.set(key, driver.executeQuery(text, parameters));
    return answers.get(key);
  };
  return { executionContext: { run }, settled: () => Promise.allSettled(answers.values()) };
}

test("random operations get the same bytes", { timeout: 180_000 + RUNS * 100 }, async () => {
  const random = seededRandom(SEED);
  const { schema } = await build(typeDefs, { resolvers, subgraph: true });
  const operations = new RandomOperations(schema, random);
  const seen = { clean: 0, withErrors: 0, nullData: 0 };
  let next;
  for (let run = 0; run < RUNS; run++) {
    if (run % ON_A_GRAPH === 0) await seedMarket(random);
    if (run % IN_A_FAMILY === 0) next = operations.family();
    const source = next();
    const document = parse(source);
    if (run % IN_A_FAMILY === 0) expect(validate(schema, document), source).toEqual([]);
    const { executionContext, settled } = replaying();
    const contextValue = { executionContext, jwt: random() < 0.7 ? { sub: "ada" } : undefined };
    const args = { schema, document, contextValue };
    await execute(args);
    await settled();
    const [ours, theirs] = [await execute(args), await executeWithGraphQLJs(args)];
    expect(JSON.stringify(ours), source).toBe(JSON.stringify(theirs));
    seen[!ours.data ? "nullData" : ours.errors ? "withErrors" : "clean"]++;
  }
  if (process.env.EXECUTOR_RUNS) console.log(seen);
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(0);
});
