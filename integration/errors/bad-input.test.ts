import { beforeAll, describe, expect, test } from "vitest";
import { build } from "../support/api.js";
import { cypher, seed } from "../support/database.js";

const TYPES = `
  type Buoy
    @fulltext(indexes: [{ indexName: "names", queryName: "named", fields: ["name"] }, { indexName: "absent", queryName: "lost", fields: ["name"] }])
    @vector(indexes: [{ indexName: "looks", queryName: "like", embeddingProperty: "look" }]) {
    code: String! @relayId @unique
    name: String
    laid: Date
    seen: DateTime
    checked: LocalDateTime
    lit: Time
    period: Duration
    serial: BigInt
    depth: Float
    place: Point
    grid: CartesianPoint
    near: [Buoy!]! @relationship(type: "NEAR", direction: OUT)
  }
  type Query {
    misspelt: Int @cypher(statement: "MATCH (secret:Hidden) RETRN secret", columnName: "secret")
    unbound: Int @cypher(statement: "MATCH (n:Hidden) RETURN secret AS x")
    divided(by: Int!): Int @cypher(statement: "RETURN 1 / $by AS x")
  }`;

let api;
beforeAll(async () => {
  await seed(
    "CREATE FULLTEXT INDEX names FOR (b:Buoy) ON EACH [b.name]",
    "CREATE VECTOR INDEX looks FOR (b:Buoy) ON b.look OPTIONS { indexConfig: { `vector.dimensions`: 2, `vector.similarity_function`: 'cosine' } }",
    "CALL db.awaitIndexes()",
  );
  api = await build(TYPES, { features: { filters: { String: { MATCHES: true } } } });
});

const literal = (value) => JSON.stringify(value).replace(/"(\w+)":/g, "$1:");
const create = (field) => `mutation { createBuoys(input: [{ code: "a" }, { code: "b", ${field}: # }]) { __typename } }`;
const where = (condition) => `{ buoys(where: { ${condition} }) { name } }`;

/** `#` stands for the value. A scalar is refused before the variable is used, so its place is then the variable. */
describe.each([
  [create("laid"), "Date", "2023-02-29", "input[1].laid", "$value"],
  [create("seen"), "DateTime", "2023-04-31T10:00:00Z", "input[1].seen", "$value"],
  [
    where(`OR: [{ name: "a" }, { seen_IN: ["2020-01-01", #] }]`),
    "DateTime",
    "2023-13-01",
    "where.OR[1].seen_IN[1]",
    "$value",
  ],
  [create("checked"), "LocalDateTime", "2023-02-30T10:00:00", "input[1].checked", "$value"],
  [create("lit"), "Time", "24:30:00", "input[1].lit", "$value"],
  [create("period"), "Duration", "P999999999999999Y", "input[1].period", "$value"],
  [create("serial"), "BigInt", "9223372036854775808", "input[1].serial", "$value"],
  [create("place"), "PointInput", { longitude: 0, latitude: 91 }, "input[1].place"],
  [where("place_LT: #"), "PointDistance", { point: { longitude: 0, latitude: -91 }, distance: 1 }, "where.place_LT"],
  ["{ buoys(options: { limit: # }) { name } }", "Int", -1, "options.limit"],
  ["{ buoys { near(options: { offset: # }) { name } } }", "Int", -1, "options.offset"],
  ["{ buoysConnection(first: #) { totalCount } }", "Int", -1, "first"],
  [`{ named(phrase: "a", limit: #) { score } }`, "Int", -1, "limit"],
  ["{ buoysConnection(after: #) { totalCount } }", "String", "forged", "after"],
  ["{ buoys { nearConnection(after: #) { totalCount } } }", "String", btoa("arrayconnection:-5"), "after"],
  ["{ node(id: #) { id } }", "ID!", "forged", "id"],
  ["{ node(id: #) { id } }", "ID!", btoa("Buoy:name:a"), "id"],
  [where("id: #"), "ID", btoa("Query:code:a"), "where.id"],
  [where(`code_MATCHES: "a", near_SOME: { name_MATCHES: # }`), "String", "(", "where.near_SOME.name_MATCHES"],
  ["mutation { deleteBuoys(where: { name_MATCHES: # }) { nodesDeleted } }", "String", "[z-a]", "where.name_MATCHES"],
  ["{ named(phrase: #) { score } }", "String!", "name:(", "phrase"],
  ["{ named(phrase: #) { score } }", "String!", "", "phrase"],
  ["{ buoys(fulltext: { names: { phrase: # } }) { name } }", "String!", "/[/", "fulltext.names.phrase"],
  ["{ like(vector: #) { totalCount } }", "[Float!]", [1, 2, 3], "vector"],
  ["{ like(vector: #) { totalCount } }", "[Float!]", [0, 0], "vector"],
])("%s with the %s %j", (source, type, value, place, variablePlace = place) => {
  const expectRefusal = async (answer, at) => {
    const { errors } = await answer;
    expect(errors).toMatchObject([
      { extensions: { code: "BAD_USER_INPUT" }, message: expect.stringContaining(`"${at}"`) },
    ]);
    expect(await cypher("MATCH (b:Buoy) RETURN b.code")).toEqual([]);
  };

  test("is refused as a literal", () => expectRefusal(api.send(source.replace("#", literal(value))), place));

  test("is refused as a variable", () => {
    const declared = source.replace(/^(mutation)?/, (kind) => `${kind || "query"} ($value: ${type})`);
    return expectRefusal(api.send(declared.replace("#", "$value"), { value }), variablePlace);
  });
});

test("a number too large for a coordinate is refused", async () => {
  expect(await api.error(create("grid").replace("#", "{ x: 1e999, y: 0 }"))).toBe(
    'BAD_USER_INPUT Invalid value at "input[1].grid": a coordinate must be finite.',
  );
});

test("a missing index is not blamed on the phrase", async () => {
  expect(await api.error(`{ lost(phrase: "a") { score } }`)).toMatch(
    /^Failed to invoke .* no such fulltext schema index/,
  );
});

describe("an error from the database", () => {
  test.each(["misspelt", "unbound"])("does not quote the statement of %s", async (field) => {
    expect(await api.error(`{ ${field} }`)).toBe(
      "The database could not run the statement (Neo.ClientError.Statement.SyntaxError).",
    );
  });

  test("keeps a message that is about a value", async () => {
    expect(await api.error("{ divided(by: 0) }")).toBe("/ by zero");
  });

  test("does not show a database's address or name", async () => {
    const context = { sessionConfig: { database: "elsewhere" } };
    expect(await api.error("{ buoys { name } }", undefined, context)).toBe(
      "DATABASE_UNAVAILABLE The database does not exist.",
    );
  });
});
