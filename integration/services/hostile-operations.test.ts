import fc from "fast-check";
import { buildClientSchema, getIntrospectionQuery } from "graphql";
import { expect, test } from "vitest";
import { dataFrom, post, project } from "../../tests/support/cli.js";
import { cypher, seed, uri } from "../support/database.js";
import { hostileOperations } from "../support/hostile-operations.js";

const SEED = Number(process.env.HOSTILE_SEED ?? 1);
const RUNS = Number(process.env.HOSTILE_RUNS ?? 100);
const knows = `@relationship(type: "KNOWS", direction: OUT)`;
const folder = project({
  "people/schema/people.graphql": `
    interface Being { name: String  friends: [Being!]! @declareRelationship }
    type Cat implements Being { name: String  friends: [Being!]! ${knows} }
    type Person implements Being {
      name: String
      friends: [Being!]! ${knows}
      peers: [Person!]! ${knows}
      near: [Person!]! @cypher(statement: "MATCH (this)--(p:Person) RETURN p", columnName: "p")
    }`,
  "people/features.js": "module.exports = { keysetCursors: true }",
});
const GRAPH = [
  "UNWIND range(1, 30) AS i CREATE (:Person {name: 'p' + i})",
  "MATCH (a:Person), (b:Person) WHERE a <> b CREATE (a)-[:KNOWS]->(b)",
];
/** A refusal, or a mistake in an operation that was made at random. */
const EXPECTED = ["LIMIT_EXCEEDED", "BAD_USER_INPUT", "GRAPHQL_VALIDATION_FAILED"];

test("with a heap of 192 MB, each hostile operation is answered or refused", { timeout: 3_600_000 }, async () => {
  await seed(...GRAPH);
  const server = folder.start(["serve", "people", "--port", "0", "--timeout", "3000"], {
    NEO4J_URI: uri,
    NODE_OPTIONS: "--max-old-space-size=192",
  });
  const url = await server.address();
  const schema = buildClientSchema(await dataFrom(url, getIntrospectionQuery({ inputValueDeprecation: true })));
  const outcomes = new Set();

  const isSurvived = fc.asyncProperty(hostileOperations(schema), async ({ query, variables }) => {
    const { errors = [] } = await post(url, query, { variables });
    for (const { message, extensions } of errors) expect(EXPECTED, message).toContain(extensions.code);
    outcomes.add(errors[0]?.extensions.limit ?? errors[0]?.extensions.code ?? "answered");
    expect(await dataFrom(url, "{ __typename }")).toEqual({ __typename: "Query" });
    if (query.startsWith("mutation") && errors.length === 0) await seed(...GRAPH);
  });
  await fc.assert(isSurvived, { seed: SEED, numRuns: RUNS });

  expect([...outcomes]).toEqual(expect.arrayContaining(["answered", "depth", "fields", "values"]));
  expect(await cypher("RETURN true AS alive")).toEqual([{ alive: true }]);
});
