import { int } from "neo4j-driver";
import { beforeAll, expect, test } from "vitest";
import { build } from "../support/api.js";
import { seed } from "../support/database.js";

const index = (queryName, more = "") =>
  `@vector(indexes: [{ indexName: "wines", embeddingProperty: "taste", queryName: "${queryName}" ${more} }])`;
const OWN = 'where: { node: { cellar: "$jwt.sub" } }';
const FIELDS = "{ bin: Int!  cellar: String! }";

let api;
beforeAll(async () => {
  // A wine's bin is its rank among the neighbours of [0, 1]. Each eighth is in the north cellar, and is a Reserve.
  await seed(
    `UNWIND range(1, 50) AS bin
     CREATE (:Wine {bin: bin, cellar: CASE bin % 8 WHEN 0 THEN 'north' ELSE 'south' END, taste: [toFloat(bin), 1.0]})`,
    "MATCH (w:Wine {cellar: 'north'}) SET w:Reserve",
    "CREATE VECTOR INDEX wines FOR (w:Wine) ON w.taste OPTIONS { indexConfig: { `vector.dimensions`: 2, `vector.quantization.enabled`: false, `vector.similarity_function`: 'euclidean' } }",
    "CALL db.awaitIndexes()",
  );
  api = await build(
    `type Wine ${index("similar")} ${FIELDS}
     type Reserve @node(labels: ["Wine", "Reserve"]) ${index("reserve")} ${FIELDS}
     type Filtered @node(labels: ["Wine"]) ${index("filtered")} @authorization(filter: [{ ${OWN} }]) ${FIELDS}
     type Checked @node(labels: ["Wine"]) ${index("checked")} @authorization(validate: [{ ${OWN} }]) ${FIELDS}
     type Phrased @node(labels: ["Wine"]) ${index("phrased", "provider: OPEN_AI")} ${FIELDS}`,
    { features: { authorization: { key: "secret" }, vector: { OpenAI: { token: "none", dimensions: 256 } } } },
  );
});

const SELECTION = "{ totalCount edges { node { bin } } pageInfo { hasNextPage endCursor } }";

/** The bins on each page, for as long as there is said to be a next one. */
async function pages(field, args, { most = 9, sub = "north", client = api } = {}) {
  const source = `query ($after: String) { page: ${field}(vector: [0, 1], after: $after, ${args}) ${SELECTION} }`;
  const found = [];
  for (let after = null, more = true; more && found.length < most;) {
    const { page } = await client.data(source, { after }, { jwt: { sub } });
    found.push(page.edges.map(({ node }) => node.bin));
    ({ endCursor: after, hasNextPage: more } = page.pageInfo);
  }
  return found;
}

const upTo = (last) => Array.from({ length: last }, (_, at) => at + 1);

test("pages go on for as long as there are neighbours, and have four without `first`", async () => {
  expect(await pages("similar", "first: 25")).toEqual([upTo(25), upTo(50).slice(25)]);
  expect(await pages("similar", "", { most: 2 })).toEqual([upTo(4), [5, 6, 7, 8]]);
});

test("totalCount is the neighbours up to the end of the page, and at least four", async () => {
  const data = await api.data(`{ a: similar(vector: [0, 1], first: 2) { totalCount }
    b: similar(vector: [0, 1], first: 5, where: { node: { cellar: "north" } }) { totalCount } }`);
  expect(data).toEqual({ a: { totalCount: 4 }, b: { totalCount: 5 } });
});

test.each([
  ["a filter", "similar", 'where: { node: { cellar: "north" } }'],
  ["a rule", "filtered", ""],
  ["a second label", "reserve", ""],
])("a page is full whatever %s leaves out", async (_what, field, where) => {
  expect(await pages(field, `first: 3, ${where}`)).toEqual([
    [8, 16, 24],
    [32, 40, 48],
  ]);
});

test("under version 7 too", async () => {
  const client = await build(`type Wine @node ${index("similar")} ${FIELDS}`, { api: 7 });
  expect(await pages("similar", 'where: { node: { cellar: { eq: "north" } } }', { client })).toEqual([
    [8, 16, 24, 32],
    [40, 48],
  ]);
});

test("a validate rule is asked of the results, and not of farther candidates", async () => {
  const where = "where: { node: { bin_GT: 1 } }";
  expect(await pages("checked", where, { most: 1, sub: "south" })).toEqual([[2, 3, 4, 5]]);
  const source = `{ checked(vector: [0, 1], first: 7, ${where}) { edges { node { bin } } } }`;
  expect(await api.error(source, {}, { jwt: { sub: "south" } })).toMatch(/^FORBIDDEN/);
});

test("a sort orders the neighbours that each page adds, and repeats none", async () => {
  expect(await pages("similar", "first: 3, sort: { node: { bin: DESC } }", { most: 3 })).toEqual([
    [4, 3, 2],
    [1, 6, 5],
    [9, 8, 7],
  ]);
});

test("a provider's whole numbers are sent as integers", async () => {
  const { statements } = await api.send('{ phrased(phrase: "dry") { totalCount } }');
  expect(Object.values(statements[0].parameters)).toContainEqual({ token: "none", dimensions: int(256) });
});
