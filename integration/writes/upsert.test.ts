import { beforeAll, beforeEach, expect, test } from "vitest";
import { build } from "../support/api.js";
import { cypher, driver, seed } from "../support/database.js";
import { links, stored } from "./orchard.js";

const typeDefs = `
  type Jar @mutation(operations: [UPSERT]) {
    id: ID! @id @unique
    name: String! @unique
    grams: Int!
    lid: String @default(value: "tin")
    made: DateTime @timestamp(operations: [CREATE])
    changed: DateTime @timestamp(operations: [UPDATE])
    maker: String @populatedBy(callback: "maker", operations: [CREATE])
    editor: String @populatedBy(callback: "editor", operations: [UPDATE])
    shelf: Shelf @relationship(type: "ON", direction: OUT)
  }
  type Shelf @mutation(operations: [UPSERT]) @key(fields: "room level") { room: String!  level: Int!  name: String }`;

let calls;
const callback = (name) => (input) => {
  calls.push(name);
  if (input.grams < 0) throw new Error("Too light");
  return `${name} of ${input.name ?? "it"}`;
};
const features = { populatedBy: { callbacks: { maker: callback("maker"), editor: callback("editor") } } };
const api = await build(typeDefs, { features, subgraph: true });

const UPSERT =
  "mutation ($input: [JarUpsertInput!]!) { upsertJars(input: $input) { jars { name grams } info { nodesCreated } } }";
const SHELVES = "mutation ($input: [ShelfUpsertInput!]!) { upsertShelves(input: $input) { info { nodesCreated } } }";
const upsert = async (...input) => (await api.data(UPSERT, { input })).upsertJars;
const jar = (name) => ({ where: { name }, onCreate: { grams: 1 }, onUpdate: { grams_INCREMENT: 1 } });

beforeAll(() =>
  seed(
    "CREATE CONSTRAINT FOR (n:Jar) REQUIRE n.name IS UNIQUE",
    "CREATE CONSTRAINT FOR (n:Shelf) REQUIRE (n.room, n.level) IS UNIQUE",
  ),
);
beforeEach(async () => {
  calls = [];
  await cypher("MATCH (n) DETACH DELETE n");
});

test("generated values, defaults and callbacks follow the branch", async () => {
  await upsert(jar("jam"));
  const [created] = await stored("Jar");
  expect(created).toEqual({
    id: expect.stringMatching(/^[\da-f-]{36}$/),
    name: "jam",
    grams: 1,
    lid: "tin",
    made: expect.any(String),
    maker: "maker of jam",
  });
  expect(calls).toEqual(["maker"]);

  await cypher("MATCH (n:Jar) SET n.lid = 'cork'");
  await upsert(jar("jam"));
  expect(await stored("Jar")).toEqual([
    { ...created, grams: 2, lid: "cork", changed: expect.any(String), editor: "editor of it" },
  ]);
  expect(calls).toEqual(["maker", "editor"]);
});

test("without onUpdate, a second upsert changes nothing", async () => {
  const input = { where: { name: "jam" }, onCreate: { grams: 1 } };
  await upsert(input);
  const before = await stored("Jar");
  expect(await upsert(input)).toEqual({ jars: [{ name: "jam", grams: 1 }], info: { nodesCreated: 0 } });
  expect(await stored("Jar")).toEqual(before);
});

test("a batch keeps its order, and a key that comes again updates what was just made", async () => {
  await upsert(jar("old"));
  const { jars, info } = await upsert(jar("new"), jar("old"), jar("new"));
  expect(jars).toEqual(["new", "old", "new"].map((name) => ({ name, grams: 2 })));
  expect(info.nodesCreated).toBe(1);
});

test("a batch is two statements, whose text does not depend on its size", async () => {
  const texts = async (length) => {
    const { statements } = await api.send(UPSERT, {
      input: Array.from({ length }, (_, index) => jar(`${length}-${index}`)),
    });
    return statements.map(({ text }) => text);
  };
  const one = await texts(1);
  expect(one).toHaveLength(2);
  expect(await texts(500)).toEqual(one);
  expect(await stored("Jar")).toHaveLength(501);
});

test("the key of a new node is the where's, even where one would be generated", async () => {
  await upsert({ where: { id: "7" }, onCreate: { name: "jam", grams: 1 } });
  await upsert({ where: { name: "honey" }, onCreate: { name: "other", grams: 1 } });
  expect(await stored("Jar")).toMatchObject([{ name: "honey" }, { id: "7", name: "jam" }]);
});

test("a compound key needs all its fields, and nested writes follow the branch", async () => {
  const input = [1, 2, 1].map((level) => ({ where: { room: "cellar", level }, onCreate: { name: `shelf ${level}` } }));
  expect(await api.data(SHELVES, { input })).toEqual({ upsertShelves: { info: { nodesCreated: 2 } } });
  expect(await api.error(SHELVES, { input: { where: { room: "cellar" } } })).toBe(
    'BAD_USER_INPUT Invalid value at "input[0].where": it needs a value for a unique field, or for every field of a key.',
  );

  const connect = (level) => ({ where: { node: { level } } });
  const moving = {
    where: { name: "jam" },
    onCreate: { grams: 1, shelf: { connect: connect(1) } },
    onUpdate: { shelf: { disconnect: {}, connect: connect(2) } },
  };
  await upsert(moving);
  expect(await links()).toEqual(["jam ON shelf 1"]);
  await upsert(moving);
  expect(await links()).toEqual(["jam ON shelf 2"]);
});

test.each([
  [{ where: { name: null } }, 'BAD_USER_INPUT Invalid value at "input[1].where.name": null finds no node.'],
  [{ where: {} }, 'BAD_USER_INPUT Invalid value at "input[1].where": it needs a value for a unique field.'],
  [{ where: { name: "b" } }, 'BAD_USER_INPUT Invalid value at "input[1].onCreate": a new Jar needs "grams".'],
  [{ where: { name: "b" }, onCreate: { grams: -1 } }, "Too light"],
])("%j fails the whole batch", async (input, message) => {
  expect(await api.error(UPSERT, { input: [jar("a"), input] })).toBe(message);
  expect(await stored("Jar")).toEqual([]);
});

test("half an upsert cannot be committed in the caller's transaction", async () => {
  const session = driver.session();
  const executionContext = session.beginTransaction();
  expect(await api.error(UPSERT, { input: { where: { name: "jam" } } }, { executionContext })).toMatch(/needs "grams"/);
  await expect(executionContext.commit()).rejects.toThrow();
  await session.close();
  expect(await stored("Jar")).toEqual([]);
});
