import { beforeAll, beforeEach, expect, test } from "vitest";
import { build } from "../support/api.js";
import { PLANTED, constrain, links, plant, stored, typeDefs } from "../writes/orchard.js";

const timed = typeDefs.replace("visits: Int", "$& changed: DateTime @timestamp(operations: [UPDATE])");
const api = await build(timed.replace(/type (?!Grows)\w+( implements \w+)?/g, "$& @node"), { api: 7 });
beforeAll(constrain);
beforeEach(plant);

const named = (name) => ({ where: { node: { name: { eq: name } } } });
const updating = (type) => `mutation ($name: String, $update: ${type}UpdateInput) {
  update${type}s(where: { name: { eq: $name } }, update: $update) { __typename } }`;

test("connect makes a new relationship each time, and any update moves the timestamp", async () => {
  await api.data(updating("Plot"), {
    name: "east",
    update: { neighbours: { connect: [named("west"), named("west")] } },
  });
  expect(await links()).toEqual(["east BORDERS west", "east BORDERS west", ...PLANTED]);
  expect((await stored("Plot")).filter(({ changed }) => changed)).toMatchObject([{ name: "east" }]);
});

test("a list's update has its where inside, and comes before its disconnect", async () => {
  const trees = { disconnect: named("apple"), update: { ...named("apple"), node: { age: { add: 1 } } } };
  await api.data(updating("Plot"), { name: "east", update: { trees } });
  expect((await stored("Tree")).map(({ age }) => age)).toEqual([6, 9, undefined]);
  expect(await links()).toEqual(PLANTED.slice(1));
});

test("a to-one field is moved in one write, and refuses a second node", async () => {
  const move = (name, disconnect) => ({ name: "apple", update: { plot: { connect: named(name), disconnect } } });
  await api.data(updating("Tree"), move("west", {}));
  await api.data(updating("Tree"), move("west"));
  expect(await api.error(updating("Tree"), move("east"))).toBe(
    "CONSTRAINT_VIOLATION Tree.plot must be less than or equal to one",
  );
  expect(await links()).toEqual([...PLANTED.slice(1), "west GROWS apple"]);
});

test("an undirected field is found both ways, and connected in its own direction", async () => {
  const both = await build(
    `type Plot @node { name: String!  neighbours: [Plot!]! @relationship(type: "BORDERS", direction: OUT, queryDirection: UNDIRECTED) }`,
    { api: 7 },
  );
  await both.data(updating("Plot"), { name: "east", update: { neighbours: { connect: named("west") } } });
  expect(await links()).toEqual(["east BORDERS west", ...PLANTED]);
  await both.data(updating("Plot"), { name: "west", update: { neighbours: { disconnect: {} } } });
  expect(await links()).toEqual(PLANTED);
});

test("every node is updated before any nested update runs", async () => {
  await api.data("mutation { updatePlots(update: { neighbours: { connect: {} } }) { __typename } }");
  await api.data(
    "mutation { updatePlots(update: { visits: { set: 1 }, neighbours: { update: { node: { visits: { set: 2 } } } } }) { __typename } }",
  );
  expect((await stored("Plot")).map(({ visits }) => visits)).toEqual([2, 2]);
});

test("add may reach the largest Int", async () => {
  await api.data(updating("Tree"), { name: "apple", update: { age: { add: 2147483642 } } });
  expect((await stored("Tree"))[0].age).toBe(2147483647);
});

test("a create within an update along a union keeps its relationship's properties", async () => {
  await api.data(updating("Plot"), { name: "west", update: { things: { Tree: { connect: named("quince") } } } });
  const plot = { create: { edge: { row: 4 }, node: { name: "north" } } };
  await api.data(updating("Plot"), { name: "west", update: { things: { Tree: { update: { node: { plot } } } } } });
  expect(await links()).toEqual([...PLANTED, "north GROWS quince 4", "west HOLDS quince"]);
});

test("subtract may not pass the least Int", async () => {
  const lower = { name: "apple", update: { age: { subtract: 2147483647 } } };
  await api.data(updating("Tree"), lower);
  expect(await api.error(updating("Tree"), lower)).toMatch(/^BAD_USER_INPUT Overflow/);
});

test("an upsert without onUpdate changes nothing", async () => {
  const before = await stored("Plot");
  await api.data('mutation { upsertPlots(input: { where: { name: "east" } }) { __typename } }');
  expect(await stored("Plot")).toEqual(before);
});

test.each([
  [{ age: { set: 1, add: 1 } }, "Conflicting modification of field age: [[set]], [[add]] on type Tree"],
  [{ age: { add: 1 }, age_SET: 1 }, "Conflicting modification of [[age]], [[age_SET]] on type Tree"],
  [{ age: null }, 'Invalid value at "update.age": it takes operators, and cannot be null itself.'],
])("%j is refused", async (update, message) => {
  expect(await api.error(updating("Tree"), { name: "apple", update })).toBe(`BAD_USER_INPUT ${message}`);
});

test.each([
  ["String", "deleteTrees(where: { name: { eq: $lost } })"],
  ["StringScalarFilters", "deleteTrees(where: { name: $lost })"],
  ["String", "deletePlots(where: { visits: { eq: 0 }, trees: { some: { name: { eq: $lost } } } })"],
  ["Int", "deletePlots(where: { visits: { eq: 0 }, treesConnection: { none: { edge: { row: { gt: $lost } } } } })"],
  [
    "Int",
    "deletePlots(where: { visits: { eq: 0 }, treesConnection: { aggregate: { count: { nodes: { eq: $lost } } } } })",
  ],
  [
    "String",
    "updatePlots(update: { trees: { update: { where: { node: { name: { eq: $lost } } }, node: { age: { set: 0 } } } } })",
  ],
])("a missing %s is refused in %s", async (type, field) => {
  expect(await api.error(`mutation ($lost: ${type}) { ${field} { __typename } }`)).toMatch(
    /^BAD_USER_INPUT The variable \$lost was not supplied/,
  );
});

test("a missing variable is harmless beside another operator", async () => {
  const source = "mutation ($lost: Int) { deleteTrees(where: { age: { gt: 6, lt: $lost } }) { nodesDeleted } }";
  expect(await api.data(source)).toEqual({ deleteTrees: { nodesDeleted: 1 } });
});
