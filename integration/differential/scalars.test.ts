import { isDeepStrictEqual } from "node:util";
import { execute, parse, validate } from "graphql";
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { Neo4jGraphQL } from "../../src/index.js";
import { driver, seed } from "../support/database.js";
import { RIVALS } from "./rivals.js";
import { isListedDifference } from "./scalars/differences.js";
import { SAMPLES, describeValue } from "./scalars/samples.js";
import { usesOf, setUp } from "./scalars/uses.js";

const STORED = "MATCH (n) RETURN properties(n) AS node, [(n)-[r]->() | properties(r)] AS edges ORDER BY n.name";

/** What an operation answers and what it stores. The wording of a refusal is not compared. Nothing is committed. */
async function outcome(session, schema, { source, variableValues }) {
  const document = parse(source);
  if (validate(schema, document).length > 0) return "refused";
  const transaction = session.beginTransaction();
  try {
    const given = [];
    const contextValue = { executionContext: transaction, given };
    const { data, errors } = await execute({ schema, document, variableValues, contextValue });
    if (errors) return "refused";
    const { records } = source.startsWith("mutation") ? await transaction.run(STORED) : { records: [] };
    const stored = records.map((record) => describeValue(record.toObject()));
    return JSON.parse(JSON.stringify({ data, given: describeValue(given), stored }));
  } finally {
    await transaction.close();
  }
}

afterEach(() => void vi.unstubAllEnvs());

describe.for(RIVALS)("awkward values give what version %i gives", ([api, Rival]) => {
  test.for(Object.keys(SAMPLES))("%s", async (type) => {
    await seed();
    const { features, ...options } = { ...setUp(type), driver };
    const schemas = [
      await new Neo4jGraphQL({ ...options, api, features: { ...features, dateTimeAsText: api === 7 } }).getSchema(),
      await new Rival({ ...options, features }).getSchema(),
    ];
    const session = driver.session();
    onTestFinished(() => session.close());

    const uses = SAMPLES[type].flatMap((value) =>
      Object.entries(usesOf({ api, type, value })).map(([use, request]) => ({ value, use, request })),
    );
    const outcomesIn = async (zone, schema) => {
      vi.stubEnv("TZ", zone);
      const outcomes = [];
      for (const { request } of uses) outcomes.push(await outcome(session, schema, request));
      return outcomes;
    };
    // The rivals let the zone of the process into what they store. In any zone, we store what they store in UTC.
    const [ours, theirs] = [await outcomesIn("Asia/Kathmandu", schemas[0]), await outcomesIn("UTC", schemas[1])];

    const runs = uses.map(({ value, use }, index) => ({
      api,
      type,
      value,
      use,
      ours: ours[index],
      theirs: theirs[index],
    }));
    const agreed = runs.filter((run) => isDeepStrictEqual(run.ours, run.theirs));
    const mismatches = runs.filter((run) => !agreed.includes(run) && !isListedDifference(run));
    expect(mismatches).toEqual([]);
    expect(agreed.filter((run) => run.ours !== "refused").length).toBeGreaterThan(SAMPLES[type].length);
  });
});
