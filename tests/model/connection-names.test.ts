import { getNamedType } from "graphql";
import { expect, test } from "vitest";
import { Neo4jGraphQL } from "../../src/index.js";

const typeDefs = (onTray = "") => `
  type Oven @node { trays: [OvenTray!]! @relationship(type: "HOLDS", direction: OUT, properties: "Holds") }
  type OvenTray @node ${onTray} { size: Int! }
  type Holds @relationshipProperties { shelf: Int! }`;

test.each([
  ["under version 5", typeDefs(), 5, "GeneratedOvenTraysConnection", "OvenTraysConnection"],
  ["under version 7", typeDefs(), 7, "GeneratedOvenTraysConnection", "OvenTraysConnection"],
  ["unless there is no such root", typeDefs("@query(read: false)"), 5, "OvenTraysConnection", undefined],
  [
    "after a prefix",
    `${typeDefs()} extend schema @generate(prefix: "Bake")`,
    5,
    "BakeGeneratedOvenTraysConnection",
    "BakeOvenTraysConnection",
  ],
  [
    "beside a type of the user's",
    `${typeDefs()} enum OvenTraysConnection { LOOSE }`,
    5,
    "GeneratedGeneratedOvenTraysConnection",
    "GeneratedOvenTraysConnection",
  ],
])("a relationship leaves a connection's name to the root: %s", async (_case, text, api, nested, root) => {
  const schema = await new Neo4jGraphQL({ typeDefs: text, api }).getSchema();
  const typeOf = (owner, field) => getNamedType(owner.getFields()[field]?.type);
  const connection = typeOf(schema.getType("Oven"), "traysConnection");
  expect([connection.name, typeOf(schema.getQueryType(), "ovenTraysConnection")?.name]).toEqual([nested, root]);
  expect(typeOf(typeOf(connection, "edges"), "properties").name).toBe("Holds");
});
