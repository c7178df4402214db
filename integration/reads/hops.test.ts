import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Neo4jGraphQL } from "../../src/index.js";
import { codeBlocks } from "../../tests/support/docs.js";
import { build } from "../support/api.js";
import { cypher, driver, seed } from "../support/database.js";

const has = (hops, more = "direction: OUT") => `@relationship(type: "HAS", ${more}, hops: ${hops})`;
const names = (nodes) => nodes.map(({ name }) => name).sort();
const BIKE = `CREATE (bike:Part { name: "bike", grams: 9000 })-[:HAS]->(wheel:Part { name: "wheel", grams: 900 }),
  (wheel)-[:HAS]->(hub:Part { name: "hub", grams: 200 })-[:HAS]->(nut:Part { name: "nut", grams: 5 }),
  (bike)-[:HAS]->(:Part { name: "frame" })-[:HAS]->(hub), (bike)-[:HAS]->(wheel), (nut)-[:HAS]->(bike),
  (bike)-[:HAS]->(:Box { name: "box" })-[:HAS]->(:Part { name: "spare", grams: 1 })`;
const PARTS = `
  type Part @node @key(fields: "name") {
    name: String!
    grams: Int
    parts: [Part!]! @relationship(type: "HAS", direction: OUT)
    within: [Part!]! ${has("{}")}
    contents: [Content!]! ${has("{ max: 2 }")}
    things: [Thing!]! ${has("{ min: 0 }")}
  }
  type Box implements Thing @node { name: String! }
  interface Thing { name: String! }
  extend type Part implements Thing
  union Content = Part | Box`;

/** The steps from a node to each other one, going on only from those that `isPassable` picks. */
function breadthFirst(start, neighbours, isPassable) {
  const steps = new Map([[start, 0]]);
  for (const [node, count] of steps)
    if (node === start || isPassable(node))
      for (const next of neighbours(node)) if (!steps.has(next)) steps.set(next, count + 1);
  return steps;
}

describe("agrees with a breadth-first search on random graphs", () => {
  const SIZE = 9;
  const index = fc.nat(SIZE - 1);
  const graphs = fc.record({
    kinds: fc.array(fc.constantFrom("open", "open", "open", "hidden", "other"), { minLength: SIZE, maxLength: SIZE }),
    edges: fc.array(fc.tuple(index, index), { maxLength: 24, size: "max" }),
  });
  const FIELDS = {
    below: { hops: {}, ways: [[0, 1]] },
    far: { hops: { min: 2, max: 3 }, ways: [[0, 1]] },
    above: { hops: { min: 0, max: 1 }, ways: [[1, 0]], direction: "direction: IN" },
    near: {
      hops: { max: 3 },
      ways: [
        [0, 1],
        [1, 0],
      ],
      direction: "direction: OUT, queryDirection: UNDIRECTED_ONLY",
    },
  };
  const isOpen = `requireAuthentication: false, where: { node: { kind: "open" } }`;
  // A sum in a rule takes another form of search than a plain condition.
  const sumsToOne = `requireAuthentication: false, where: { node: { keysAggregate: { node: { worth_SUM_EQUAL: 1 } } } }`;

  test.each([
    ["a filter rule", `filter: [{ ${isOpen} }]`],
    ["a filter rule with an aggregate", `filter: [{ ${sumsToOne} }]`],
    ["a validate rule", `validate: [{ ${isOpen} }]`],
  ])("where %s hides nodes", async (_, rule) => {
    const fields = Object.entries(FIELDS).map(
      ([name, { hops, direction }]) => `${name}: [Place!]! ${has(JSON.stringify(hops).replaceAll('"', ""), direction)}`,
    );
    const api = await build(`type Key { worth: Int }
      type Place @authorization(${rule}) {
        n: Int!  kind: String  keys: [Key!]! @relationship(type: "KEY", direction: OUT)  ${fields.join("\n")}
      }`);
    // Under a validate rule, asking for a hidden node is refused.
    const where = rule.startsWith("validate") ? `{ kind: "open" }` : "{}";
    const selections = Object.keys(FIELDS).map(
      (name) => `${name}: ${name}Connection(where: { node: ${where} }) { edges { hops node { n } } }`,
    );
    const agrees = async ({ kinds, edges }) => {
      await cypher(
        `CALL () { MATCH (n) DETACH DELETE n }
        UNWIND range(0, size($kinds) - 1) AS n
        CREATE (node { n: n, kind: $kinds[n] })-[:KEY]->(:Key { worth: CASE $kinds[n] WHEN "hidden" THEN 2 ELSE 1 END })
        FOREACH (_ IN CASE $kinds[n] WHEN "other" THEN [] ELSE [1] END | SET node:Place)
        WITH collect(node) AS nodes
        UNWIND $edges AS edge WITH nodes[toInteger(edge[0])] AS a, nodes[toInteger(edge[1])] AS b CREATE (a)-[:HAS]->(b)`,
        { kinds, edges },
      );
      const isVisible = (node) => kinds[node] === "open";
      const { places } = await api.data(`{ places(where: ${where}) { n ${selections.join(" ")} } }`);
      expect(places.length).toBe(kinds.filter((kind) => kind === "open").length);
      for (const place of places)
        for (const [name, { hops, ways }] of Object.entries(FIELDS)) {
          const neighbours = (node) =>
            ways.flatMap(([from, to]) => edges.filter((edge) => edge[from] === node).map((edge) => edge[to]));
          const expected = [...breadthFirst(place.n, neighbours, isVisible)].filter(
            ([node, steps]) => isVisible(node) && steps >= (hops.min ?? 1) && steps <= (hops.max ?? Infinity),
          );
          expect(place[name].edges.map((edge) => [edge.node.n, edge.hops]).sort()).toEqual(expected.sort());
        }
    };
    await fc.assert(fc.asyncProperty(graphs, agrees), {
      numRuns: Number(process.env.PROPERTY_RUNS ?? 30),
      seed: Number(process.env.PROPERTY_SEED ?? 1),
    });
  });
});

test("has filters, sorts, paging and aggregates", async () => {
  await seed(BIKE);
  const api = await build(PARTS, { subgraph: true, features: { relationshipSorting: true } });
  const { parts, overNut, fullest } = await api.data(`{
    parts(where: { name: "bike" }) {
      within(where: { grams_LT: 1000 }, options: { sort: [{ grams: DESC }], offset: 1, limit: 1 }) { name }
      withinAggregate { count node { grams { sum } } }
      withinConnection(sort: [{ hops: DESC }, { node: { name: ASC } }], first: 3) {
        totalCount
        edges { hops node { name } }
      }
    }
    overNut: parts(where: { contents_SOME: { Part: { name: "nut" } }, withinAggregate: { count: 4 } }) { name }
    fullest: parts(options: { sort: [{ things: { count: ASC } }], limit: 1 }) { name }
  }`);
  expect(parts).toEqual([
    {
      within: [{ name: "hub" }],
      withinAggregate: { count: 4, node: { grams: { sum: 1105 } } },
      withinConnection: {
        totalCount: 4,
        edges: [
          { hops: 3, node: { name: "nut" } },
          { hops: 2, node: { name: "hub" } },
          { hops: 1, node: { name: "frame" } },
        ],
      },
    },
  ]);
  expect(names(overNut)).toEqual(["frame", "hub", "wheel"]);
  expect(fullest).toEqual([{ name: "spare" }]);
});

test("passes through every member of a union or interface, whichever the filter names", async () => {
  await seed(BIKE);
  const api = await build(PARTS, { subgraph: true, features: { keysetCursors: true } });
  const page = `query ($after: String) {
    _entities(representations: [{ __typename: "Part", name: "bike" }]) { ... on Part {
      contents(where: { Part: {} }) { ... on Part { name } }
      thingsConnection(sort: [{ hops: ASC }], first: 4, after: $after) { edges { hops node { name } } pageInfo { endCursor } }
    } }
  }`;
  const [first] = (await api.data(page))._entities;
  expect(names(first.contents)).toEqual(["frame", "hub", "spare", "wheel"]);
  const [second] = (await api.data(page, { after: first.thingsConnection.pageInfo.endCursor }))._entities;
  const edges = [first, second].flatMap(({ thingsConnection }) => thingsConnection.edges);
  expect(edges.map(({ hops }) => hops)).toEqual([0, 1, 1, 1, 2, 2, 3]);
  expect(names(edges.map(({ node }) => node))).toEqual(["bike", "box", "frame", "hub", "nut", "spare", "wheel"]);
});

test.each([6, 7])("works under api %i, in a requirement, a write's filter and the OGM", async (version) => {
  await seed(BIKE);
  const api = await build(
    `type Part @node { name: String!  grams: Int  within: [Part!]! ${has("{}")}
      pieces: Int @customResolver(requires: "withinConnection { aggregate { count { nodes } } }") }`,
    { api: version, resolvers: { Part: { pieces: ({ withinConnection }) => withinConnection.aggregate.count.nodes } } },
  );
  const { updateParts } = await api.data(`mutation {
    updateParts(where: { name_EQ: "hub", within_SOME: { name_EQ: "frame" } }, update: { grams_SET: 1 }) { parts { pieces } }
  }`);
  expect(updateParts.parts).toEqual([{ pieces: 4 }]);
  const [hub] = await api.library
    .ogm()
    .model("Part")
    .find({ where: { name_EQ: "hub" }, selectionSet: "{ within { name } }" });
  expect(names(hub.within)).toEqual(["bike", "frame", "nut", "wheel"]);
});

test("a node that fails a validate rule is refused where it is asked for, and a rule may itself have many steps", async () => {
  await seed(BIKE);
  const api = await build(`type Part @authorization(validate: [{
      requireAuthentication: false, where: { node: { far_NONE: { name: "nut" } } }
    }]) { name: String!  far: [Part!]! ${has("{ min: 2, max: 2 }")}  within: [Part!]! ${has("{}")} }`);
  const within = (where) => `{ parts(where: { name: "hub" }) { within(where: ${where}) { name } } }`;
  expect(await api.error(within("{}"))).toBe("FORBIDDEN Forbidden");
  expect(names((await api.data(within(`{ name_IN: ["nut", "bike"] }`))).parts[0].within)).toEqual(["bike", "nut"]);
});

test("the cost follows the nodes reached, and a large answer meets the limit", async () => {
  await seed(`UNWIND range(1, 40) AS n CREATE (:Part { name: toString(n) })`);
  await cypher("MATCH (a:Part), (b:Part) CREATE (a)-[:HAS]->(b)");
  const api = await build(`type Part { name: String!  within: [Part!]! ${has("{}")} }`, {
    features: { limits: { values: 1000 } },
  });
  const { data, statements } = await api.send(`{ parts(where: { name: "1" }) { within { name } } }`);
  expect(data.parts[0].within).toHaveLength(39);
  const { summary } = await driver.executeQuery(`PROFILE ${statements[0].text}`, statements[0].parameters);
  const hits = ({ dbHits, children }) => children.reduce((sum, child) => sum + hits(child), dbHits);
  expect(hits(summary.profile)).toBeLessThan(5 * 40 * 40);
  expect(await api.error("{ parts { within { name } } }")).toMatch(/^LIMIT_EXCEEDED/);
});

test("the example of docs/hops.md lists a chain of command, nearest first", async () => {
  await seed(
    `CREATE (:Employee { name: "Grace" })-[:MANAGES]->(:Employee { name: "Ben" })-[:MANAGES]->(:Employee { name: "Ada" })`,
  );
  const [typeDefs, query] = codeBlocks("docs/hops.md", "graphql").map(({ code }) => code);
  const [{ chainOfCommandConnection }] = (await (await build(typeDefs)).data(query)).employees;
  expect(chainOfCommandConnection.edges.map(({ hops, node }) => `${hops} ${node.name}`)).toEqual(["1 Ben", "2 Grace"]);
});

test("has no writes and no events", async () => {
  const { schema } = await build(PARTS, { subgraph: true, features: { subscriptions: true } });
  const types = Object.values(schema.getTypeMap()).filter((type) => "getFields" in type && type.getFields().within);
  expect(types.map(String).sort()).toEqual(["Part", "PartWhere"]);
});

test.each([
  [`within: Part ${has("{}")}`, "Part.within has hops, so it must be a list."],
  [`within: [Part!]! ${has("{ min: -1 }")}`, "min cannot be negative"],
  [`within: [Part!]! ${has("{ min: 3, max: 2 }")}`, "max must be at least 3"],
  [`within: [Part!]! ${has("{}", `direction: OUT, properties: "Fit"`)}`, "it can have no properties"],
  [`within: [Part!]! ${has("{}", "direction: OUT, nestedOperations: [CONNECT]")}`, "it can have no nestedOperations"],
  [
    `within: [Part!]! ${has("{}")} } extend type Part implements Whole
    interface Whole { within: [Part!]! @declareRelationship }
    type Kit implements Whole { within: [Part!]! @relationship(type: "HAS", direction: OUT)`,
    "Kit.within needs hops",
  ],
])("refuses %s", async (field, message) => {
  const typeDefs = `type Fit @relationshipProperties { tight: Boolean } type Part { name: String ${field} }`;
  await expect(new Neo4jGraphQL({ typeDefs }).getSchema()).rejects.toThrow(message);
});
