import { beforeAll, expect, test } from "vitest";
import { build } from "../support/api.js";
import { seed } from "../support/database.js";
import { names } from "./harbour.js";

const typeDefs = `
  type Tea @node
    @fulltext(indexes: [{ indexName: "TeaText", fields: ["notes"], queryName: "search" }]) {
    name: String! @relayId
    notes: String
  }`;

let five;
beforeAll(async () => {
  await seed(
    `UNWIND [['Assam', 'malt malt malt'], ['Bai', 'malt and hay and melon'], ['Ceylon', 'citrus'], ['Dong', 'nut'], ['Earl', 'oil'], ['Fuji', 'grass']] AS row
     CREATE (:Tea {name: row[0], notes: row[1]})`,
    "CREATE FULLTEXT INDEX TeaText FOR (t:Tea) ON EACH [t.notes]",
    "CALL db.awaitIndexes()",
  );
  five = await build(typeDefs);
});

test("full text gives scores, best first, and narrows the ordinary root fields", async () => {
  const { search, teasAggregate } = await five.data(
    `{ search(phrase: "malt") { score tea { name } }  teasAggregate(fulltext: { TeaText: { phrase: "malt" } }) { count } }`,
  );
  expect([search.map(({ tea }) => tea), teasAggregate.count]).toEqual([names("Assam", "Bai"), 2]);
  const above = await five.data(
    'query ($min: Float) { search(phrase: "malt", where: { score: { min: $min } }) { tea { name } } }',
    { min: search[1].score + 0.001 },
  );
  expect(above.search).toEqual([{ tea: { name: "Assam" } }]);
});

test("under version 7, full text is a connection", async () => {
  const { data } = await build(typeDefs, { api: 7 });
  expect(
    await data(`{ search(phrase: "malt", first: 1) { totalCount edges { node { name } } pageInfo { hasNextPage } } }`),
  ).toEqual({ search: { totalCount: 2, edges: [{ node: { name: "Assam" } }], pageInfo: { hasNextPage: true } } });
});

test("a global id finds its node", async () => {
  const { teas } = await five.data(`{ teas(where: { name: "Bai" }) { id } }`);
  expect(teas).toEqual([{ id: btoa("Tea:name:Bai") }]);
  const found = await five.data(
    "query ($id: ID!) { node(id: $id) { ... on Tea { name } }  teas(where: { id: $id }) { name } }",
    teas[0],
  );
  expect(found).toEqual({ node: { name: "Bai" }, teas: names("Bai") });
});
