import { beforeAll, expect, test } from "vitest";
import { exampleProject, post } from "../../tests/support/cli.js";
import { seed, uri } from "../support/database.js";
import { TOUR, testExample } from "../support/example.js";

const example = exampleProject();
let dev, url;

beforeAll(async () => {
  await seed();
  dev = example.start(["dev"], { NEO4J_URI: uri, PORT: "0" });
  url = await dev.address();
});

testExample(() => url);

test("dev prints the tour, and warns of nothing", async () => {
  await dev.printed(/Ctrl-C stops it/);
  expect(dev.output.stdout).toContain(TOUR);
  expect(dev.output.stderr).toBe("");
});

test("a request that asks for them gets the statements of each subgraph", async () => {
  const query = `{ teas(where: { sku: "breakfast" }) { ordersAggregate { count } } }`;
  expect(await post(url, query)).toEqual({ data: { teas: [{ ordersAggregate: { count: 2 } }] } });
  const { cypher } = (await post(url, query, { headers: { "x-show-cypher": "true" } })).extensions;
  expect(cypher.map(({ subgraph }) => subgraph)).toEqual(["catalog", "orders"]);
  expect(cypher[1].text).toContain("CONTAINS");
  expect(JSON.stringify(cypher[0].parameters)).toContain("breakfast");
});
