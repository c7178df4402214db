import { EventEmitter } from "node:events";
import { beforeEach, describe, expect, test } from "vitest";
import { build } from "../support/api.js";
import { cypher, seed } from "../support/database.js";
import { overlap } from "../support/overlap.js";

const typeDefs = `
  type Vat @mutation(operations: [CREATE, UPDATE, DELETE, UPSERT]) {
    name: String @unique
    keeper: String
    litres: Int
    note: String @authorization(validate: [{ operations: [UPDATE], when: [BEFORE], where: { node: { keeper: "$jwt.sub" } } }])
    sheds: [Shed!]! @relationship(type: "IN", direction: OUT, properties: "Place")
  }
  type Shed { name: String @unique  vats: [Vat!]! @relationship(type: "IN", direction: IN, properties: "Place") }
  type Place @relationshipProperties { shelf: Int }`;

const published = [];
const subscriptions = { events: new EventEmitter(), publish: (event) => void published.push(event) };
const api = await build(typeDefs, { features: { subscriptions } });

const mutation = (field) => `mutation { ${field} { __typename } }`;
const updateVats = (update, where = "") => mutation(`updateVats(where: { ${where} }, update: { ${update} })`);
const kinds = () => published.map(({ event }) => event).sort();
const litres = () =>
  published.map(({ properties }) => [properties.old.litres, properties.new.litres]).sort(([a], [b]) => a - b);
const links = async () =>
  (
    await cypher("MATCH (v)-[r]->(s) RETURN v.name + ' ' + s.name + ' ' + coalesce(r.shelf, '-') AS link ORDER BY link")
  ).map(({ link }) => link);

beforeEach(async () => {
  await seed(
    "CREATE (:Vat {name: 'oak', keeper: 'ada', litres: 0})-[:IN {shelf: 1}]->(:Shed {name: 'north'}), (:Shed {name: 'south'})",
  );
  published.length = 0;
});

describe("a write that has waited for a lock", () => {
  test("reports the value that it replaced", async () => {
    await overlap(api, updateVats("litres: 5"), updateVats("litres: 0"));
    expect(litres()).toEqual([
      [0, 5],
      [5, 0],
    ]);
  });

  test.each([
    ["with events", () => api],
    ["without events", () => build(typeDefs)],
  ])("tests its where again, %s", async (_, make) => {
    const claim = (amount) =>
      `mutation { updateVats(where: { litres: 0 }, update: { litres: ${amount} }) { vats { name } } }`;
    const { data } = await overlap(await make(), claim(5), claim(9));
    expect(data.updateVats.vats).toEqual([]);
    expect(await cypher("MATCH (v:Vat) RETURN v.litres AS litres")).toEqual([{ litres: 5 }]);
  });

  test("is run again if the node that it was connecting to, without a lock, has been deleted", async () => {
    const connect = 'sheds: { connect: { where: { node: { name: "south" } } } }';
    const create = `mutation { createVats(input: [{ name: "elm", ${connect} }]) { vats { name sheds { name } } } }`;
    const remove = mutation('deleteSheds(where: { name: "south" })');
    const { data, statements } = await overlap(await build(typeDefs), remove, create);
    expect(data).toEqual({ createVats: { vats: [{ name: "elm", sheds: [] }] } });
    expect(statements).toHaveLength(2);
  });

  test("is run again likewise beneath a nested create, and makes that node once", async () => {
    const withCellars = `${typeDefs} type Cellar { vats: [Vat!]! @relationship(type: "HOLDS", direction: OUT) }`;
    await cypher("CREATE (:Cellar)");
    const create = 'create: { node: { name: "elm", sheds: { connect: { where: { node: { name: "south" } } } } } }';
    const update = `mutation { updateCellars(update: { vats: { ${create} } }) { cellars { vats { name sheds { name } } } } }`;
    const { data, statements } = await overlap(
      await build(withCellars),
      mutation('deleteSheds(where: { name: "south" })'),
      update,
    );
    expect(data).toEqual({ updateCellars: { cellars: [{ vats: [{ name: "elm", sheds: [] }] }] } });
    expect(statements).toHaveLength(2);
  });

  test("tests its rules again", async () => {
    const { errors } = await overlap(api, updateVats('keeper: "ben"'), updateVats('note: "mine"'), {
      jwt: { sub: "ada" },
    });
    expect(errors[0].extensions.code).toBe("FORBIDDEN");
  });

  const NORTH = 'where: { node: { name: "north" } }';
  const renameShed = (name) => mutation(`updateSheds(where: { name: "${name}" }, update: { name: "west" })`);
  test.each([
    ["a delete", renameShed("north"), mutation('deleteSheds(where: { name: "north" })')],
    ["a nested delete", renameShed("north"), updateVats(`sheds: { delete: { ${NORTH} } }`)],
    ["a nested update", renameShed("north"), updateVats(`sheds: { ${NORTH}, update: { edge: { shelf: 7 } } }`)],
    ["a disconnect", renameShed("north"), updateVats(`sheds: { disconnect: { ${NORTH} } }`)],
    ["a connect", renameShed("south"), updateVats('sheds: { connect: { where: { node: { name: "south" } } } }')],
  ])("passes over a node that no longer matches %s", async (_, first, second) => {
    expect((await overlap(api, first, second)).errors).toBeUndefined();
    expect(await links()).toEqual([expect.stringMatching(/^oak \w+ 1$/)]);
    expect(kinds()).toEqual(["update"]);
  });

  test("tests a condition on the relationship again", async () => {
    const move = (shelf) =>
      updateVats(`sheds: { where: { edge: { shelf: 1 } }, update: { edge: { shelf: ${shelf} } } }`);
    await overlap(api, move(2), move(3));
    expect(await links()).toEqual(["oak north 2"]);
  });

  test.each([
    ["an update", updateVats('litres: 3, sheds: { create: { node: { name: "east" } } }')],
    ["a delete", mutation("deleteVats")],
    ["a disconnect", mutation("updateSheds(update: { vats: { disconnect: {} } })")],
    ["a connect", mutation('updateSheds(where: { name: "south" }, update: { vats: { connect: {} } })')],
  ])("passes over a node that has been deleted: %s", async (_, second) => {
    expect((await overlap(api, mutation("deleteVats"), second)).errors).toBeUndefined();
    expect(kinds()).toEqual(["delete", "delete_relationship"]);
    expect(await cypher("MATCH (n) RETURN n.name AS name ORDER BY name")).toEqual([
      { name: "north" },
      { name: "south" },
    ]);
  });

  test("leaves a relationship to the delete of its other end", async () => {
    await overlap(api, mutation("deleteVats"), mutation('deleteSheds(where: { name: "north" })'));
    expect(kinds()).toEqual(["delete", "delete", "delete_relationship"]);
  });

  test("creates what it meant to upsert, if that has been deleted", async () => {
    const upsert = 'upsertVats(input: { where: { name: "oak" }, onCreate: { litres: 1 }, onUpdate: { litres: 2 } })';
    await overlap(api, mutation("deleteVats"), mutation(upsert));
    expect(await cypher("MATCH (v:Vat) RETURN properties(v) AS vat")).toEqual([{ vat: { name: "oak", litres: 1 } }]);
  });
});

const together = (count, source) => Promise.all(Array.from({ length: count }, () => api.data(source)));

test("each of 20 increments at once reports its own step", async () => {
  await together(20, updateVats("litres_INCREMENT: 1"));
  expect(litres()).toEqual(Array.from({ length: 20 }, (_, index) => [index, index + 1]));
});

test.each([
  'connect: { where: { node: { name: "south" } } }',
  'connectOrCreate: { where: { node: { name: "south" } }, onCreate: { node: { name: "south" } } }',
])("ten links of one pair at once give one event: %s", async (write) => {
  await together(10, updateVats(`sheds: { ${write} }`));
  expect(kinds()).toEqual(["create_relationship"]);
  expect(await links()).toEqual(["oak north 1", "oak south -"]);
});

test("an engine is not told of an update that changes nothing", async () => {
  await api.data(updateVats("litres: 0"));
  expect(published).toEqual([]);
});

test("an update that reaches a node along two relationships is one event", async () => {
  await cypher("MATCH (v:Vat), (s:Shed {name: 'north'}) CREATE (v)-[:IN]->(s)");
  await api.data(
    mutation('updateSheds(where: { name: "north" }, update: { vats: { update: { node: { litres: 4 } } } })'),
  );
  expect(litres()).toEqual([[0, 4]]);
});
