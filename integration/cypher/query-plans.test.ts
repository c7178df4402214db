import { beforeAll, describe, expect, test } from "vitest";
import { build } from "../support/api.js";
import { driver, seed } from "../support/database.js";

// Speed is guarded here without a clock: by what the statements say, and by the work that Neo4j counts for them.

const ORDERS = 5000;
const typeDefs = `
  interface Named { name: String }
  type Product implements Named @key(fields: "id") { id: ID!  name: String  price: Int }
  type Order implements Named {
    number: Int  name: String
    products: [Product!]! @relationship(type: "CONTAINS", direction: OUT)
    total: Int @customResolver(requires: "products { price }")
  }`;
const resolvers = { Order: { total: ({ products }) => products.length } };

let api;
beforeAll(async () => {
  await seed(
    "CREATE CONSTRAINT FOR (p:Product) REQUIRE p.id IS UNIQUE",
    "CREATE CONSTRAINT FOR (o:Order) REQUIRE o.number IS UNIQUE",
    `UNWIND range(1, ${ORDERS}) AS n CREATE (:Order {number: n})-[:CONTAINS]->(:Product {id: 'p' + n, price: n})`,
    "CALL db.prepareForReplanning()",
  );
  api = await build(typeDefs, { resolvers, subgraph: true });
});

/** The database hits of the one statement that an operation runs. */
async function hits(operation, variables = undefined, client = api) {
  const { errors, statements } = await client.send(operation, variables);
  expect([errors, statements.length]).toEqual([undefined, 1]);
  const { summary } = await driver.executeQuery(
    statements[0].text.replace("\n", " PROFILE "),
    statements[0].parameters,
  );
  const total = (step) => step.children.reduce((sum, child) => sum + total(child), step.dbHits);
  return total(summary.profile);
}

describe("the work does not grow with the graph", () => {
  test.for([
    ["a lookup", `{ products(where: { id: "p7" }) { price } }`, 10],
    [
      "an ascending first page with its count",
      "{ ordersConnection(first: 20, sort: [{ number: ASC }]) { totalCount edges { node { name } } } }",
      120,
    ],
    [
      "pageInfo with no count",
      "{ ordersConnection(first: 20, sort: [{ number: ASC }]) { pageInfo { hasNextPage } } }",
      60,
    ],
    ["a filter through a relationship to a key", `{ orders(where: { products_SOME: { id: "p7" } }) { number } }`, 20],
    ["a count over an interface", "{ namedsAggregate { count } }", 5],
    [
      "related data of a page, which is fetched after the limit",
      "{ orders(options: { sort: [{ number: ASC }], limit: 3 }) { total } }",
      60,
    ],
  ])("%s", async ([, operation, most]) => {
    expect(await hits(operation)).toBeLessThanOrEqual(most);
  });

  test("_entities", async () => {
    const keys = Array.from({ length: 50 }, (_, index) => ({ __typename: "Product", id: `p${index + 1}` }));
    expect(
      await hits("query ($keys: [_Any!]!) { _entities(representations: $keys) { ... on Product { price } } }", {
        keys,
      }),
    ).toBeLessThanOrEqual(50 * 6);
  });

  test.for(["ASC", "DESC"])("a deep page under keyset cursors, %s", async (direction) => {
    const keyset = await build(typeDefs, { resolvers, features: { keysetCursors: true } });
    const page = (
      first,
    ) => `query ($after: String) { ordersConnection(first: ${first}, after: $after, sort: [{ number: ${direction} }]) {
      edges { node { name } } pageInfo { endCursor hasNextPage } } }`;
    const after = (await keyset.data(page(4000))).ordersConnection.pageInfo.endCursor;
    expect(await hits(page(20), { after }, keyset)).toBeLessThanOrEqual(300);
  });
});

test("a descending page reads the index once, to see that no node lacks the property, and sorts nothing", async () => {
  expect(await hits("{ orders(options: { sort: [{ number: DESC }], limit: 20 }) { name } }")).toBeLessThanOrEqual(
    ORDERS + 120,
  );
});

test("a requirement that the client also selects is fetched once", async () => {
  const alone = await hits("{ orders(where: { number_LT: 100 }) { total } }");
  expect(await hits("{ orders(where: { number_LT: 100 }) { total products { price } } }")).toBe(alone);
});

test("the text of a statement does not depend on values, or on the length of a list", async () => {
  const textFor = async (ids, limit) => {
    const operation =
      "query ($ids: [ID!], $limit: Int) { products(where: { id_IN: $ids }, options: { limit: $limit, offset: $limit }) { name } }";
    return (await api.send(operation, { ids, limit })).statements[0].text;
  };
  expect(await textFor(["1", "two", "3"], 50)).toBe(await textFor(["x"], 1));
});

describe("a long answer comes in several records, and is whole and in order", () => {
  const numbers = Array.from({ length: ORDERS }, (_, index) => index + 1);
  const records = async ({ text, parameters }) => (await driver.executeQuery(text, parameters)).records.length;
  const sorted = "sort: [{ number: ASC }]";

  test("a connection, with its count", async () => {
    const { data, statements } = await api.send(
      `{ ordersConnection(first: 4096, ${sorted}) { totalCount edges { cursor node { number } } } }`,
    );
    const { totalCount, edges } = data.ordersConnection;
    expect([totalCount, atob(edges.at(-1).cursor)]).toEqual([ORDERS, "arrayconnection:4095"]);
    expect(edges.map(({ node }) => node.number)).toEqual(numbers.slice(0, 4096));
    expect(await records(statements[0])).toBeGreaterThan(1);
  });

  test.for([ORDERS, 1, 0])("%i heavy rows, one to a record", async (limit) => {
    const deep = await build(
      `${typeDefs} extend type Product { orders: [Order!]! @relationship(type: "CONTAINS", direction: IN) }`,
      { resolvers },
    );
    const { data, statements } = await deep.send(
      `{ orders(options: { limit: ${limit}, ${sorted} }) { products { orders { number name } } } }`,
    );
    expect(data.orders.map(({ products }) => products[0].orders[0].number)).toEqual(numbers.slice(0, limit));
    expect(await records(statements[0])).toBe(limit);
  });

  test("the response of a write", async () => {
    const { updateOrders } = await api.data("mutation { updateOrders(update: { name: null }) { orders { number } } }");
    expect(updateOrders.orders.map(({ number }) => number).sort((a, b) => a - b)).toEqual(numbers);
  });

  test("entities with a compound key", async () => {
    const compound = await build('type Product @key(fields: "id price") { id: ID!  price: Int }', { subgraph: true });
    const keys = numbers.map((price) => ({ __typename: "Product", id: `p${price}`, price }));
    const operation = "query ($keys: [_Any!]!) { _entities(representations: $keys) { ... on Product { price } } }";
    expect((await compound.data(operation, { keys }))._entities.map(({ price }) => price)).toEqual(numbers);
  });
});
