import { OGM as Five } from "@neo4j/graphql-ogm";
import { parse } from "graphql";
import { expect, test } from "vitest";
import { OGM } from "../../src/index.js";
import { cypher, driver, seed } from "../support/database.js";

const typeDefs = `
  enum Kind { GREEN BLACK }
  scalar Note
  type Tea @query(read: false) @mutation(operations: []) @authentication {
    name: String! @alias(property: "title")
    kind: Kind
    note: Note
    cost: Int @private
    batch: String @selectable(onRead: false) @settable(onCreate: false) @filterable(byValue: false)
    grams: BigInt
    tags: [String!]
    picked: DateTime
    steep: Duration
    home: Point
    shout: String @cypher(statement: "RETURN toUpper(this.title) AS s", columnName: "s")
    shops: [Shop!]! @relationship(type: "SELLS", direction: IN)
  }
  type Shop @limit(default: 1) { city: String! @unique }
`;
const byName = { sort: [{ name: "ASC" }] };
const sencha = { name: "Sencha", kind: "GREEN", note: "fresh", cost: 4, batch: "b1", grams: "500", tags: ["grassy"] };

const CALLS = [
  ({ Shop }) => Shop.create({ input: [{ city: "Uji" }] }),
  ({ Shop }) => Shop.create({ input: [{ city: "Nara" }] }),
  ({ Tea }) =>
    Tea.create({ input: { ...sencha, picked: "2024-04-01T05:00:00Z", home: { longitude: 1, latitude: 2 } } }),
  ({ Tea }) =>
    Tea.create({ input: [{ name: "Assam", cost: 2 }], selectionSet: "{ info { nodesCreated } teas { shout } }" }),
  ({ Tea }) => Tea.find({ options: byName }),
  ({ Tea }) => Tea.find({ where: { batch: "b1" }, selectionSet: parse("{ home { latitude } }") }),
  ({ Shop }) => Shop.find({ options: { sort: [{ city: "ASC" }] } }),
  ({ Tea }) =>
    Tea.update({
      where: { cost: 4 },
      update: { cost_INCREMENT: 1 },
      connect: { shops: [{ where: { node: { city: "Uji" } } }] },
    }),
  ({ Tea }) => Object.assign(Tea, { selectionSet: "{ name shops { city } }" }).find({ options: byName }),
  ({ Tea }) => Tea.update({ where: { name: "Assam" }, create: { shops: [{ node: { city: "Kobe" } }] } }),
  ({ Tea }) => Tea.aggregate({ where: { cost_GT: 0 }, aggregate: { count: true, cost: { max: true, average: true } } }),
  ({ Tea }) => Tea.find({ selectionSet: "{ nme }" }),
  ({ Tea }) => Tea.delete({ where: { name: "Assam" }, delete: { shops: [{}] } }),
];

async function observe(Mapper) {
  await seed();
  const ogm = new Mapper({ typeDefs, driver });
  const models = { Tea: ogm.model("Tea"), Shop: ogm.model("Shop") };
  await ogm.init();
  const results = [];
  for (const call of CALLS) results.push(await call(models).catch(({ message }) => message));
  const graph = await cypher("MATCH (n) RETURN labels(n), properties(n), COUNT { (n)--() } ORDER BY n.title, n.city");
  return { results, graph };
}

test("the OGM gives the results and leaves the graph that @neo4j/graphql-ogm 5 does", async () => {
  const theirs = await observe(Five);
  expect(theirs.results.filter((result) => typeof result === "string")).toEqual([expect.stringContaining('"nme"')]);
  expect(await observe(OGM)).toEqual(theirs);
});
