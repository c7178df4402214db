import { expect, onTestFinished, test, vi } from "vitest";
import { Neo4jGraphQL } from "../../src/index.js";

const TREE = "type Tree { height: Int }";
const FORGOTTEN = `${TREE} type Orchard { trees: [Tree!]! }`;

test.each([
  [TREE, { features: { subscription: true } }, ['features.subscription is not read. Did you mean "subscriptions"?']],
  [TREE, { features: { limits: { dept: 3 } } }, ['features.limits.dept is not read. Did you mean "depth"?']],
  [
    `${TREE} extend type Tree @vector(indexes: [{ indexName: "v", embeddingProperty: "e", queryName: "near", provider: OPEN_AI }])`,
    {},
    [`The @vector index "v" needs its provider's settings in features.vector.OpenAI.`],
  ],
  [FORGOTTEN, {}, ["Orchard.trees leads to Tree, and has no @relationship, @cypher or resolver to find it by."]],
  [FORGOTTEN, { resolvers: { Orchard: { trees: () => [] } } }, []],
  [`${FORGOTTEN} type Query { best: Orchard @cypher(statement: "RETURN { trees: [] }") }`, {}, []],
  ["type Tree { age: Int @customResolver }", { validate: false }, ["Custom resolver for age has not been provided"]],
])("%s with %j builds, and warns of %j", async (typeDefs, options, warnings) => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => undefined);
  onTestFinished(() => warn.mockRestore());
  const library = new Neo4jGraphQL({ typeDefs, ...options });
  await Promise.all([library.getSchema(), library.getSubgraphSchema()]);
  expect(warn.mock.calls.flat()).toEqual(warnings);
});

test("Federation's own messages do not call the subgraph unnamed", async () => {
  const library = new Neo4jGraphQL({ typeDefs: 'type Tree @key(fields: "ID") { id: ID! }' });
  await expect(library.getSubgraphSchema()).rejects.toThrow(/^typeDefs:1:\d+ +On type "Tree"/);
});
