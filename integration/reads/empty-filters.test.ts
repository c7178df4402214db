import { beforeAll, expect, test } from "vitest";
import { build } from "../support/api.js";
import { seed } from "../support/database.js";
import { graph, typeDefs } from "./harbour.js";

// A client that builds its filters from a form sends these. Each answer is the one that 5.12 or 7.6 gives.

const all = `${typeDefs} extend type Dock { depth: Int @coalesce(value: 5) }`;
const apis = { 5: await build(all), 7: await build(all, { api: 7 }) };
beforeAll(() => seed(graph, "MATCH (d:Dock {code: 'north'}) SET d.depth = 9"));

const EVERY = "dry north south";

test.each([
  [5, "tugs_SOME: {}", EVERY],
  [5, "tugs_SOME: { OR: [] }", "north south"],
  [5, "tugs_NONE: { AND: [] }", "dry"],
  [5, "tugs_ALL: { AND: [] }", EVERY],
  [5, "tugs_SOME: null", "dry"],
  [5, "tugs_SINGLE: null", EVERY],
  [5, "tugsConnection_SOME: { node: {} }", EVERY],
  [5, "vesselsConnection_SOME: {}", "north south"],
  [5, "tugsAggregate: { count: null }", ""],
  [5, "NOT: { tugsAggregate: { node: { tons_MAX_GT: null } } }", ""],
  [5, "depth: null", "dry south"],
  [5, "depth_NOT: null", "north"],
  [5, "depth: 5", "dry south"],
  [7, "tugs: { some: { name: {} } }", "north south"],
  [7, "tugs: { all: null }", EVERY],
  [7, "tugsConnection: { aggregate: { count: { nodes: { eq: null } } } }", ""],
  [7, "depth: { eq: null }", "dry south"],
])("under version %i, { %s } finds %j", async (api, where, expected) => {
  const { docks } = await apis[api].data(`{ docks(where: { ${where} }) { code } }`);
  expect(
    docks
      .map(({ code }) => code)
      .sort()
      .join(" "),
  ).toBe(expected);
});
