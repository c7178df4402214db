import { expect, test } from "vitest";
import { Neo4jGraphQL, OGM } from "../../src/index.js";

const schemaOf = async (typeDefs, api = undefined) => new Neo4jGraphQL({ typeDefs, api }).getSchema();
const undirected = '@relationship(type: "R", direction: OUT, queryDirection: UNDIRECTED)';
const rule = (condition) => `@authorization(filter: [{ where: { node: { ${condition} } } }])`;

test.for([9, 4, 6.6, "7", NaN])("the api %s is refused", async (api) => {
  const typeDefs = "type A { x: Int }";
  const message = /^The option api must be one of 5, 6, 7, and not \S+\.$/;
  await expect(schemaOf(typeDefs, api)).rejects.toThrow(message);
  await expect((async () => new OGM({ typeDefs, api: api as never }).init())()).rejects.toThrow(message);
});

test.for([
  ["type A @node { x: Int @groupBy }", [7]],
  ["type A @node @query(connection: false) { x: Int }", [7]],
  [`type A @node ${rule('x: { eq: "$jwt.sub" }')} { x: ID }`, [7]],
  [`type A @node ${rule('x_EQ: "$jwt.sub"')} { x: ID }`, [6, 7]],
  [`type A @node { a: [A!]! ${undirected} }`, [6, 7]],
  [`type A @node { x: Int @groupBy  a: [A!]! ${undirected} }`, [7]],
  [`type A @node { b: [B!]! ${undirected} } type B { x: Int }`, [6]],
  [`type A ${rule('x_EQ: "$jwt.sub"')} { x: ID }`, [6]],
  [`type A @node ${rule('x: "$jwt.sub"')} { x: ID  a: [A!]! ${undirected} }`, [6]],
] as const)("a later spelling names the versions that read it: %s", async ([typeDefs, versions]) => {
  const advice = `Pass the option ${versions.map((api) => `api: ${api}`).join(" or ")}, or --api`;
  for (const api of [5, 6, 7]) {
    if (api < versions[0]) await expect(schemaOf(typeDefs, api)).rejects.toThrow(advice);
    else if (versions.some((version) => version === api)) await expect(schemaOf(typeDefs, api)).resolves.toBeDefined();
  }
});

test("@generate(api: 6) is the option", async () => {
  const fields = async (...args) => Object.keys((await schemaOf(...args)).getType("AWhere").getFields());
  const declared = await fields("extend schema @generate(api: 6) type A { x: Int }");
  expect(declared).toEqual(await fields("type A { x: Int }", 6));
  expect(declared).toEqual(expect.arrayContaining(["x", "x_EQ"]));
});

test("the switches for version 6's deprecated fields take nothing from version 5", async () => {
  const features = { excludeDeprecatedFields: { implicitEqualFilters: true, deprecatedOptionsArgument: true } };
  const argumentsUnder = async (api) => {
    const schema = await new Neo4jGraphQL({ typeDefs: "type Tea { x: Int }", api, features }).getSchema();
    return schema
      .getQueryType()
      .getFields()
      .teas.args.map(({ name }) => name);
  };
  expect(await argumentsUnder(5)).toEqual(["where", "options"]);
  expect(await argumentsUnder(6)).toEqual(["where", "limit", "offset", "sort"]);
});
