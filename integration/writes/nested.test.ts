import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import { build } from "../support/api.js";
import { cypher } from "../support/database.js";
import {
  CREATE_TREES,
  PLANTED,
  UPDATE_PLOT,
  UPDATE_TREE,
  constrain,
  links,
  named,
  plant,
  stored,
  typeDefs,
} from "./orchard.js";

const api = await build(typeDefs);
beforeAll(constrain);
beforeEach(plant);

describe("nested writes", () => {
  test("those of one object run as delete, disconnect, update, connect, connectOrCreate, create", async () => {
    const trees = {
      create: { node: { name: "pear", age: 0 } },
      connectOrCreate: { ...named("quince"), onCreate: { node: { name: "quince", age: 99 }, edge: { row: 99 } } },
      connect: { ...named("quince"), edge: { row: 3 } },
      update: { node: { age: 99 } },
      disconnect: named("apple"),
      delete: named("pear"),
    };
    const { updatePlots } = await api.data(UPDATE_PLOT, { name: "east", update: { trees } });
    expect(updatePlots.info).toEqual({
      nodesCreated: 1,
      nodesDeleted: 1,
      relationshipsCreated: 2,
      relationshipsDeleted: 2,
    });
    expect(await links()).toEqual(["east GROWS pear", "east GROWS quince 3", "farmer KEEPS east"]);
    expect((await stored("Tree")).map(({ age }) => age)).toEqual([5, 0, undefined]);
  });

  test("a new node's own writes come before its relationship to the parent", async () => {
    const node = { name: "fig", plot: { connect: { ...named("west"), edge: { row: 1 } } } };
    await api.data(UPDATE_PLOT, { name: "west", update: { trees: { create: { node, edge: { row: 2 } } } } });
    expect(await links()).toEqual([...PLANTED, "west GROWS fig 2"]);
  });

  test("a new node that is connected twice to another has one relationship", async () => {
    const plot = {
      connect: named("west"),
      connectOrCreate: { ...named("west"), onCreate: { node: { name: "west" } } },
    };
    await api.data(CREATE_TREES, { input: [{ name: "fig", plot }] });
    expect(await links()).toEqual([...PLANTED, "west GROWS fig"]);
  });

  test("overwrite: false refuses a relationship that is there", async () => {
    const update = (name) => ({ name: "east", update: { trees: { connect: { ...named(name), overwrite: false } } } });
    expect(await api.error(UPDATE_PLOT, update("pear"))).toBe(
      "CONSTRAINT_VIOLATION Plot.trees required exactly once for a specific Tree",
    );
    await api.data(UPDATE_PLOT, update("quince"));
    expect(await links()).toContain("east GROWS quince");
  });

  test("a chain of connects ends where it finds no node", async () => {
    const west = { ...named("west"), connect: { trees: named("quince") } };
    const neighbours = { connect: { ...named("nowhere"), connect: { neighbours: west } } };
    await api.data(UPDATE_PLOT, { name: "east", update: { neighbours } });
    expect(await links()).toEqual(PLANTED);
  });

  test("a filter on an edge has its own value for each implementation", async () => {
    const wards = await build(`
      interface Keeper { name: String!  plots: [Plot!]! @declareRelationship }
      type Farmer implements Keeper { name: String!  plots: [Plot!]! @relationship(type: "KEEPS", direction: OUT, properties: "Lease") }
      type Robot implements Keeper { name: String!  plots: [Plot!]! @relationship(type: "KEEPS", direction: OUT, properties: "Shift") }
      type Lease @relationshipProperties { years: Int }
      type Shift @relationshipProperties { hours: Int }
      type Plot { name: String!  keepers: [Keeper!]! @relationship(type: "KEEPS", direction: IN) }`);
    await cypher("MATCH (farmer:Farmer), (west {name: 'west'}) CREATE (farmer)-[:KEEPS {years: 8}]->(west)");
    await wards.data(`mutation { deletePlots(where: { name: "east" }, delete: { keepers: { delete: {
      plots: { where: { edge: { Lease: { years: 1 }, Shift: { hours: 8 } } } } } } }) { nodesDeleted } }`);
    expect(await stored("Plot")).toEqual([{ name: "west", visits: 0 }]);
  });

  test("a union is written member by member", async () => {
    const things = { Robot: { connect: {} }, Tree: { create: { node: { name: "fig" } } } };
    await api.data(UPDATE_PLOT, { name: "west", update: { things } });
    expect(await links()).toEqual([...PLANTED, "west HOLDS fig", "west HOLDS robot"]);
  });

  test("a delete may come round to where it began", async () => {
    await cypher("MATCH (a:Plot), (b:Plot) CREATE (a)-[:BORDERS]->(b)");
    const source = "mutation { deletePlots(delete: { neighbours: { delete: { trees: {} } } }) { nodesDeleted } }";
    expect(await api.data(source)).toEqual({ deletePlots: { nodesDeleted: 4 } });
  });

  test("a write that goes on from a node that it has deleted is refused whole", async () => {
    const update = { trees: [{ delete: { delete: { plot: {} } } }, { create: { node: { name: "fig" } } }] };
    expect(await api.error(UPDATE_PLOT, { name: "east", update })).toBe(
      "CONSTRAINT_VIOLATION A node or relationship was deleted while the operation was still using it.",
    );
    expect(await links()).toEqual(PLANTED);
  });

  test("an update that sets no property moves no timestamp", async () => {
    const timed = await build(`${typeDefs} extend type Tree { changed: DateTime @timestamp(operations: [UPDATE]) }`);
    await timed.data(UPDATE_TREE, { name: "apple", update: { plot: { disconnect: {} } } });
    await timed.data(UPDATE_TREE, { name: "pear", update: { age: 1 } });
    expect((await stored("Tree")).filter(({ changed }) => changed)).toMatchObject([{ name: "pear" }]);
  });

  test("a callback gets an Int as the driver's integer", async () => {
    const callbacks = { older: ({ age }) => age.add(1) };
    const own = await build(`${typeDefs} extend type Tree { next: Int @populatedBy(callback: "older") }`, {
      features: { populatedBy: { callbacks } },
    });
    expect(await own.data('mutation { createTrees(input: { name: "fig", age: 2 }) { trees { next } } }')).toEqual({
      createTrees: { trees: [{ next: 3 }] },
    });
  });

  test("a failure leaves nothing behind", async () => {
    const input = ["fig", "apple"].map((name) => ({ name, plot: { connect: named("west") } }));
    expect(await api.error(CREATE_TREES, { input })).toBe("CONSTRAINT_VIOLATION Constraint validation failed");
    expect(await links()).toEqual(PLANTED);
    expect(await stored("Tree")).toHaveLength(3);
  });
});

describe("to-one fields", () => {
  const SECOND = "CONSTRAINT_VIOLATION Tree.plot must be less than or equal to one";
  const LINKED = (field) => `CONSTRAINT_VIOLATION Relationship field "${field}" cannot have more than one node linked`;

  test.each([
    ["its own side", UPDATE_TREE, "apple", { plot: { connect: named("west") } }, SECOND],
    ["the other side", UPDATE_PLOT, "west", { trees: { connect: named("apple") } }, SECOND],
    ["a create", UPDATE_TREE, "apple", { plot: { create: { node: { name: "north" } } } }, LINKED("Tree.plot")],
    ["another implementation", UPDATE_PLOT, "east", { keeper: { connect: named("robot") } }, LINKED("Plot.keeper")],
    [
      "two implementations at once",
      UPDATE_PLOT,
      "west",
      { keeper: { connect: {} } },
      "CONSTRAINT_VIOLATION Plot.keeper must be less than or equal to one",
    ],
  ])("refuse a second node from %s", async (_from, source, name, update, message) => {
    expect(await api.error(source, { name, update })).toBe(message);
    expect(await links()).toEqual(PLANTED);
  });

  test("refuse to create two implementations at once, beneath a new node or an existing one", async () => {
    const keeper = { create: { node: { Farmer: { name: "heir" }, Robot: { name: "droid" } } } };
    const create = "mutation ($input: [PlotCreateInput!]!) { createPlots(input: $input) { __typename } }";
    expect(await api.error(create, { input: { name: "north", keeper } })).toBe(LINKED("Plot.keeper"));
    expect(await api.error(UPDATE_PLOT, { name: "west", update: { keeper } })).toBe(LINKED("Plot.keeper"));
    expect(await links()).toEqual(PLANTED);
  });

  test("can be moved in one write, also between implementations", async () => {
    await api.data(UPDATE_PLOT, { name: "east", update: { keeper: { disconnect: {}, connect: named("robot") } } });
    expect(await links()).toEqual([...PLANTED.slice(0, 2), "robot KEEPS east"]);
  });

  test("keep the node that is connected in place of a deleted one", async () => {
    await cypher("CREATE (:Farmer {name: 'heir'})");
    await api.data(UPDATE_PLOT, { name: "east", update: { keeper: { delete: {}, connect: named("heir") } } });
    expect(await links()).toEqual([...PLANTED.slice(0, 2), "heir KEEPS east"]);
  });

  test("a node in a chain of connects is held to its own", async () => {
    await cypher("CREATE (:Hive {name: 'loose'})");
    const update = { hives: { connect: { connect: { tree: named("oak") } } } };
    expect(await api.error(UPDATE_PLOT, { name: "west", update })).toBe(
      "CONSTRAINT_VIOLATION Hive.tree required exactly once",
    );
  });

  test("a required one needs its node", async () => {
    const source = `mutation ($tree: String) {
      createHives(input: { name: "hive", tree: { connect: { where: { node: { name: $tree } } } } }) { hives { tree { name } } } }`;
    expect(await api.error(source, { tree: "oak" })).toBe("CONSTRAINT_VIOLATION Hive.tree required exactly once");
    expect(
      await api.error('mutation { updatePlots(create: { hives: { node: { name: "bare" } } }) { __typename } }'),
    ).toBe("CONSTRAINT_VIOLATION Hive.tree required exactly once");
    expect(await api.data(source, { tree: "pear" })).toEqual({ createHives: { hives: [{ tree: { name: "pear" } }] } });
  });
});

describe("operators", () => {
  test("work on the stored value", async () => {
    const apply = async (update) => (await api.data(UPDATE_TREE, { name: "apple", update })).updateTrees.trees;
    expect(await apply({ age_DECREMENT: 7, height_DIVIDE: 2, tags_POP: 0 })).toEqual([
      { age: -2, height: 1.5, tags: ["a", "b"] },
    ]);
    expect(await apply({ age_DECREMENT: 0, height_DIVIDE: -3, tags_POP: 3 })).toEqual([
      { age: -2, height: -0.5, tags: [] },
    ]);
  });

  test("are not refused for a node that the where leaves out", async () => {
    const source = 'mutation { updateTrees(where: { height_GT: 1 }, update: { tags_PUSH: "c" }) { trees { tags } } }';
    expect(await api.data(source)).toEqual({ updateTrees: { trees: [{ tags: ["a", "b", "c"] }] } });
  });

  test.each([
    ["apple", { age_INCREMENT: 2147483643 }, "Overflow: Value returned from operator _INCREMENT is larger than 32 bit"],
    ["quince", { age_INCREMENT: 1 }, "Cannot _INCREMENT 1 to Nan"],
    ["quince", { tags_PUSH: ["c"] }, "Property tags cannot be NULL"],
    ["quince", { tags_POP: 1, tags_PUSH: ["c"] }, "Properties tags, tags cannot be NULL"],
    ["apple", { height_DIVIDE: 0 }, "Division by zero is not supported"],
    ["apple", { age: 1, age_INCREMENT: 1 }, "Cannot mutate the same field multiple times in one Mutation: age"],
    ["apple", { tags: null, tags_POP: 1 }, "Cannot mutate the same field multiple times in one Mutation: tags"],
    ["apple", { name: null }, "Cannot set non-nullable field Tree.name to null"],
    [
      "apple",
      { age_INCREMENT: null },
      'Invalid value at "update.age_INCREMENT": an operator needs a value, and cannot take null.',
    ],
  ])("on %s refuse %j", async (name, update, message) => {
    const before = await stored("Tree");
    expect(await api.error(UPDATE_TREE, { name, update })).toBe(`BAD_USER_INPUT ${message}`);
    expect(await stored("Tree")).toEqual(before);
  });
});

describe("batches", () => {
  test("10,000 creates with a connect are one statement, with the text that one create has", async () => {
    const trees = (length) =>
      Array.from({ length }, (_, index) => ({ name: `${length}-${index}`, plot: { connect: named("west") } }));
    const one = await api.send(CREATE_TREES, { input: trees(1) });
    const { data, statements } = await api.send(CREATE_TREES, { input: trees(10_000) });
    expect(data.createTrees.info).toEqual({ nodesCreated: 10_000, relationshipsCreated: 10_000 });
    expect(data.createTrees.trees).toEqual(trees(10_000).map(({ name }) => ({ name })));
    expect(statements.map(({ text }) => text)).toEqual([one.statements[0].text]);
  });

  test("items that differ in their properties and nested writes share one text", async () => {
    const tree = (index) => ({
      name: `tree ${index}`,
      ...(index & 1 && { age: index }),
      ...(index & 2 && { tags: ["a"] }),
      ...(index & 4 && { plot: { connect: { ...named("west"), ...(index & 8 && { edge: { row: index } }) } } }),
    });
    const few = await api.send(CREATE_TREES, { input: [tree(68)] });
    const many = await api.send(CREATE_TREES, { input: Array.from({ length: 64 }, (_, index) => tree(index)) });
    expect(many.data.createTrees.info).toEqual({ nodesCreated: 64, relationshipsCreated: 32 });
    expect(many.statements[0].text).toBe(few.statements[0].text);
    expect(await links()).toEqual(expect.arrayContaining(["west GROWS tree 4", "west GROWS tree 13 13"]));
    expect(await stored("Tree")).toContainEqual({ name: "tree 3", age: 3, tags: ["a"] });
  });

  test("an empty one writes nothing", async () => {
    const { createTrees } = await api.data(CREATE_TREES, { input: [] });
    expect(createTrees).toEqual({ trees: [], info: { nodesCreated: 0, relationshipsCreated: 0 } });
  });
});
