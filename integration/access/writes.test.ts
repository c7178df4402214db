import { beforeEach, describe, expect, test } from "vitest";
import { build } from "../support/api.js";
import { PLANTED, links, plant, stored, typeDefs } from "../writes/orchard.js";

beforeEach(plant);

const ADMIN = '{ where: { jwt: { sub: "admin" } } }';
const GUEST = { jwt: { sub: "guest" } };

describe("a filter rule that no node can pass makes a nested write do nothing", async () => {
  const api = await build(`${typeDefs} extend type Tree @authorization(filter: [${ADMIN}])`);

  test.each([
    "updatePlots(update: { trees: { connect: {} } })",
    "updatePlots(update: { trees: { disconnect: {} } })",
    "updatePlots(update: { things: { Tree: { connect: {} } } })",
    "updatePlots(delete: { trees: {} })",
    "updateTrees(update: { plot: { disconnect: {} } })",
    "updateTrees(connect: { plot: {} })",
    'createPlots(input: { name: "new", trees: { connect: {} } })',
  ])("%s", async (field) => {
    await api.data(`mutation { ${field} { __typename } }`, undefined, GUEST);
    expect(await links()).toEqual(PLANTED);
  });
});

test("a field's rule has no say in a create that gives it null", async () => {
  const api = await build(`${typeDefs} extend type Robot { level: Int @authorization(validate: [${ADMIN}]) }`);
  const create = 'mutation ($level: Int) { createRobots(input: { name: "new", level: $level }) { __typename } }';
  expect(await api.error(create, { level: 1 }, GUEST)).toBe("FORBIDDEN Forbidden");
  await api.data(create, { level: null }, GUEST);
  expect(await stored("Robot")).toEqual([{ name: "new" }, { name: "robot" }]);
  expect(await api.error("mutation { updateRobots(update: { level: null }) { __typename } }", {}, GUEST)).toBe(
    "FORBIDDEN Forbidden",
  );
});
