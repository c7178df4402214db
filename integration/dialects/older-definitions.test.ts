import { expect, test } from "vitest";
import { build } from "../support/api.js";
import { cypher, seed } from "../support/database.js";

test("type definitions and options for version 3 write and read as they did", async () => {
  await seed();
  const client = await build(
    `
    interface Line { metres: Int! @alias(property: "m") }
    interface Toy {
      name: String! @alias(property: "label")
      flyer: Flyer @relationship(type: "FLIES", direction: IN, properties: "Line")
      shout: String @cypher(statement: "RETURN toUpper(this.label)")
    }
    type Kite implements Toy @node(label: "Wing", additionalLabels: ["Stock"]) @queryOptions(limit: { default: 1 }) {
      serial: ID! @id(global: true)
      name: String!
      flyer: Flyer
      shout: String
      batch: String @callback(name: "batch", operations: [CREATE])
    }
    type Drone implements Toy { name: String! @alias(property: "model")  flyer: Flyer  shout: String }
    type Flyer { name: String! }`,
    { config: { enableRegex: true, callbacks: { batch: ({ name }) => name[0] }, driverConfig: { database: "neo4j" } } },
  );
  await client.data(`mutation {
    createKites(input: [{ name: "Delta", flyer: { create: { node: { name: "Mo" }, edge: { metres: 30 } } } }, { name: "Diamond" }]) { info { nodesCreated } }
    createDrones(input: [{ name: "Quad" }]) { info { nodesCreated } }
  }`);

  expect(
    await cypher(
      "MATCH (k:Wing:Stock)<-[r:FLIES]-(), (d:Drone) RETURN k.label AS label, k.batch AS batch, size(k.serial) AS serial, r.m AS m, d.model AS model",
    ),
  ).toEqual([{ label: "Delta", batch: "D", serial: 36, m: 30, model: "Quad" }]);
  const { kites } = await client.data(
    `{ kites(where: { name_MATCHES: "D.*" }, options: { sort: [{ name: ASC }] }) { id shout flyerConnection { edges { ... on Line { metres } } } } }`,
  );
  expect(kites).toMatchObject([{ shout: "DELTA", flyerConnection: { edges: [{ metres: 30 }] } }]);
  expect(await client.data(`{ node(id: "${kites[0].id}") { ... on Kite { name } } }`)).toEqual({
    node: { name: "Delta" },
  });
});
