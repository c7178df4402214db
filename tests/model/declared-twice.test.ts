import { graphql, printType } from "graphql";
import { expect, test } from "vitest";
import { Neo4jGraphQL } from "../../src/index.js";

const typeDefs = `
  type Oven @node { name: String  shelves: [Int!]! }
  extend type Oven { "Older." loads(day: Int, trays: Int = 1): Int @cypher(statement: "RETURN 7 AS n", columnName: "n") }
  extend type Oven {
    name: String!
    shelves: [Int!]
    "Newer." loads(trays: Int! = 2, hot: Boolean): Int @cypher(statement: "RETURN $trays AS n", columnName: "n")
  }`;

test.each([5, 7])(
  "under version %i, a field has the arguments of both its declarations, and is required if one is",
  async (api) => {
    const schema = await new Neo4jGraphQL({ typeDefs, api }).getSchema();
    expect(printType(schema.getType("Oven")).replace(/\s+/g, " ")).toBe(
      'type Oven { name: String! shelves: [Int!]! """Newer.""" loads(day: Int, trays: Int! = 2, hot: Boolean): Int }',
    );
  },
);

test("a subgraph publishes the field once", async () => {
  const schema = await new Neo4jGraphQL({ typeDefs }).getSubgraphSchema();
  const { data } = await graphql({ schema, source: "{ _service { sdl } }" });
  expect(JSON.stringify(data).match(/ loads\(.*?\)/g)).toEqual([" loads(day: Int, trays: Int! = 2, hot: Boolean)"]);
});
