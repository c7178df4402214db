import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { execute, parse, validate } from "graphql";
import { expect, onTestFinished, test } from "vitest";
import { Neo4jGraphQL } from "../../src/index.js";
import { driver, seed } from "../support/database.js";
import { rivalFailed } from "./reads/differences.js";
import { QueryWriter, canonical } from "./reads/operations.js";
import { LOAD, graphs, typeDefs } from "./reads/world.js";
import { RIVALS } from "./rivals.js";
import { ONLY, SEED, Tally, runCount } from "./runs.js";

const RUNS = runCount(200);
// Neo4j takes far longer to plan a statement than to run it, so each query meets several graphs and sets of values.
const [GRAPHS, VALUE_SETS] = RUNS > 2000 ? [5, 10] : [2, 5];

const answer = async (request) => JSON.parse(JSON.stringify(await execute(request)));

/** Runs a query on a graph once for each set of values. Nothing is committed. */
async function* outcomes(session, { schemas, document, graph, valueSets }) {
  const transaction = session.beginTransaction();
  try {
    await transaction.run(LOAD, graph);
    for (const variableValues of valueSets) {
      const run = (schema) =>
        answer({ schema, document, variableValues, contextValue: { executionContext: transaction } });
      const [ours, theirs] = [await run(schemas.ours), await run(schemas.theirs)];
      yield { ours, theirs, variableValues };
      // A statement that fails ends its transaction.
      if (!transaction.isOpen()) return;
    }
  } finally {
    await transaction.close();
  }
}

test.for(RIVALS)("random queries on random graphs give what version %i gives", { timeout: 0 }, async ([api, Rival]) => {
  await seed();
  const features = { filters: { String: { LT: true, GTE: true, MATCHES: true, CASE_INSENSITIVE: api === 7 } } };
  const options = { typeDefs: typeDefs(api), features, driver };
  const schemas = {
    ours: await new Neo4jGraphQL({ ...options, api }).getSchema(),
    theirs: await new Rival(options).getSchema(),
  };
  const session = driver.session();
  onTestFinished(() => session.close());
  const tally = new Tally(`reads under ${api}`);

  for (let shape = 0; ONLY ? shape <= Math.max(...ONLY) : tally.runs < RUNS; shape++) {
    if (ONLY && !ONLY.includes(shape)) continue;
    const shapeSeed = SEED * 100_003 + shape;
    const { source, variables } = new QueryWriter(schemas.theirs, api, shapeSeed).query();
    const document = parse(source);
    expect(validate(schemas.ours, document), source).toEqual([]);
    for (const [index, graph] of fc.sample(fc.noBias(graphs(api)), { seed: shapeSeed, numRuns: GRAPHS }).entries()) {
      const valueSets = fc.sample(variables, { seed: shapeSeed * GRAPHS + index, numRuns: VALUE_SETS });
      for await (const { ours, theirs, variableValues } of outcomes(session, { schemas, document, graph, valueSets })) {
        const [actual, expected] = [canonical(ours), canonical(theirs)];
        if (!ours.errors && rivalFailed(theirs)) tally.count(shape, "the rival fails");
        else if (ours.errors || !isDeepStrictEqual(actual, expected))
          tally.mismatch(shape, { operation: `${source} ${JSON.stringify(variableValues)}`, actual, expected });
        else tally.count(shape, /^\{"\w+":\[\]\}$/.test(JSON.stringify(ours.data)) ? "both find nothing" : "same data");
      }
    }
  }

  tally.report();
  if (!ONLY) expect(tally.verdicts["same data"]).toBeGreaterThan(RUNS / 2);
});
