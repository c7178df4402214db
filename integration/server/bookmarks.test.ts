// A single server is never behind, so these tests show where a bookmark goes, and that Neo4j is given it.
import { beforeAll, expect, test } from "vitest";
import { dataFrom, post, project } from "../../tests/support/cli.js";
import { send } from "../../tests/support/radio.js";
import { driver, seed, uri } from "../support/database.js";

const LINK = 'extend schema @link(url: "https://specs.apollo.dev/federation/v2.5", import: ["@key"])';
const folder = project({
  "teas/schema.graphql": `${LINK} type Tea @key(fields: "name") { name: String! }
    type Query { waitsFor: [String!] }  type Mutation { brew: Tea }`,
  "teas/resolvers.js": `module.exports = {
    Query: { waitsFor: (_, __, { sessionConfig }) => sessionConfig.bookmarks },
    Mutation: { brew: async (_, __, { ogm }) => (await ogm.model("Tea").create({ input: [{ name: "Own" }] })).teas[0] },
  }`,
  "stock/schema.graphql": `${LINK} extend type Tea @key(fields: "name") {
    name: String!  waitedFor: [String!] @customResolver  twins: Int @cypher(statement: "MATCH (t:Tea { name: this.name }) RETURN count(t) AS n", columnName: "n") }`,
  "stock/resolvers.js":
    "module.exports = { Tea: { waitedFor: (_, __, { sessionConfig }) => sessionConfig.bookmarks } }",
});
let teas, stock, gateway;

beforeAll(async () => {
  await seed();
  const start = (...args) => folder.start(args, { NEO4J_URI: uri, PORT: "0" }).address();
  [teas, stock] = await Promise.all([
    start("serve", "teas", "--name", "teas"),
    start("serve", "stock", "--name", "stock", "--accept-bookmarks"),
  ]);
  const subgraphs = { teas: { schema: { subgraph_url: teas } }, stock: { schema: { subgraph_url: stock } } };
  folder.write({ "supergraph.yaml": JSON.stringify({ subgraphs }) });
  gateway = await start("gateway");
});

async function currentBookmarks() {
  const session = driver.session();
  await session.run("RETURN 1");
  await session.close();
  return session.lastBookmarks();
}

test("the next subgraph waits for a mutation's write, also one that a resolver made", async () => {
  const { createTeas } = await dataFrom(
    gateway,
    'mutation { createTeas(input: [{ name: "Assam" }]) { teas { twins waitedFor } } }',
  );
  expect(createTeas.teas).toEqual([{ twins: 1, waitedFor: await currentBookmarks() }]);
  expect((await dataFrom(gateway, "mutation { brew { waitedFor } }")).brew.waitedFor).toEqual(await currentBookmarks());
});

test("a client's bookmark reaches no subgraph, and it is told none", async () => {
  const headers = { "x-neo4j-bookmarks": (await currentBookmarks())[0], "x-want-neo4j-bookmarks": "true" };
  const query = '{ teas(where: { name: "Assam" }) { waitedFor } }';
  expect(await dataFrom(gateway, query, { headers })).toEqual({ teas: [{ waitedFor: null }] });
  const response = await send(
    gateway,
    { query: 'mutation { createTeas(input: [{ name: "Uva" }]) { __typename } }' },
    { headers },
  );
  expect(response.headers.get("x-neo4j-bookmarks")).toBeNull();
});

test("only a subgraph with --accept-bookmarks gives one to Neo4j", async () => {
  const headers = { "x-neo4j-bookmarks": "FB:nonsense" };
  const read = '{ _entities(representations: [{ __typename: "Tea", name: "Assam" }]) { ... on Tea { name } } }';
  expect(await dataFrom(teas, read, { headers })).toEqual({ _entities: [{ name: "Assam" }] });
  expect(await dataFrom(teas, "{ waitsFor }", { headers })).toEqual({ waitsFor: null });
  const { errors } = await post(stock, read.replace("{ name }", "{ twins }"), { headers });
  expect(errors[0].message).toBe("The request's bookmark is not valid.");
});

test("concurrent writes leave few bookmarks", async () => {
  const create = (name) => `mutation { createTeas(input: [{ name: "${name}" }]) { teas { waitedFor } } }`;
  const answers = await Promise.all(Array.from({ length: 30 }, (_, at) => dataFrom(gateway, create(`Lot ${at}`))));
  for (const { createTeas } of answers) expect(createTeas.teas[0].waitedFor.length).toSatisfy((n) => n >= 1 && n <= 8);
});
