import neo4j from "neo4j-driver";
import { beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { Neo4jGraphQL } from "../../src/index.js";
import { build } from "../support/api.js";
import { cypher, driver, seed, uri } from "../support/database.js";

beforeEach(() => seed());

describe("checkNeo4jCompat", () => {
  const typeDefs = "type Tea { name: String }";

  test("accepts this server, by either driver, and needs one", async () => {
    await expect(new Neo4jGraphQL({ typeDefs, driver }).checkNeo4jCompat()).resolves.toBeUndefined();
    await expect(new Neo4jGraphQL({ typeDefs }).checkNeo4jCompat({ driver })).resolves.toBeUndefined();
    await expect(new Neo4jGraphQL({ typeDefs }).checkNeo4jCompat()).rejects.toThrow("neo4j-driver Driver missing");
  });

  test("asks the database that it is given", async () => {
    const check = new Neo4jGraphQL({ typeDefs, driver }).checkNeo4jCompat({ sessionConfig: { database: "elsewhere" } });
    await expect(check).rejects.toThrow(/elsewhere/);
  });
});

describe("assertIndexesAndConstraints", () => {
  const assert = (typeDefs, create = false) =>
    new Neo4jGraphQL({ typeDefs, driver }).assertIndexesAndConstraints({ options: { create } });
  const constraints = () => cypher("SHOW CONSTRAINTS YIELD name, labelsOrTypes, properties RETURN * ORDER BY name");
  const search = (fields) => `@fulltext(indexes: [{ indexName: "words", fields: ${JSON.stringify(fields)} }])`;

  test("lists all that is missing, makes it when asked, and is then content", async () => {
    const typeDefs = `type Tea @node(labels: ["Leaf", "$context.tenant"]) ${search(["note"])} {
      code: ID @unique(constraintName: "one code") @alias(property: "sku")  note: String }`;
    await expect(assert(typeDefs)).rejects.toThrow(
      "Missing constraint for Tea.sku\nMissing @fulltext index 'words' on Node 'Tea'",
    );
    await assert(typeDefs, true);
    await assert(typeDefs);
    expect(await constraints()).toEqual([{ name: "one code", labelsOrTypes: ["Leaf"], properties: ["sku"] }]);
  });

  test("gives each key a constraint, though none is demanded", async () => {
    const typeDefs = `type Tea @key(fields: "id") @key(fields: "estate year") { id: ID!  estate: String  year: Int }`;
    await assert(typeDefs);
    await assert(typeDefs, true);
    expect((await constraints()).map(({ properties }) => properties)).toEqual([["estate", "year"], ["id"]]);
  });

  test("says so when a constraint's name is taken by another", async () => {
    await cypher("CREATE CONSTRAINT Tea_code FOR (n:Other) REQUIRE n.code IS UNIQUE");
    await expect(assert("type Tea { code: ID @unique }", true)).rejects.toThrow("Missing constraint for Tea.code");
  });

  test("does not alter a full-text index, nor make a vector index", async () => {
    await cypher("CREATE FULLTEXT INDEX words FOR (n:Tea) ON EACH [n.name]");
    const vector = `@vector(indexes: [{ indexName: "tastes", queryName: "like", embeddingProperty: "taste" }])`;
    await expect(
      assert(`type Tea ${search(["name", "note"])} ${vector} { name: String  note: String }`, true),
    ).rejects.toThrow(
      "@fulltext index 'words' on Node 'Tea' already exists, but is missing field 'note'\nMissing @vector index 'tastes' on Node 'Tea'",
    );
  });
});

describe("where statements run", () => {
  const CREATE = `mutation { createTeas(input: [{ name: "a" }]) { __typename } }`;
  const COUNTS = "{ a: teasAggregate { count } b: teasAggregate { count } }";
  const counts = (count) => ({ a: { count }, b: { count } });

  test("the application's errors keep their stack traces, while a statement runs and after", async () => {
    const limits = [];
    const onStatement = () => {
      limits.push(Error.stackTraceLimit);
      queueMicrotask(() => limits.push(Error.stackTraceLimit));
    };
    const before = Error.stackTraceLimit;
    await (await build("type Tea { name: String }")).data("{ teas { name } }", undefined, { onStatement });
    expect([...limits, Error.stackTraceLimit]).toEqual([before, before, before]);
  });

  test("a session serves root fields in turn, and is left open", async () => {
    const api = await build("type Tea { name: String }");
    const executionContext = driver.session();
    onTestFinished(() => executionContext.close());
    await api.data(CREATE, undefined, { executionContext });
    expect(await api.data(COUNTS, undefined, { executionContext })).toEqual(counts(1));
  });

  test("a transaction is the caller's to end", async () => {
    const api = await build("type Tea { name: String }");
    const session = driver.session();
    const executionContext = await session.beginTransaction();
    await api.data(CREATE, undefined, { executionContext });
    expect(await api.data(COUNTS, undefined, { executionContext })).toEqual(counts(1));
    await session.close();
    expect(await api.data(COUNTS)).toEqual(counts(0));
  });

  test("a query option cannot carry Cypher", async () => {
    const api = await build("type Tea { name: String }");
    expect(await api.data(COUNTS, undefined, { cypherQueryOptions: { runtime: "slotted" } })).toEqual(counts(0));
    expect(await api.error(COUNTS, undefined, { cypherQueryOptions: { runtime: "slotted MATCH (n)" } })).toBe(
      "Each of cypherQueryOptions must be one word.",
    );
  });
});

test.each([{}, { disableLosslessIntegers: true }, { useBigInt: true }])(
  "a driver made with %j gives the same data",
  async (config) => {
    const own = neo4j.driver(uri, undefined, config);
    onTestFinished(() => own.close());
    const api = await build(
      `union Any = Tea | Pot
    type Pot { size: Int }
    type Tea @mutation(operations: [UPSERT]) { id: ID! @unique  grams: [Int!]  big: BigInt  at: DateTime  day: Date  time: Time  local: LocalDateTime  steep: Duration  from: Point }`,
      { driver: own },
    );
    const tea = {
      grams: [1, -2],
      big: "9007199254740991",
      at: "2030-05-17T09:30:00.250Z",
      day: "2030-05-17",
      time: "09:30:00.500000000-01:30",
      local: "2030-05-17T09:30:00",
      steep: "P1M2DT180.500000000S",
    };
    const selection = `${Object.keys(tea).join(" ")} from { latitude srid }`;
    const input = [{ where: { id: "7" }, onCreate: { ...tea, from: { longitude: 1, latitude: 2 } } }];
    const teas = [{ ...tea, from: { latitude: 2, srid: 4326 } }];
    const upsert = `mutation ($input: [TeaUpsertInput!]!) { upsertTeas(input: $input) { info { nodesCreated } teas { ${selection} } } }`;
    expect(await api.data(upsert, { input })).toEqual({ upsertTeas: { info: { nodesCreated: 1 }, teas } });
    expect(
      await api.data(`{ anies { ... on Tea { ${selection} } } teasAggregate { count big { max } }
      teasConnection(first: 0) { totalCount pageInfo { hasNextPage } } }`),
    ).toEqual({
      anies: teas,
      teasAggregate: { count: 1, big: { max: tea.big } },
      teasConnection: { totalCount: 1, pageInfo: { hasNextPage: true } },
    });
  },
);

test("a key on a global id constrains the field that the id is made from, and not the property that it shadows", async () => {
  await seed();
  const { library } = await build(
    `type Kiln @key(fields: "id") @key(fields: "id site") { id: ID @alias(property: "legacy")  code: String! @relayId  site: String }`,
  );
  await library.assertIndexesAndConstraints({ options: { create: true } });
  expect(await cypher("SHOW CONSTRAINTS YIELD properties RETURN properties ORDER BY size(properties)")).toEqual([
    { properties: ["code"] },
    { properties: ["code", "site"] },
  ]);
  await seed();
});
