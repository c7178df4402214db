import { beforeEach, expect, test } from "vitest";
import { OGM, generate } from "../../src/index.js";
import { build } from "../support/api.js";
import { cypher, driver, seed } from "../support/database.js";

const typeDefs = `
  type Choir @node { name: String! @unique  size: Int  singers: [Singer!]! @relationship(type: "IN", direction: IN, queryDirection: UNDIRECTED) }
  type Singer { name: String! @unique  age: Int }`;
const api = await build(typeDefs, { api: 6 });

beforeEach(() =>
  seed(`CREATE (c:Choir { name: "Alto", size: 1 }), (:Choir { name: "Bass", size: 2 }),
    (ida:Singer { name: "Ida", age: 30 })-[:IN]->(c), (ida)-[:IN]->(c), (c)-[:IN]->(:Singer { name: "Ole", age: 40 })`),
);

test("filters, paging and updates take both spellings", async () => {
  expect(
    await api.data(`{
      newer: choirs(where: { name_EQ: "Bass" }, sort: [{ name: ASC }], limit: 1) { name }
      older: choirs(where: { name: "Bass" }, options: { limit: 1 }) { name }
    }`),
  ).toEqual({ newer: [{ name: "Bass" }], older: [{ name: "Bass" }] });
  expect(
    await api.data(
      `mutation { updateChoirs(where: { size: 2 }, update: { name: "Tenor", size_SET: 3 }) { choirs { name size } } }`,
    ),
  ).toEqual({ updateChoirs: { choirs: [{ name: "Tenor", size: 3 }] } });
});

test("one thing said in both spellings is refused", async () => {
  expect(await api.error("{ choirs(limit: 1, options: { offset: 1 }) { name } }")).toMatch(
    /^BAD_USER_INPUT Ambiguous pagination/,
  );
  expect(await api.data("{ choirs(limit: 1, options: {}) { __typename } }")).toEqual({
    choirs: [{ __typename: "Choir" }],
  });
  expect(await api.error("mutation { updateChoirs(update: { size: 1, size_SET: 2 }) { __typename } }")).toBe(
    "BAD_USER_INPUT Conflicting modification of [[size]], [[size_SET]] on type Choir",
  );
  const both = '{ where: { node: { name: "Ida", name_EQ: "Ole" } }, onCreate: { node: { name: "Ida" } } }';
  expect(
    await api.error(`mutation { updateChoirs(update: { singers: { connectOrCreate: ${both} } }) { __typename } }`),
  ).toMatch(/^BAD_USER_INPUT .*name is given twice/);
});

test("an aggregate field takes a node once for each relationship, and a connection's aggregate once", async () => {
  const { choirs } = await api.data(`{ choirs(where: { name_EQ: "Alto" }) {
    singersAggregate { count node { age { sum } } }
    singersConnection { aggregate { count { nodes edges } node { age { sum } } } }
  } }`);
  expect(choirs[0].singersAggregate).toEqual({ count: 3, node: { age: { sum: 100 } } });
  expect(choirs[0].singersConnection.aggregate).toEqual({ count: { nodes: 2, edges: 3 }, node: { age: { sum: 70 } } });
});

test("a connect along an interface's relationship sets edge properties whose type another relationship shares", async () => {
  const singers = 'singers: [Singer!]! @relationship(type: "IN", direction: IN, properties: "Part")';
  const ensembles = await build(
    `type Singer @node { name: String!  mentors: [Singer!]! @relationship(type: "LEARNS_FROM", direction: OUT, properties: "Part") }
    interface Ensemble { name: String!  singers: [Singer!]! @declareRelationship }
    type Choir implements Ensemble @node { name: String!  ${singers} }
    type Part @relationshipProperties { seat: Int }
    type Concert @node { title: String  acts: [Ensemble!]! @relationship(type: "HAS", direction: OUT) }`,
    { api: 6 },
  );
  const ida = '{ where: { node: { name_EQ: "Ida" } }, edge: { Part: { seat: 4 } } }';
  const bass = `{ where: { node: { name_EQ: "Bass" } }, connect: { singers: ${ida} } }`;
  await ensembles.data(`mutation { createConcerts(input: { acts: { connect: ${bass} } }) { __typename } }`);
  expect(await cypher("MATCH (s)-[r:IN]->(:Choir { name: 'Bass' }) RETURN s.name AS name, r.seat AS seat")).toEqual([
    { name: "Ida", seat: 4 },
  ]);
});

test("the OGM and its generated types are in version 6's spelling", async () => {
  const ogm = new OGM({ typeDefs, driver, api: 6 });
  await ogm.init();
  const choirs = ogm.model("Choir");
  await choirs.update({ where: { name_EQ: "Alto" }, update: { size_SET: 9 } });
  const largest = [{ name: "Alto", size: 9 }];
  expect(await choirs.find({ sort: [{ size: "DESC" }], limit: 1 })).toEqual(largest);
  expect(await choirs.find({ options: { sort: [{ size: "DESC" }], limit: 1 } })).toEqual(largest);
  expect(await choirs.aggregate({ aggregate: { count: true, size: { max: true } } })).toEqual({
    count: 2,
    size: { max: 9 },
  });
  expect(await generate({ ogm, noWrite: true })).toMatch(/name_EQ\?:[^]*size_SET\?:|size_SET\?:[^]*name_EQ\?:/);
});
