import { expect, test } from "vitest";
import { dataFrom, project } from "../../tests/support/cli.js";
import { build } from "../support/api.js";
import { cypher, seed, uri } from "../support/database.js";

const env = { NEO4J_URI: uri };
const folder = project({ "schema.graphql": 'type Tea @key(fields: "sku") { sku: String!  name: String }' });

test("indexes reports a key's missing constraint, and creates it when told to", async () => {
  await seed();
  const missing = await folder.run(["indexes", "schema.graphql"], env);
  expect(missing).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("Missing constraint for Tea.sku\n  CREATE"),
  });
  expect((await folder.run(["indexes", "schema.graphql", "--create"], env)).code).toBe(0);
  expect(await cypher("SHOW CONSTRAINTS YIELD properties")).toEqual([{ properties: ["sku"] }]);
});

test("explain points out the scan that an index would save, and writes nothing", async () => {
  await seed(
    "CREATE INDEX FOR (t:Tea) ON (t.sku)",
    "CREATE (:Tea { sku: 'a', name: 'Sencha' })",
    "CALL db.awaitIndexes()",
  );
  const operation =
    'mutation { a: deleteTeas(where: { name: "Sencha" }) { nodesDeleted } b: deleteTeas(where: { sku: "a" }) { nodesDeleted } }';
  const { stdout } = await folder.run(["explain", "schema.graphql", operation], env);
  expect(stdout).toMatch(/NodeByLabelScan[^]*NodeIndexSeek/);
  expect(stdout.match(/CREATE .*INDEX.*/g)).toEqual(["CREATE INDEX FOR (n:Tea) ON (n.name);"]);
  expect(await cypher("MATCH (n) RETURN n.sku AS sku")).toEqual([{ sku: "a" }]);
});

test("explain advises a key's constraint, which a plain index would be in the way of", async () => {
  await seed();
  const { stdout } = await folder.run(["explain", "schema.graphql", '{ teas(where: { sku: "a" }) { name } }'], env);
  const [advice, ...more] = stdout.match(/CREATE [^;]*/g);
  expect(more).toEqual([]);
  await cypher(advice);
  expect((await folder.run(["indexes", "schema.graphql"], env)).code).toBe(0);
});

test("serve takes what introspect writes as it is, whatever the names in the graph", async () => {
  await seed(`CREATE (ada:Person { name: "Ada", \`first seen\`: date("2020-01-02"), mixed: 1, größe: 1.5 })
    CREATE (:Person:Taster { name: "Ben", größe: 2, mixed: "one" }), (:Empty), ({ unlabelled: true })-[:STRAY]->()
    CREATE (ada)-[:\`SIGNED UP\` { months: 12 }]->(:Subscription { tags: ["green"] })-[:FOR]->(:\`Tea Box\` { \`1st\`: true })`);
  expect((await folder.run(["introspect", "--out", "found.graphql"], env)).code).toBe(0);
  expect(folder.read("found.graphql")).toContain('# "mixed" is left out');
  const url = await folder.start(["serve", "found.graphql", "--port", "0"], env).address();
  const query = `{ tasters { name } people(where: { name: "Ada" }) { first_seen gro_e
    signedupSubscriptionNodesConnection { edges { properties { months } node { tags forTeaBoxes { _1st } } } } } }`;
  const edges = [{ properties: { months: "12" }, node: { tags: ["green"], forTeaBoxes: [{ _1st: true }] } }];
  expect(await dataFrom(url, query)).toEqual({
    tasters: [{ name: "Ben" }],
    people: [{ first_seen: "2020-01-02", gro_e: 1.5, signedupSubscriptionNodesConnection: { edges } }],
  });
});

test("introspect leaves a file alone once it has been edited", async () => {
  await seed("CREATE (:Tea { grams: 100 })");
  const again = () => folder.run(["introspect", "--out", "edited.graphql"], env);
  await again();
  expect((await again()).code).toBe(0);
  const edited = folder.read("edited.graphql").replace("BigInt", "Int");
  folder.write({ "edited.graphql": edited });
  expect(await again()).toMatchObject({ code: 1, stderr: expect.stringContaining("left alone") });
  expect(folder.read("edited.graphql")).toBe(edited);
});

test("introspect takes no name in the graph for Cypher or for a placeholder", async () => {
  await seed(
    "CREATE (a:`Back``tick` { `__proto__`: 'a' })-[:`a\\\" + toString(1/0) AS relType //`]->(b:Shelf { n: 1.5 }), " +
      "(a)-[:`dir\\new`]->(b), (a)-[:`x``y\\u005Cu0060`]->(:Shelf:`$context.x`), (:`$jwt.y` { n: 1 })",
  );
  expect(await folder.run(["introspect", "--out", "odd.graphql"], env)).toMatchObject({ code: 0 });
  expect(folder.read("odd.graphql")).toContain('# The label "$context.x" is left out');
  const { data, schema } = await build(folder.read("odd.graphql"));
  const links = Object.keys(schema.getType("Back_tick").getFields()).filter((name) => name.endsWith("Shelves"));
  const { backTicks } = await data(`{ backTicks { _proto__ ${links.map((name) => `${name} { n }`).join(" ")} } }`);
  expect(Object.values(backTicks[0])).toEqual(["a", [{ n: 1.5 }], [{ n: 1.5 }], [{ n: null }]]);
});
