import fc from "fast-check";
import { execute, parse } from "graphql";
import { expect, onTestFinished, test } from "vitest";
import { Neo4jGraphQL } from "../../src/index.js";
import { driver, seed } from "../support/database.js";
import { RIVALS } from "./rivals.js";
import { ONLY, SEED, Tally, runCount } from "./runs.js";
import { areAlike, comparable, explain } from "./writes/differences.js";
import { canonical, load, store } from "./writes/graph.js";
import { CONSTRAINTS, chooser, choices, features, graphs, typeDefsFor } from "./writes/model.js";
import { mutations, withValues } from "./writes/mutations.js";
import { spell } from "./writes/spelling.js";

const RUNS = runCount(36);
// Neo4j takes far longer to plan a statement than to run it, so each shape meets many graphs and values.
const RUNS_PER_SHAPE = Math.ceil(Math.sqrt(RUNS) / 2);

/** An APOC error wraps its message, and writes a float as Java does. */
const messageOf = ({ message }) =>
  message.replace(/^Failed to invoke.*RuntimeException: /, "").replace(/(\d)\.0 to /, "$1 to ");

/** What an operation answers and leaves behind on a graph. Nothing is committed. */
async function outcome(session, graph, request, ordered) {
  const transaction = session.beginTransaction();
  try {
    const [, { data, errors }] = await Promise.all([
      store(transaction, graph),
      execute({ ...request, contextValue: { executionContext: transaction } }),
    ]);
    if (errors) return { error: messageOf(errors[0]) };
    const result = JSON.parse(JSON.stringify(data.result));
    const nodes = result.nodes?.map(({ related, ...node }) =>
      JSON.stringify([node, related.map(({ name }) => name).sort()]),
    );
    const after = await load(transaction);
    return { result: { ...result, nodes: ordered ? nodes : nodes?.sort() }, ...canonical(after), graph: after };
  } finally {
    await transaction.close();
  }
}

test.each(RIVALS)(
  "random mutations give the answer and the graph that version %i gives",
  { timeout: 180_000 + RUNS * 2000 },
  async (api, Rival) => {
    await seed(...(api === 7 ? [] : CONSTRAINTS));
    const options = { typeDefs: typeDefsFor(api), driver, features };
    const schemas = [await new Neo4jGraphQL({ ...options, api }).getSchema(), await new Rival(options).getSchema()];
    const session = driver.session();
    onTestFinished(() => session.close());
    const shapes = fc.sample(mutations(api), { seed: SEED, numRuns: Math.ceil(RUNS / RUNS_PER_SHAPE) });
    const tally = new Tally(`writes under ${api}`);

    for (const [index, shape] of shapes.entries()) {
      if (ONLY && !ONLY.includes(index)) continue;
      const document = parse(spell(shape, api).source);
      const samples = fc.sample(fc.tuple(graphs, choices(40)), {
        seed: SEED * 100_003 + index,
        numRuns: RUNS_PER_SHAPE,
      });
      for (const [graph, numbers] of samples) {
        const mutation = withValues(shape, chooser(numbers));
        const [runOurs, runTheirs] = schemas.map((schema) => (changes = {}) => {
          const { variableValues } = spell(changes.mutation ?? mutation, api);
          return outcome(
            session,
            changes.graph ?? graph,
            { schema, document, variableValues },
            shape.operation === "create",
          );
        });
        const [ours, theirs] = [await runOurs(), await runTheirs()];
        expect(theirs.error ?? "", "the generator's input is valid").not.toMatch(/^Variable "/);

        const agreed = areAlike(ours, theirs) && (ours.error ? "same error" : "same data and graph");
        const verdict = agreed || (await explain(api, { mutation, graph, ours, theirs, runOurs, runTheirs }));
        if (verdict) tally.count(index, verdict);
        else {
          const { source, variableValues } = spell(mutation, api);
          const operation = `${source} ${JSON.stringify(variableValues)}`;
          tally.mismatch(index, { operation, actual: comparable(ours), expected: comparable(theirs) });
        }
      }
    }

    tally.report();
    if (!ONLY) expect(tally.verdicts["same data and graph"]).toBeGreaterThan(RUNS / 3);
  },
);
