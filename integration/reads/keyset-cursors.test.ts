import { beforeEach, expect, test } from "vitest";
import { build } from "../support/api.js";
import { cypher, seed } from "../support/database.js";

const typeDefs = `
  type Post @node { n: Int!  rank: Int  code: ID  far: Float  at: DateTime  pin: Int @selectable(onRead: false)  tags: [Tag!]! @relationship(type: "HAS", direction: OUT) }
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
    seen.push(...edges.map(({ node }) => node.n));
    [after, more] = [pageInfo.endCursor, pageInfo.hasNextPage];
  }
  return seen;
}

test.for(["rank: ASC", "rank: DESC", "code: ASC", "code: DESC", "at: ASC", "far: ASC", "far: DESC"])(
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
