import { beforeAll, beforeEach, expect, test } from "vitest";
import { build } from "../support/api.js";
import { PLANTED, UPDATE_PLOT, constrain, links, named, plant, stored, typeDefs } from "./orchard.js";

const api = await build(typeDefs);
beforeAll(constrain);
beforeEach(plant);

const WHERE = "where: { node: { name: $lost } }";
const update = (rest) => `updatePlots(where: { name: "east" }, ${rest})`;

test.each([
  ["String", "deleteTrees(where: { name: $lost })"],
  ["TreeWhere", "updateTrees(where: $lost, update: { age: 0 })"],
  ["TreeWhere", "deleteTrees(where: { NOT: $lost })"],
  ["String", "deleteTrees(where: { OR: [{ AND: [{ name: $lost }] }, {}] })"],
  ["String", "deleteTrees(where: { name: $lost, OR: null })"],
  ["String", "deletePlots(where: { name: $lost, treesConnection_SOME: null })"],
  ["String", "deleteTrees(where: { age: 5, plot: { name: $lost } })"],
  ["String", "deletePlots(where: { visits: 0, trees_NONE: { name: $lost } })"],
  ["TreeWhere", "deletePlots(where: { visits: 0, trees_SOME: $lost })"],
  ["Int", "deletePlots(where: { visits: 0, treesConnection_SOME: { edge: { row: $lost } } })"],
  ["Int", "deletePlots(where: { visits: 0, treesAggregate: { count: $lost } })"],
  ["String", 'deletePlots(where: { things_SOME: { Tree: { name: $lost }, Robot: { name: "robot" } } })'],
  ["String", `deletePlots(delete: { trees: { ${WHERE} } })`],
  ["String", `deletePlots(delete: { neighbours: { delete: { keeper: { ${WHERE} } } } })`],
  ["String", `createTrees(input: [{ name: "a" }, { name: "b", plot: { connect: { ${WHERE} } } }])`],
  [
    "String",
    `createTrees(input: { name: "a", plot: { connectOrCreate: { ${WHERE}, onCreate: { node: { name: "b" } } } } })`,
  ],
  ["String", update(`update: { trees: { ${WHERE}, update: { node: { age: 0 } } } }`)],
  ["String", update(`update: { trees: { update: { node: { plot: { disconnect: { ${WHERE} } } } } } }`)],
  ["String", update(`update: { things: { Robot: { connect: { ${WHERE} } } } }`)],
  ["String", update(`update: { neighbours: { connect: { connect: { trees: { ${WHERE} } } } } }`)],
  ["PlotTreesConnectionWhere", update("update: { trees: { delete: { where: $lost } } }")],
  ["String", update(`connect: { trees: { ${WHERE} } }`)],
  ["String", update(`disconnect: { keeper: { ${WHERE} } }`)],
  ["String", update(`delete: { things: { Tree: { ${WHERE} } } }`)],
  ["String", "upsertPlots(input: { where: { name: $lost } })"],
  ["String", `upsertPlots(input: { where: { name: "east" }, onUpdate: { trees: { delete: { ${WHERE} } } } })`],
])("a missing %s is refused in %s", async (type, field) => {
  const { errors, statements } = await api.send(`mutation ($lost: ${type}) { ${field} { __typename } }`);
  expect(errors).toMatchObject([
    { message: expect.stringContaining("The variable $lost was not supplied"), extensions: { code: "BAD_USER_INPUT" } },
  ]);
  expect(statements).toEqual([]);
});

test.each([
  ["{ name: $lost, age: 5 }", {}, 1],
  ["{ name: $lost }", { lost: null }, 0],
  ["{ name: $lost, plot: null }", {}, 1],
])("%s with %j still has a condition", async (where, variables, nodesDeleted) => {
  const source = `mutation ($lost: String) { deleteTrees(where: ${where}) { nodesDeleted } }`;
  expect(await api.data(source, variables)).toEqual({ deleteTrees: { nodesDeleted } });
});

test.each(["treesAggregate: null", "treesAggregate: { node: null }", "treesConnection_SOME: { edge: null }"])(
  "a null is not taken for all in %s",
  async (where) => {
    expect(await api.error(`mutation { deletePlots(where: { ${where} }) { nodesDeleted } }`)).toMatch(
      /^BAD_USER_INPUT A value for \w+ was not supplied/,
    );
  },
);

test("a comparison of an aggregate with null matches nothing, also in a nested write", async () => {
  const neighbours = { connect: { where: { node: { treesAggregate: { count: null } } } } };
  await api.data(UPDATE_PLOT, { name: "east", update: { neighbours } });
  await api.data("mutation { deletePlots(where: { treesAggregate: { count: null } }) { nodesDeleted } }");
  expect(await links()).toEqual(PLANTED);
});

test("a literal {} means all", async () => {
  await api.data("mutation { deleteTrees(where: {}) { nodesDeleted } }");
  expect(await stored("Tree")).toEqual([]);
});

test.each([
  { trees: { ...named("apple"), connect: {} } },
  { trees: { ...named("apple"), disconnect: [named("apple"), {}] } },
  { keeper: { ...named("robot"), delete: {} } },
  { things: { Tree: { ...named("apple"), delete: {} } } },
  { trees: { update: { node: { plot: { ...named("west"), disconnect: {} } } } } },
])("a where that narrows nothing is refused in %j", async (update) => {
  expect(await api.error(UPDATE_PLOT, { name: "east", update })).toMatch(
    /^BAD_USER_INPUT A where beside a \w+ applies only to an update/,
  );
  expect(await links()).toEqual(PLANTED);
});

test("a where may stand beside a write that has its own", async () => {
  await api.data(UPDATE_PLOT, { name: "east", update: { trees: { ...named("pear"), disconnect: named("apple") } } });
  expect(await links()).toEqual(PLANTED.slice(1));
});
