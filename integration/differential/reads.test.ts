import fc from "fast-check";
import { execute, parse, validate } from "graphql";
import { expect, test } from "vitest";
import { Neo4jGraphQL } from "../../src/index.js";
import { driver, seed } from "../support/database.js";
import { rivalFailed } from "./reads/differences.js";
import { QueryWriter, canonical } from "./reads/operations.js";
import { LOAD, graph, typeDefs } from "./reads/world.js";
import { RIVALS } from "./rivals.js";

const RUNS = Number(process.env.DIFFERENTIAL_RUNS || 120);
const SEED = Number(process.env.DIFFERENTIAL_SEED || 1);
const [GRAPHS, VALUE_SETS] = RUNS > 2000 ? [8, 10] : [2, 5];

test.for(RIVALS)("random queries on random graphs give what version %i gives", { timeout: 0 }, async ([api, Rival]) => {
  await seed();
  const features = { filters: { String: { LT: true, GTE: true, MATCHES: true, CASE_INSENSITIVE: api === 7 } } };
  const options = { typeDefs: typeDefs(api), features, driver };
  const [ours, theirs] = [
    await new Neo4jGraphQL({ ...options, api }).getSchema(),
    await new Rival(options).getSchema(),
  ];
  const tally = { compared: 0, withData: 0, rivalFailed: 0 };
  const session = driver.session();

  const compare = async (source, document, variableValues, executionContext) => {
    const run = async (schema) =>
      JSON.parse(
        JSON.stringify(await execute({ schema, document, variableValues, contextValue: { executionContext } })),
      );
    const mine = await run(ours);
    const where = `${source}\n${JSON.stringify(variableValues)}`;
    expect(mine.errors, where).toBeUndefined();
    const other = await run(theirs);
    if (rivalFailed(other)) return false;
    expect(canonical(mine.data), where).toEqual(canonical(other.data));
    tally.compared++;
    if (!/^\{"\w+":\[\]\}$/.test(JSON.stringify(mine.data))) tally.withData++;
    return true;
  };

  const property = fc.asyncProperty(
    fc.gen(),
    fc.array(graph, { minLength: GRAPHS, maxLength: GRAPHS }),
    fc.nat(),
    async (gen, graphs, valueSeed) => {
      const { source, variables } = new QueryWriter(theirs, api, gen).query();
      const document = parse(source);
      expect(validate(ours, document), source).toEqual([]);
      for (const [index, data] of graphs.entries()) {
        const transaction = await session.beginTransaction();
        try {
          await transaction.run(LOAD, data);
          for (const values of fc.sample(variables, { seed: valueSeed + index, numRuns: VALUE_SETS }))
            if (!(await compare(source, document, values, transaction))) return void tally.rivalFailed++;
        } finally {
          await transaction.close();
        }
      }
    },
  );
  const queries = Math.ceil(RUNS / GRAPHS / VALUE_SETS);
  await fc.assert(property, { seed: SEED, numRuns: queries, endOnFailure: true }).finally(() => session.close());

  console.log({ api, queries, ...tally });
  expect(tally.rivalFailed).toBeLessThan(queries / 4);
  expect(tally.withData).toBeGreaterThan(tally.compared / 2);
});
