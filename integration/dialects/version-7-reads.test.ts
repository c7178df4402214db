import { beforeAll, expect, test } from "vitest";
import { build } from "../support/api.js";
import { seed } from "../support/database.js";
import { codes, graph, names, typeDefs } from "../reads/harbour.js";

let api;
beforeAll(async () => {
  await seed(graph, "MATCH (d:Dock {code: 'south'})-->(t) CREATE (d)-[:MOORS {berth: 5}]->(t)");
  const more = `
    extend type Tug { crew: Int @coalesce(value: 2)  tons: Int @groupBy  label: String @customResolver(requires: "dock { tugs(where: { tons: { gt: 20 } }, limit: 1) { name } }") }
    type Note { text: String }
    extend type Dock { note: Note @cypher(statement: "RETURN { text: this.code } AS n", columnName: "n") }`;
  const resolvers = { Tug: { label: ({ dock }) => dock?.tugs[0]?.name } };
  api = await build(typeDefs + more, {
    api: 7,
    resolvers,
    features: { filters: { String: { CASE_INSENSITIVE: true, MATCHES: true } } },
  });
});

test("a list has each node once, and a connection each relationship", async () => {
  const { docks } = await api.data(`{ docks(where: { code: { eq: "south" } }) { tugs { name }
    tugsConnection { totalCount aggregate { count { nodes edges } node { tons { sum } } edge { berth { sum } } } } } }`);
  const aggregate = { count: { nodes: 1, edges: 2 }, node: { tons: { sum: 10 } }, edge: { berth: { sum: 6 } } };
  expect(docks).toEqual([{ tugs: names("Echo"), tugsConnection: { totalCount: 2, aggregate } }]);
});

test("so it is over a union, whatever is named or selected", async () => {
  const { docks } = await api.data(`{ docks(where: { code: { eq: "south" } }) {
    moored(where: { Tug: {} }) { __typename }  mooredConnection { edges { node { __typename } } } } }`);
  const tug = { __typename: "Tug" };
  expect(docks).toEqual([{ moored: [tug], mooredConnection: { edges: [{ node: tug }, { node: tug }] } }]);
});

test("every condition within a connection's OR holds, for its aggregate too", async () => {
  const { docks } = await api.data(`{ docks(where: { code: { eq: "north" } }) {
    tugsConnection(where: { OR: [{ node: { name: { contains: "" }, tons: { lt: 20 } } }] }) { aggregate { count { edges } } } } }`);
  expect(docks).toEqual([{ tugsConnection: { aggregate: { count: { edges: 1 } } } }]);
});

test("filters take operators, in any case where asked", async () => {
  expect(
    await api.data(`{ a: tugs(where: { name: { caseInsensitive: { in: ["AJAX"] } } }) { name }
    b: tugs(where: { name: { caseInsensitive: { matches: "e\\\\S+" } } }) { name }
    c: docks(where: { tugsConnection: { aggregate: { count: { nodes: { eq: 1 }, edges: { eq: 2 } } } } }) { code } }`),
  ).toEqual({ a: names("Ajax"), b: names("Echo"), c: codes("south") });
  expect(await api.error("{ tugs(where: { name: null }) { name } }")).toMatch(/^BAD_USER_INPUT .*"where\.name"/);
});

test("@coalesce gives a value to read, and not only to filter by", async () => {
  expect(await api.data("{ tugs(where: { crew: { eq: 2 } }, limit: 1) { crew } }")).toEqual({ tugs: [{ crew: 2 }] });
});

test("groups are made of all the nodes that match, whatever the page", async () => {
  const { tugsConnection } = await api.data(
    "{ tugsConnection(first: 1) { groupBy(fields: { tons: true }) { edges { node { name } } } } }",
  );
  const groups = tugsConnection.groupBy.map(({ edges }) =>
    edges
      .map(({ node }) => node.name)
      .sort()
      .join(),
  );
  expect(groups.sort()).toEqual(["Ajax", "Brig,Echo", "Drift"]);
});

test("a type without @node only gives a shape, and a requirement is in version 7's spelling", async () => {
  expect(api.schema.getQueryType().getFields()).not.toHaveProperty("notes");
  expect(await api.data(`{ tugs(where: { name: { eq: "Brig" } }) { label dock { note { text } } } }`)).toEqual({
    tugs: [{ label: "Ajax", dock: { note: { text: "north" } } }],
  });
});
