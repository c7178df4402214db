import { beforeAll, expect, test } from "vitest";
import { dataFrom, post, project } from "../../tests/support/cli.js";
import { sseClient } from "../../tests/support/radio.js";
import { cypher, seed, uri } from "../support/database.js";
import { socketTo } from "../support/sockets.js";

const schema = (more = "") =>
  `type Tea {\n  name: String! @unique\n  label: String @customResolver(requires: "name")\n  ${more}\n}`;
const folder = project({
  "schema.graphql": schema(),
  "resolvers.ts": 'import { mark } from "./lib/mark";\nexport default { Tea: { label: ({ name }) => name + mark } };',
  "lib/mark.ts": 'export const mark: string = "!";',
  "seed.cypher": `// A comment; not a statement.\nCREATE (:Tea { name: "a; // b", year: 2020 });\nCREATE INDEX years FOR (t:Tea) ON (t.year)`,
});
let dev, url;

beforeAll(async () => {
  await seed();
  dev = folder.start(["dev", "schema.graphql", "--port", "0", "--subscriptions"], { NEO4J_URI: uri });
  url = await dev.address();
});

test("an empty database is seeded, and gets its constraints", async () => {
  expect(await dataFrom(url, "{ teas { label } }")).toEqual({ teas: [{ label: "a; // b!" }] });
  const indexes = await cypher("SHOW RANGE INDEXES YIELD name RETURN name ORDER BY name");
  expect(indexes).toEqual([{ name: "Tea_name" }, { name: "years" }]);
});

test("the gateway answers a subscription with the subgraph's address, on every transport", async () => {
  const query = "subscription { teaCreated { event } }";
  const address = new URL("/subgraphs/", url).href;
  for (const { errors } of [
    await post(url, query),
    await socketTo(url).ask(query),
    (await sseClient(url).iterate({ query }).next()).value,
  ])
    expect(errors[0].message).toMatch(new RegExp(`carries no subscriptions. Subscribe at .*: ${address}[\\w-]+$`));
});

test("a mistake is shown while the last good schema serves, and its mend is taken up", async () => {
  folder.write({ "schema.graphql": schema("year: Itn") });
  await dev.printed(/schema.graphql:4:9 {2}Unknown type "Itn".*\nThe last good schema is still being served/);
  expect((await dataFrom(url, "{ teas { label } }")).teas).toHaveLength(1);

  folder.write({ "schema.graphql": schema("year: Int") });
  await dev.printed(/Reloaded/);
  expect(await dataFrom(url, "{ teas { year } }")).toEqual({ teas: [{ year: 2020 }] });
});

test("a change to a file that the resolvers import is taken up", async () => {
  folder.write({ "lib/mark.ts": 'export const mark = "?";' });
  await dev.printed(/Reloaded/);
  expect(await dataFrom(url, "{ teas { label } }")).toEqual({ teas: [{ label: "a; // b?" }] });
  expect((await dev.stop("SIGINT")).code).toBe(0);
});

test("a database that holds data is not seeded, and a seed that fails leaves none", async () => {
  folder.write({ "seed.cypher": "CREATE (:Tea);\n\nCREATE (:Tea { name: 1 / 0 });" });
  expect((await folder.run(["seed"], { NEO4J_URI: uri })).stdout).toContain("left alone");
  await seed();
  expect(await folder.run(["seed"], { NEO4J_URI: uri })).toMatchObject({
    code: 1,
    stderr: "seed.cypher:3  / by zero\n",
  });
  expect(await cypher("MATCH (n) RETURN n")).toEqual([]);
});

test("subgraphs that compose, but harm one another, are served with a warning", async () => {
  const subgraph = (name) =>
    `  ${name}: { routing_url: "http://127.0.0.1/${name}", schema: { file: ./${name}/subgraph.graphql } }\n`;
  const neighbours = project({
    "supergraph.yaml": `subgraphs:\n${subgraph("books")}${subgraph("reviews")}`,
    "books/schema.graphql": `type Book @key(fields: "id") { id: ID! }`,
    "reviews/schema.graphql": `extend type Book @key(fields: "id") { id: ID! }
type Review { book: Book @relationship(type: "OF", direction: OUT) }`,
  }).start(["dev", "--port", "0"], { NEO4J_URI: uri });
  expect(await dataFrom(await neighbours.address(), "{ reviews { book { id } } }")).toEqual({ reviews: [] });
  const { stdout, stderr } = await neighbours.stop("SIGINT");
  expect(stdout + stderr).toMatch(/reviews\/schema.graphql:2:15[^]*Warning: Through Review.book[^]*Fix: /);
});
