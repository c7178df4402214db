import { parse } from "graphql";
import { beforeEach, describe, expect, test } from "vitest";
import { Model, Neo4jGraphQL, OGM } from "../../src/index.js";
import { codeBlocks } from "../../tests/support/docs.js";
import { runExamples } from "../../tests/support/run-examples.js";
import { build, clientOf } from "../support/api.js";
import { cypher, driver, seed } from "../support/database.js";
import { follow } from "../support/subscriber.js";

const typeDefs = `
  type Tea @mutation(operations: []) @authentication
    @authorization(filter: [{ where: { node: { owner: "$jwt.sub" } } }]) {
    name: String!
    owner: String
    cost: Int @private
    shops: [Shop!]! @relationship(type: "SELLS", direction: IN)
    label: String @customResolver(requires: "name cost")
  }
  type Shop { city: String }
  type Mutation { createTeas(name: String!): String, deleteShop(city: String): Int }
`;
const features = { subscriptions: true, authorization: { key: "secret" } };
const resolvers = {
  Tea: { label: ({ name, cost }) => `${name} at ${cost}` },
  Mutation: {
    createTeas: async (_source, { name }) => (await Tea.create({ input: [{ name }] })).teas[0].name,
    deleteShop: async (_source, { city }) =>
      (await library.ogm().model("Shop").delete({ where: { city } })).nodesDeleted,
  },
};
const library = new Neo4jGraphQL({ typeDefs, resolvers, driver, features });
const Tea = library.ogm().model("Tea");
const byName = { options: { sort: [{ name: "ASC" }] } };
const names = async () => (await cypher("MATCH (n:Tea) RETURN n.name AS name ORDER BY name")).map(({ name }) => name);

beforeEach(() =>
  seed(
    "CREATE (:Tea {name: 'Assam', owner: 'ann', cost: 2})<-[:SELLS]-(:Shop {city: 'Uji'}), (:Tea {name: 'Sencha', owner: 'bo', cost: 4})",
  ),
);

test("it sees hidden fields, runs computed ones and skips access rules, with no init", async () => {
  expect(Tea).toBeInstanceOf(Model);
  expect(await Tea.find({ where: { cost_GT: 3 } })).toEqual([{ name: "Sencha", owner: "bo", cost: 4 }]);
  const selectionSet = parse("{ ...L } fragment L on Tea { label }");
  expect(await Tea.find({ ...byName, selectionSet })).toEqual([{ label: "Assam at 2" }, { label: "Sencha at 4" }]);
});

test("a resolver that takes a generated field's name can call the OGM, and its write is published", async () => {
  const { schema, data } = clientOf(await library.getSchema());
  const subscriber = await follow(schema, "subscription { teaCreated { createdTea { name } } }", { jwt: {} });
  expect(await data('mutation { createTeas(name: "Bancha") }')).toEqual({ createTeas: "Bancha" });
  expect(await subscriber.take()).toEqual([{ createdTea: { name: "Bancha" } }]);
});

test("as() has the caller's rights, and leaves the OGM's own alone", async () => {
  const as = (context) => library.ogm().as(context).model("Tea");
  expect(await as({ jwt: { sub: "ann" } }).find()).toEqual([{ name: "Assam", owner: "ann", cost: 2 }]);
  for (const context of [{}, undefined, { token: "forged" }])
    await expect(as(context).find()).rejects.toMatchObject({ extensions: { code: "UNAUTHENTICATED" } });
  const statements = [];
  await as({ jwt: { sub: "ann" } }).delete({ context: { onStatement: (each) => statements.push(each) } });
  expect(statements).toHaveLength(1);
  expect(await Tea.find()).toMatchObject([{ name: "Sencha" }]);
});

describe("an undefined that empties a write's where", () => {
  test.each([
    ["delete", { where: { name: undefined } }, "where.name"],
    ["delete", { where: undefined }, "where"],
    ["delete", { where: { OR: [{ name: undefined }] } }, "where.OR[0].name"],
    ["update", { where: { cost: 2, shops_SOME: { city: undefined } }, update: { cost: 0 } }, "where.shops_SOME.city"],
    [
      "update",
      { disconnect: { shops: [{ where: { node: { city: undefined } } }] } },
      "disconnect.shops[0].where.node.city",
    ],
    [
      "create",
      { input: [{ name: "New", shops: { connect: [{ where: undefined }] } }] },
      "input[0].shops.connect[0].where",
    ],
  ])("%s %j is refused", async (method, options, path) => {
    await expect(Tea[method](options)).rejects.toMatchObject({
      message: expect.stringContaining(`${path} was not supplied`),
      extensions: { code: "BAD_USER_INPUT" },
    });
    expect(await names()).toEqual(["Assam", "Sencha"]);
  });

  test("reaches the client with its code, at the client's own field", async () => {
    const { errors } = await clientOf(await library.getSchema()).send("mutation { deleteShop }");
    expect(errors).toMatchObject([{ path: ["deleteShop"], extensions: { code: "BAD_USER_INPUT" } }]);
  });

  test("is no fault beside another condition, or in a read, and {} means all", async () => {
    expect(await Tea.find({ where: { name: undefined } })).toHaveLength(2);
    expect(await Tea.delete({ where: { name: "Sencha", cost: undefined } })).toMatchObject({ nodesDeleted: 1 });
    expect(await Tea.delete({ where: {} })).toEqual({ nodesDeleted: 1, relationshipsDeleted: 1 });
  });
});

test("it runs in the caller's transaction", async () => {
  const session = driver.session();
  const context = { executionContext: session.beginTransaction() };
  await Tea.create({ input: [{ name: "Bancha" }], context });
  expect(await Tea.find({ context })).toHaveLength(3);
  await session.close();
  expect(await names()).toEqual(["Assam", "Sencha"]);
});

test("mistakes are named", async () => {
  await library.ogm().init();
  expect(() => library.ogm().model("Tee")).toThrow('Could not find model Tee. Did you mean "Tea"?');
  await expect(Tea.delete({ wher: { name: "Assam" } })).rejects.toThrow('deleteTeas has no argument "wher"');
  await expect(Tea.find({ selectionSet: "{ nme }" })).rejects.toThrow('Cannot query field "nme" on type "Tea"');
  await expect(Tea.aggregate({ aggregate: { nme: true } })).rejects.toThrow('Cannot query field "nme"');
  await expect(new OGM({ typeDefs: "type Tea { a: Nope }" }).init()).rejects.toThrow("Nope");
  const elsewhere = new OGM({ typeDefs, driver, database: "absent" });
  await expect(elsewhere.model("Tea").find()).rejects.toThrow("The database does not exist.");
});

test("under api: 7 the methods take that spelling", async () => {
  const { library } = await build("type Tea @node { name: String!, cost: Int }", { api: 7 });
  const Tea = library.ogm().model("Tea");
  await Tea.update({ where: { name: { eq: "Assam" } }, update: { cost: { add: 5 } } });
  expect(await Tea.find({ sort: [{ cost: "DESC" }], limit: 1 })).toEqual([{ name: "Assam", cost: 7 }]);
  expect(await Tea.aggregate({ aggregate: { count: true, node: { cost: { max: true } } } })).toEqual({
    count: { nodes: 2 },
    node: { cost: { max: 7 } },
  });
  await expect(Tea.find({ options: { limit: 1 } })).rejects.toThrow('teas has no argument "options"');
  await expect(Tea.delete({ where: { name: { eq: undefined } } })).rejects.toThrow("where.name.eq was not supplied");
  await expect(Tea.delete({ where: { name: undefined } })).rejects.toThrow("where.name was not supplied");
});

test("the examples in docs/ogm.md", async () => {
  await seed();
  const scope = { Neo4jGraphQL, OGM, driver, typeDefs: codeBlocks("docs/ogm.md", "graphql")[0].code };
  const { library, ...results } = await runExamples(
    "docs/ogm.md",
    scope,
    "return { library, cheap, totals, names, info, own };",
  );
  expect(results).toEqual({
    cheap: [{ name: "Assam", owner: "bo", stock: 0, cost: 2 }],
    totals: { count: 2, cost: { max: 4 } },
    names: [{ name: "Assam" }, { name: "Sencha" }],
    info: { nodesCreated: 1 },
    own: [{ name: "Assam" }],
  });
  const { data } = clientOf(await library.getSchema());
  const sell = (sub) => data('mutation { sell(name: "Sencha") }', {}, { jwt: { sub } });
  expect([await sell("bo"), await sell("ann")]).toEqual([{ sell: false }, { sell: true }]);
});
