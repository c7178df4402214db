import { beforeAll, expect, test } from "vitest";
import { build } from "../support/api.js";
import { seed } from "../support/database.js";
import { codes, graph, names, typeDefs } from "./harbour.js";

let api;
beforeAll(async () => {
  await seed(graph);
  api = await build(typeDefs);
});

test("a root field is one statement, however much lies beneath it", async () => {
  const { data, statements } = await api.send(`{ docks(where: { code: "south" }) {
    tugs { name dock { code } }  tugsAggregate { count }  tugsConnection { edges { properties { berth } } } } }`);
  expect(data.docks).toEqual([
    {
      tugs: [{ name: "Echo", dock: { code: "south" } }],
      tugsAggregate: { count: 1 },
      tugsConnection: { edges: [{ properties: { berth: 1 } }] },
    },
  ]);
  expect(statements).toHaveLength(1);
});

test("aliases keep their own arguments and selections, and may take another field's name", async () => {
  const data = await api.data(`{ docks(where: { code: "north" }) {
    code: tugs(where: { tons: 10 }) { tons: name }  tugs: code  heavy: tugs(where: { tons: 30 }) { name: tons }
    tugsAggregate { a: node { v: tons { m: min } }  b: node { v: tons { m: max } } } } }`);
  expect(data.docks).toEqual([
    {
      code: [{ tons: "Brig" }],
      tugs: "north",
      heavy: [{ name: 30 }],
      tugsAggregate: { a: { v: { m: 10 } }, b: { v: { m: 30 } } },
    },
  ]);
});

test("an interface is sorted and paged as one list, by each implementation's own property", async () => {
  const data = await api.data(
    `{ vessels(options: { sort: [{ name: DESC }], offset: 1, limit: 3 }) { __typename name } }`,
  );
  expect(data.vessels.map(({ __typename, name }) => `${__typename} ${name}`)).toEqual([
    "Tug Drift",
    "Barge Coal",
    "Tug Brig",
  ]);
});

test("a nested list sorts by an aliased field that is not selected", async () => {
  const data = await api.data(
    `{ docks(where: { code: "north" }) { vessels(options: { sort: [{ name: DESC }] }) { tons } } }`,
  );
  expect(data.docks[0].vessels).toEqual([{ tons: 20 }, { tons: 10 }, { tons: 30 }]);
});

test("quantifiers range over all the related nodes of an interface, and over the named members of a union", async () => {
  const data = await api.data(`{
    single: docks(where: { vessels_SINGLE: { tons_LT: 25 } }) { code }
    all: docks(where: { vessels_ALL: { tons_LT: 25 } }) { code }
    named: docks(where: { moored_ALL: { Barge: { tons: 20 } } }) { code }
    either: docks(where: { moored_SOME: { Barge: { tons: 99 }, Tug: { tons: 30 } } }) { code } }`);
  expect(data).toEqual({ single: codes("south"), all: codes("south"), named: codes("north"), either: codes("north") });
});

test("node_NOT negates", async () => {
  const data = await api.data(
    `{ docks(where: { code: "north" }) { tugsConnection(where: { node_NOT: { tons: 10 } }) { edges { node { name } } } } }`,
  );
  expect(data.docks[0].tugsConnection.edges).toEqual([{ node: { name: "Ajax" } }]);
});

test.for([
  ["ASC", 0, 2, ["Brig", "Echo"]],
  ["ASC", 2, 5, ["Ajax", "Drift"]],
  ["DESC", 0, 2, ["Drift", "Ajax"]],
  ["DESC", 1, 2, ["Ajax", "Brig"]],
])("a node that lacks the sort property keeps its place: %s from %i", async ([direction, offset, limit, want]) => {
  const sort = `[{ tons: ${direction} }, { name: ASC }]`;
  const data = await api.data(`{ tugs(options: { sort: ${sort}, offset: ${offset}, limit: ${limit} }) { name } }`);
  expect(data.tugs).toEqual(names(...want));
});

test("a connection pages to its end, and pageInfo accounts for @limit", async () => {
  const limited = await build(`${typeDefs} extend type Tug @limit(max: 3)`);
  const query = `query ($after: String) { tugsConnection(sort: [{ name: ASC }], after: $after) {
    edges { node { name } }  pageInfo { hasNextPage hasPreviousPage endCursor } } }`;
  const first = (await limited.data(query)).tugsConnection;
  expect([first.edges.length, first.pageInfo.hasNextPage, first.pageInfo.hasPreviousPage]).toEqual([3, true, false]);
  const second = (await limited.data(query, { after: first.pageInfo.endCursor })).tugsConnection;
  expect(second).toMatchObject({
    edges: [{ node: { name: "Echo" } }],
    pageInfo: { hasNextPage: false, hasPreviousPage: true },
  });
});

test("a selection twelve relationships deep is answered, in order, and nests only its last levels as COLLECT", async () => {
  const sorted = "options: { sort: [{ name: DESC }], limit: 1 }";
  const nest = (levels, inner, around) => (levels === 0 ? inner : around(nest(levels - 1, inner, around)));
  const selection = nest(
    6,
    "code",
    (inner) => `vessels(where: { tons_GT: 25 }, ${sorted}) { ... on Tug { dock { ${inner} } } }`,
  );
  const { data, statements } = await api.send(`{ docks(where: { code: "north" }) { ${selection} } }`);
  expect(data.docks).toEqual([nest(6, { code: "north" }, (inner) => ({ vessels: [{ dock: inner }] }))]);
  expect(statements[0].text.match(/COLLECT/g)).toHaveLength(4);
});

test("an aggregate over no nodes counts zero", async () => {
  const data = await api.data(
    `{ docks(where: { code: "dry" }) { vesselsAggregate { count node { tons { sum max } name { longest } } } } }`,
  );
  expect(data.docks[0].vesselsAggregate).toEqual({
    count: 0,
    node: { tons: { sum: 0, max: null }, name: { longest: null } },
  });
});

test.for([
  ["node: { tons_SUM_LT: 5 }", codes("dry")],
  ["NOT: { node: { tons_EQUAL: 10 } }", codes("dry")],
  ["node: { tons_MAX_LT: 5 }", []],
])("the aggregate filter { %s } takes in a node with no neighbours as it should", async ([filter, docks]) => {
  expect(await api.data(`{ docks(where: { tugsAggregate: { ${filter} } }) { code } }`)).toEqual({ docks });
});

test("an item of a connection's OR needs both its node and its edge", async () => {
  const { docks } = await api.data(`{ docks(where: { code: "north" }) {
    tugsConnection(where: { OR: [{ node: { name: "Ajax" }, edge: { berth: 2 } }, { node: { name: "Brig" }, edge: { berth: 2 } }] }) {
      edges { node { name } } } } }`);
  expect(docks[0].tugsConnection.edges).toEqual([{ node: { name: "Brig" } }]);
});
