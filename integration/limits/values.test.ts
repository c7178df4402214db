import { offsetToCursor } from "graphql-relay";
import { beforeAll, describe, expect, test } from "vitest";
import { build } from "../support/api.js";
import { cypher, seed } from "../support/database.js";

const knows = `@relationship(type: "KNOWS", direction: OUT)`;
const TYPES = `
  interface Being { name: String }
  type Cat implements Being { name: String }
  type Person implements Being @key(fields: "name") @key(fields: "name age")
    @vector(indexes: [{ indexName: "faces", embeddingProperty: "face", queryName: "lookalikes" }]) {
    name: String
    age: Int
    story: String
    friends: [Person!]! ${knows}
    beings: [Being!]! ${knows}
    tags: [String!]! @cypher(statement: "RETURN ['a', 'b'] AS tags", columnName: "tags")
    reach: Int @customResolver(requires: "friends { friends { name } }")
  }`;
const limitedTo = (values) =>
  build(TYPES, {
    subgraph: true,
    resolvers: { Person: { reach: () => 1 } },
    features: { limits: { values }, keysetCursors: true },
  });
const exceeds = (values) => `LIMIT_EXCEEDED The request exceeds the limit "values" of ${values}.`;
const times = (count, item) => Array.from({ length: count }, (_, at) => item(at)).join(" ");
const friends = (levels) => `${"friends { ".repeat(levels)}name${" }".repeat(levels)}`;

let small, unlimited;
beforeAll(async () => {
  await seed(
    "UNWIND range(0, 9) AS i CREATE (:Person {name: 'p' + i, age: i, face: [1.0, i]})",
    "MATCH (a:Person), (b:Person) WHERE a <> b CREATE (a)-[:KNOWS]->(b)",
    "MATCH (p:Person {age: 0}) CREATE (p)-[:KNOWS]->(:Cat {name: 'Mog'}) SET p.story = reduce(s = '', i IN range(1, 3200) | s + 'x')",
    "CREATE VECTOR INDEX faces FOR (p:Person) ON p.face OPTIONS {indexConfig: {`vector.dimensions`: 2, `vector.similarity_function`: 'cosine'}}",
    "CALL db.awaitIndexes()",
  );
  [small, unlimited] = [await limitedTo(2000), await limitedTo(Infinity)];
});

describe("an answer past `values` is refused", () => {
  test.each([
    ["with nested lists", `{ people { ${friends(2)} } }`],
    ["long before it is built", `{ people { ${friends(10)} } }`],
    ["beneath a connection", `{ peopleConnection { totalCount edges { node { ${friends(3)} } } } }`],
    ["with aliases that share a fetch", `{ people { ${times(10, (at) => `f${at}: friends { name }`)} } }`],
    ["with aliases of a long text", `{ people(where: { age: 0 }) { ${times(30, (at) => `s${at}: story`)} } }`],
    ["with a long alias", `{ people { ${"a".repeat(10_000)}: name } }`],
    ["with root fields that each fit", `{ ${times(6, (at) => `p${at}: people { friends { name } }`)} }`],
    ["with required data", "{ people { reach } }"],
    [
      "with one entity many times",
      `{ _entities(representations: [${times(100, () => `{ __typename: "Person", name: "p1" }`)}]) { ... on Person { friends { name } } } }`,
    ],
  ])("%s", async (_, source) => {
    expect(await small.error(source)).toBe(exceeds(2000));
    expect(await small.data("{ peopleAggregate { count } }")).toEqual({ peopleAggregate: { count: 10 } });
  });

  test.each([friends(1), times(10, (at) => `f${at}: friends { name }`)])(
    "and its write is undone",
    async (selection) => {
      const source = `mutation { updatePeople(update: { story: "Never" }) { people { ${selection} } } }`;
      const values = selection === friends(1) ? 100 : 2000;
      expect(await (await limitedTo(values)).error(source)).toBe(exceeds(values));
      expect(await cypher("MATCH (p:Person {story: 'Never'}) RETURN p.name")).toEqual([]);
    },
  );
});

test.each([
  "{ people(where: { age_LT: 2 }) { tags friends(options: { sort: [{ age: DESC }], limit: 3 }) { tags friends { age } } } }",
  "{ beings { name ... on Person { beings { ... on Person { tags } } } } }",
  `{ _entities(representations: [{ __typename: "Person", name: "p1" }, { __typename: "Person", name: "no" }]) { ... on Person { ${friends(2)} } } }`,
])("whatever the limit, an answer is whole or refused: %s", async (source) => {
  const whole = await unlimited.data(source);
  const outcomes = new Set();
  const texts = new Set();
  for (const values of [1, 40, 150, 400, 1000, 2500, 10_000]) {
    const { data, errors, statements } = await (await limitedTo(values)).send(source);
    if (errors) expect(errors[0].extensions).toEqual({ code: "LIMIT_EXCEEDED", limit: "values" });
    else expect(data).toEqual(whole);
    outcomes.add(errors ? "refused" : "whole");
    texts.add(statements[0].text);
  }
  expect([...outcomes]).toEqual(["refused", "whole"]);
  expect(texts.size).toBe(1);
});

test("a vector search reaches 100,000 neighbours", async () => {
  const search =
    "query ($first: Int, $after: String) { lookalikes(vector: [1, 1], first: $first, after: $after) { edges { cursor } } }";
  expect((await small.data(search, { first: 2_000_000_000 })).lookalikes.edges).toHaveLength(10);
  const { errors, statements } = await small.send(search, { after: offsetToCursor(1_000_000_000) });
  expect([errors[0].extensions.code, statements]).toEqual(["LIMIT_EXCEEDED", []]);
});

test("repeated sort keys give the statement and the cursors of the first", async () => {
  const page =
    "query ($sort: [PersonSort], $after: String) { peopleConnection(first: 2, sort: $sort, after: $after) { edges { cursor node { age } } } }";
  const repeated = [{ age: "DESC" }, ...Array(6000).fill({ age: "ASC" })];
  const after = (await small.data(page, { sort: repeated })).peopleConnection.edges[1].cursor;
  const second = await small.send(page, { sort: repeated, after });
  expect(second.data.peopleConnection.edges.map(({ node }) => node.age)).toEqual([7, 6]);
  expect(second).toEqual(await small.send(page, { sort: [{ age: "DESC" }], after }));
});
