import { beforeEach, expect, test } from "vitest";
import { build } from "../support/api.js";
import { cypher, seed } from "../support/database.js";

const typeDefs = `
  type Post @node { n: Int!  rank: Int  code: ID  far: Float  at: DateTime  pin: Int @selectable(onRead: false)  tags: [Tag!]! @relationship(type: "HAS", direction: OUT)
    mixed: ID @cypher(statement: "RETURN this.code AS code") }
  type Tag @node { n: Int!  rank: Int }`;
const features = { keysetCursors: true };

beforeEach(() =>
  seed(`UNWIND range(1, 9) AS n
    CREATE (:Post {n: n, far: [1.0 / 0, -1.0 / 0, 0.5, null][n % 4], rank: CASE WHEN n % 4 > 0 THEN n % 3 END, code: CASE n % 3 WHEN 0 THEN n WHEN 1 THEN 'c' + n END,
      at: datetime({year: 2024, nanosecond: 100 - n, second: 0, minute: 0, hour: 0, day: 1, month: 1, timezone: 'Europe/Oslo'})})`),
);

/** Reads a connection two rows at a time, calling `between` after each page. */
async function walk(data, field, between = async () => {}) {
  const seen = [];
  for (let after = null, more = true; more; await between(seen)) {
    const result = await data(
      `query ($after: String) { ${field("first: 2, after: $after", "{ edges { cursor node { n } } pageInfo { hasNextPage endCursor } }")} }`,
      { after },
    );
    const { edges, pageInfo } = result.page ?? result.posts[0].page;
    expect(pageInfo.endCursor).toBe(edges.at(-1).cursor);
    expect(seen.length).toBeLessThan(100);
    seen.push(...edges.map(({ node }) => node.n));
    [after, more] = [pageInfo.endCursor, pageInfo.hasNextPage];
  }
  return seen;
}

test.for(["rank: ASC", "rank: DESC", "code: ASC", "code: DESC", "at: ASC", "far: ASC", "far: DESC", "mixed: DESC"])(
  "pages join up to the whole list, through ties, nulls and mixed types: %s",
  async (key) => {
    const { data } = await build(typeDefs, { features });
    const whole = await data(`{ posts(options: { sort: [{ ${key} }, { n: DESC }] }) { n } }`);
    const paged = await walk(
      data,
      (args, selection) => `page: postsConnection(${args}, sort: [{ ${key} }, { n: DESC }]) ${selection}`,
    );
    expect(paged).toEqual(whole.posts.map(({ n }) => n));
  },
);

test.for([5, 7])(
  "under version %i no row is repeated or skipped when rows before the cursor come and go",
  async (api) => {
    const { data } = await build(typeDefs, { features, api });
    const churn = (seen) =>
      cypher("MATCH (p:Post) WHERE p.n IN $seen DELETE p WITH count(*) AS gone CREATE (:Post {n: 0, rank: -1})", {
        seen,
      });
    const paged = await walk(
      data,
      (args, selection) => `page: postsConnection(${args}, sort: [{ rank: ASC }]) ${selection}`,
      churn,
    );
    expect(paged.toSorted()).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9]);
  },
);

test("a relationship's connection pages too, over parallel relationships and with no sort", async () => {
  await cypher(
    "MATCH (p:Post {n: 1}) UNWIND [1, 2] AS n CREATE (t:Tag {n: n}) WITH p, t UNWIND range(0, t.n) AS i CREATE (p)-[:HAS]->(t)",
  );
  const { data } = await build(typeDefs, { features });
  const paged = await walk(
    data,
    (args, selection) => `posts(where: { n: 1 }) { page: tagsConnection(${args}) ${selection} }`,
  );
  expect(paged.toSorted()).toEqual([1, 1, 2, 2, 2]);
});

test("a cursor of another order, a forged one, and a sort that a cursor would give away are refused", async () => {
  const { data, error } = await build(typeDefs, { features });
  const { postsConnection } = await data(
    "{ postsConnection(first: 1, sort: [{ n: ASC }]) { totalCount pageInfo { endCursor } } }",
  );
  expect(postsConnection.totalCount).toBe(9);
  for (const after of [postsConnection.pageInfo.endCursor, "bm9wZQ"])
    expect(
      await error("query ($after: String) { postsConnection(after: $after, sort: [{ n: DESC }]) { totalCount } }", {
        after,
      }),
    ).toMatch(/^BAD_USER_INPUT .*"after"/);
  expect(await error("{ postsConnection(sort: [{ pin: ASC }]) { totalCount } }")).toMatch(
    /^BAD_USER_INPUT .*cannot be read/,
  );
});

// There is an even number, so that each value ends a page in one of the two directions.
const ODD_VALUES = `[0.0 / 0.0, 0.0 / 0.0, 2, 2.0, 0.0, -0.0, 9007199254740993, 9007199254740992, null, true, false, 'b', 'a',
  date('2020-01-01'), date('+999999-01-01'), datetime('2020-01-01T00:00[Europe/Oslo]'), datetime('2020-01-01T00:00+01:00'),
  localdatetime('2020-01-01T00:00'), time('10:00+02:00'), localtime('10:00'), duration('P1M'), duration('P30D'), duration('PT-0.5S'),
  point({x: 1, y: 2}), point({x: 2, y: 1}), point({longitude: 1, latitude: 2, height: 3}), [1, 2], [1, 3]]`;

test.for([
  ["far: ASC", ["CREATE INDEX FOR (p:Post) ON (p.far)", "CALL db.awaitIndexes()"]],
  ["far: DESC", []],
])("pages get past NaN and values of every other type: %s %j", async ([key, index]) => {
  await seed(
    `WITH ${ODD_VALUES} AS odd UNWIND range(0, size(odd) - 1) AS n CREATE (:Post {n: n, far: odd[n]})`,
    ...index,
  );
  const { data } = await build(typeDefs, { features });
  const sort = `sort: [{ ${key} }, { n: DESC }]`;
  const whole = await data(`{ posts(options: { ${sort} }) { n } }`);
  const paged = await walk(data, (args, selection) => `page: postsConnection(${args}, ${sort}) ${selection}`);
  expect(paged).toEqual(whole.posts.map(({ n }) => n));
});

test("a cursor with a forged value of any kind is bad input", async () => {
  const { data, send } = await build(typeDefs, { features });
  const source =
    "query ($after: String) { postsConnection(first: 1, after: $after, sort: [{ at: ASC }]) { pageInfo { endCursor } } }";
  const { endCursor } = (await data(source)).postsConnection.pageInfo;
  const [signature, value, id] = JSON.parse(Buffer.from(endCursor, "base64url").toString());
  const noon = [2024, 1, 1, 12, 0, 0, 0];
  const forged = [
    ["Time", 1, 2, 3, 4, 999_999],
    ["Time", 1, 2, 3, 4],
    ["LocalTime", 1.5, 0, 0, 0],
    ["LocalTime", "1", 0, 0, 0],
    ["Date", 2023, 2, 29],
    ["Date", 1e12, 1, 1],
    ["Date", 2024, 1, 1, 1],
    ["LocalDateTime", ...noon.with(3, 24)],
    ["DateTime", ...noon, null, null],
    ["DateTime", ...noon, 0, "Mars/Olympus"],
    ["DateTime", ...noon, 3600, "Europe/oslo"],
    ["Duration", "9223372036854775807", "0", "0", "0"],
    ["Point", 1, 0, 0],
    ["Point", 4326, 0, 91],
    ["Point", 7203, 0, "1"],
    ["Integer", "9223372036854775808"],
    ["Float", {}],
    ["List", ["List"]],
    ["Bytes", 1],
    ["constructor"],
    { low: 1, high: 0 },
  ];
  for (const values of [...forged.map((each) => [each, id]), [value, 1], [value], [value, id, id]]) {
    const after = Buffer.from(JSON.stringify([signature, ...values])).toString("base64url");
    const { errors, statements } = await send(source, { after });
    expect([values, errors?.[0].extensions.code, statements]).toEqual([values, "BAD_USER_INPUT", []]);
  }

  // Only Neo4j can tell that this is no spelling of US/Eastern.
  const zoned = JSON.stringify([signature, ["DateTime", ...noon, 0, "Us/Eastern"], id]);
  const { errors } = await send(source, { after: Buffer.from(zoned).toString("base64url") });
  expect(errors[0].extensions.code).toBe("BAD_USER_INPUT");
});

test("pages follow a sort by a count of related nodes", async () => {
  await cypher("MATCH (p:Post) WHERE p.n < 5 UNWIND range(0, p.n % 2) AS i CREATE (p)-[:HAS]->(:Tag {n: i})");
  const { data } = await build(typeDefs, { features: { ...features, relationshipSorting: true } });
  const sort = "sort: [{ tags: { count: DESC } }, { n: ASC }]";
  const paged = await walk(data, (args, selection) => `page: postsConnection(${args}, ${sort}) ${selection}`);
  expect(paged).toEqual([1, 3, 2, 4, 5, 6, 7, 8, 9]);
});
