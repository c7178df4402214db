import { describe, expect, test } from "vitest";
import { Neo4jGraphQL, OGM } from "../../src/index.js";
import { build } from "../support/api.js";
import { cypher, driver, seed } from "../support/database.js";

const CREATE = { options: { create: true } };
const indexes = async () =>
  (await cypher("SHOW INDEXES YIELD name, type, labelsOrTypes, properties WHERE type = 'RANGE'"))
    .map(({ name, labelsOrTypes, properties }) => `${name}: ${labelsOrTypes}(${properties})`)
    .sort();

const THEATRE = `
  type Seat @node @unique(fields: ["row", "number"]) @mutation(operations: [CREATE, UPSERT]) {
    row: String! @alias(property: "列")
    number: Int!
    holder: String @index
    code: ID @index @unique
    guests: [Guest!]! @relationship(type: "BOOKED", direction: IN, properties: "Booking")
  }
  type Guest @node { name: String, seats: [Seat!]! @relationship(type: "BOOKED", direction: OUT, properties: "Booking") }
  type Booking @relationshipProperties { at: DateTime @index }`;

describe.for([5, 6, 7])("under api %i", (api) => {
  test("@index and a compound @unique are missed, created, and then found", async () => {
    await seed();
    const { library } = await build(THEATRE, { api, subgraph: "theatre" });
    await expect(library.assertIndexesAndConstraints()).rejects.toThrow(
      "Missing constraint for Seat.code\nMissing constraint for Seat.列, number\nMissing index for Seat.holder\nMissing index for BOOKED.at",
    );
    expect((await library.checkData()).map(({ kind, statement }) => [kind, typeof statement])).toEqual(
      Array(4).fill(["missing-index", "string"]),
    );
    await library.assertIndexesAndConstraints(CREATE);
    expect(await indexes()).toEqual([
      "BOOKED_at_index: BOOKED(at)",
      "Seat_code: Seat(code)",
      "Seat_holder_index: Seat(holder)",
      "Seat_row_number: Seat(列,number)",
    ]);
    await new OGM({ typeDefs: THEATRE, driver, api }).assertIndexesAndConstraints();
  });

  test("ten upserts of one seat at once leave one seat", async () => {
    await seed();
    const { library, data, error } = await build(THEATRE, { api });
    await library.assertIndexesAndConstraints(CREATE);
    const upsert = (where) => `mutation { upsertSeats(input: [{ where: ${where} }]) { seats { row number } } }`;
    await Promise.all(Array.from({ length: 10 }, () => data(upsert('{ row: "A", number: 2 }'))));
    expect(await cypher("MATCH (s:Seat) RETURN count(s) AS seats")).toEqual([{ seats: 1 }]);
    expect(await error(upsert('{ row: "A" }'))).toMatch(/^BAD_USER_INPUT/);
    const create = 'mutation { createSeats(input: [{ row: "A", number: 2 }]) { __typename } }';
    expect(await error(create)).toMatch(/^CONSTRAINT_VIOLATION/);
  });
});

test("a key that is also declared unique has one constraint, under the given name", async () => {
  await seed();
  const { library } = await build(
    'type Seat @key(fields: "number row") @unique(fields: ["row", "number"], constraintName: "place") { row: ID!, number: Int! }',
    { subgraph: true },
  );
  await library.assertIndexesAndConstraints(CREATE);
  expect(await indexes()).toEqual(["place: Seat(row,number)"]);
});

test("a plain index in the way of a key's constraint is named, and not dropped", async () => {
  await seed("CREATE INDEX `old one` FOR (n:Tea) ON (n.sku)");
  const { library } = await build('type Tea @key(fields: "sku") { sku: ID! }', { subgraph: true });
  await library.assertIndexesAndConstraints();
  const { message } = await library.assertIndexesAndConstraints(CREATE).catch((error) => error);
  expect(await indexes()).toEqual(["old one: Tea(sku)"]);
  await cypher(/DROP INDEX .*/.exec(message)[0]);
  await library.assertIndexesAndConstraints(CREATE);
  expect(await indexes()).toEqual(["Tea_sku: Tea(sku)"]);
});

test("a search index on another label does not count", async () => {
  await seed(
    "CREATE FULLTEXT INDEX words FOR (n:Coffee) ON EACH [n.name]",
    "CREATE VECTOR INDEX tastes FOR (n:Coffee) ON n.taste",
  );
  const { library } = await build(`type Tea
    @fulltext(indexes: [{ indexName: "words", fields: ["name"] }])
    @vector(indexes: [{ indexName: "tastes", embeddingProperty: "taste", queryName: "similar" }]) { name: String }`);
  await expect(library.assertIndexesAndConstraints(CREATE)).rejects.toThrow(
    /'words' on Node 'Tea' is on Coffee, and not on the label Tea\n.*'tastes' on Node 'Tea' is on Coffee/,
  );
});

test("a user's own @index is theirs", async () => {
  await seed();
  const { library, schema } = await build(
    "directive @index(weight: Int) on FIELD_DEFINITION | OBJECT  type Tea @index { name: String @index(weight: 2) }",
  );
  await library.assertIndexesAndConstraints(CREATE);
  expect(await indexes()).toEqual([]);
  expect(schema.getDirective("index").args).toHaveLength(1);
});

test.for([
  [
    'type A @unique(fields: ["a", "bb"]) { a: ID, b: ID }',
    'names "bb", which is no stored property of it. Did you mean "b"?',
  ],
  ['type A @unique(fields: ["a", "a"]) { a: ID }', "needs two or more different fields"],
  ["type A @unique { a: ID }", "needs two or more different fields"],
  ['type A { a: ID @unique(fields: ["a", "b"]), b: ID }', "takes no fields"],
  [
    'type A { a: ID }  type E @relationshipProperties @unique(fields: ["a", "b"]) { a: ID, b: ID }',
    "needs a node type",
  ],
  ['type A { a: ID, b: Int @index @cypher(statement: "RETURN 1") }', "@index on A.b needs a stored property"],
])("%s is refused", async ([typeDefs, message]) => {
  await expect(new Neo4jGraphQL({ typeDefs }).getSchema()).rejects.toThrow(message);
});
