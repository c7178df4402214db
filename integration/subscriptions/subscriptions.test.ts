import { EventEmitter, once } from "node:events";
import { SignJWT } from "jose";
import { beforeEach, describe, expect, test } from "vitest";
import { Neo4jGraphQL, Neo4jGraphQLSubscriptionsCDCEngine } from "../../src/index.js";
import { codeBlocks } from "../../tests/support/docs.js";
import { runExamples } from "../../tests/support/run-examples.js";
import { build, clientOf } from "../support/api.js";
import { cypher, driver, seed } from "../support/database.js";
import { follow, open } from "../support/subscriber.js";

const typeDefs = `type Tea @authorization(validate: [{ requireAuthentication: false, where: { node: { NOT: { name: "Bad" } } } }]) {
  name: String!
}`;
const CREATE = "mutation ($input: [TeaCreateInput!]!) { createTeas(input: $input) { __typename } }";
const CREATED = "subscription { teaCreated { createdTea { name } } }";
const authorization = { key: "secret" };

async function teas(features = {}, definitions = typeDefs) {
  const api = await build(definitions, { features: { subscriptions: true, authorization, ...features } });
  const create = (names, context) => api.send(CREATE, { input: names.map((name) => ({ name })) }, context);
  return { ...api, create };
}

const namesIn = async (subscriber) => (await subscriber.take()).map((result) => result.createdTea?.name ?? result);
const stored = async () => (await cypher("MATCH (n:Tea) RETURN count(n) AS count"))[0].count;
const sign = (claims, key = "secret") =>
  new SignJWT(claims).setProtectedHeader({ alg: "HS256" }).sign(Buffer.from(key));

beforeEach(() => seed());

describe("publishing", () => {
  test("an event goes out after the commit, and a write that is undone has none", async () => {
    const seen = [];
    const { create } = await teas({
      subscriptions: { events: new EventEmitter(), publish: () => void seen.push(stored()) },
    });
    expect((await create(["Good", "Bad"])).errors).toMatchObject([{ message: "Forbidden" }]);
    await create(["Good"]);
    expect(await Promise.all(seen)).toEqual([1]);
  });

  test("a relationship that is reached from both ends is deleted once", async () => {
    await seed("CREATE (:Tea {name: 'a'})-[:LIKE]->(:Tea {name: 'b'})");
    const { schema, data } = await teas(
      {},
      'type Tea { name: String, like: [Tea!]! @relationship(type: "LIKE", direction: OUT) }',
    );
    const nodes = await follow(schema, "subscription { teaDeleted { event } }");
    const links = await follow(schema, "subscription { teaRelationshipDeleted { tea { name } } }");
    await data("mutation { deleteTeas(delete: { like: [{}] }) { nodesDeleted } }");
    expect(await nodes.take()).toHaveLength(2);
    expect(await links.take()).toEqual([{ tea: { name: "a" } }]);
  });

  test("an engine that fails or hangs does not touch the write, and is started once", async () => {
    let starts = 0;
    const publish = ({ properties }) =>
      properties.new.name === "a" ? Promise.reject(new Error("down")) : new Promise(() => {});
    const { create, library } = await teas({
      subscriptions: { events: new EventEmitter(), publish, init: async () => void starts++ },
    });
    await library.getSubgraphSchema();
    const warning = once(process, "warning");
    expect((await create(["a", "b"])).errors).toBeUndefined();
    expect((await warning)[0].message).toContain("down");
    expect(starts).toBe(1);
  });
});

describe("library.transaction", () => {
  test("publishes at its end, once, also from within another", async () => {
    const { schema, library, create } = await teas();
    const subscriber = await follow(schema, CREATED);
    const result = await library.transaction(async (executionContext) => {
      await create(["a"], { executionContext });
      await library.transaction((inner) => create(["b"], { executionContext: inner }), { executionContext });
      return [await subscriber.take(), await stored()];
    });
    expect(result).toEqual([[], 0]);
    expect(await namesIn(subscriber)).toEqual(["a", "b"]);
  });

  test("writes and publishes nothing if the work throws, or swallows a failed statement", async () => {
    const { schema, library, create } = await teas();
    const subscriber = await follow(schema, CREATED);
    const after = (last) =>
      library.transaction(async (executionContext) => {
        await create(["a"], { executionContext });
        await last({ executionContext });
      });
    await expect(after(() => Promise.reject(new Error("second thoughts")))).rejects.toThrow("second thoughts");
    await expect(after((context) => create(["Bad"], context))).rejects.toThrow();
    expect([await subscriber.take(), await stored()]).toEqual([[], 0]);
  });

  test("in a caller's own transaction, events cannot wait for the commit", async () => {
    const { schema, create } = await teas();
    const subscriber = await follow(schema, CREATED);
    const session = driver.session();
    await create(["a"], { executionContext: session.beginTransaction() });
    expect(await namesIn(subscriber)).toEqual(["a"]);
    await session.close();
  });
});

describe("a stream", () => {
  test("that overflows gives what it holds, says so and ends, and one that keeps up gets all", async () => {
    const { schema, create } = await teas({ limits: { subscriptionBuffer: 150 } });
    const [slow, quick] = [await open(schema, CREATED), await follow(schema, CREATED)];
    const names = Array.from({ length: 400 }, (_, index) => String(index));
    await create(names);
    expect(await namesIn(quick)).toEqual(names);
    const results = [];
    for await (const { data, errors } of slow.stream)
      results.push(data?.teaCreated.createdTea.name ?? errors[0].extensions);
    expect(results).toEqual([...names.slice(0, 150), { code: "LIMIT_EXCEEDED", limit: "subscriptionBuffer" }]);
  });

  test("ends when its token expires, and not before", async () => {
    const { schema, create } = await teas();
    const lasting = await follow(schema, CREATED, { jwt: { exp: Date.now() / 1000 + 1e8 } });
    const { next } = await open(schema, CREATED, { jwt: { exp: Date.now() / 1000 + 0.05 } });
    expect((await next()).value.errors).toMatchObject([{ extensions: { code: "UNAUTHENTICATED" } }]);
    await create(["a"]);
    expect(await next()).toEqual({ done: true });
    expect(await namesIn(lasting)).toEqual(["a"]);
  });

  test("leaves no listener on the engine, which has one however many subscribe", async () => {
    const events = new EventEmitter();
    const { schema } = await teas({ subscriptions: { events, publish() {} } });
    const all = await Promise.all(Array.from({ length: 20 }, () => open(schema, CREATED)));
    expect(events.listenerCount("create")).toBe(1);
    const waiting = all[0].next();
    for (const { stream } of all) await stream.return();
    expect([await waiting, events.listenerCount("create")]).toEqual([{ done: true }, 0]);
  });

  test("is not a query", async () => {
    expect(await (await teas()).error(CREATED)).toContain("can only be subscribed to");
  });
});

describe("access", () => {
  test("a token is verified, from the context or from connectionParams, which cannot supply claims", async () => {
    const { schema } = await teas({}, "type Tea @authentication(operations: [SUBSCRIBE]) { name: String! }");
    const code = async (context) => (await open(schema, CREATED, context)).errors?.[0].extensions.code;
    const token = await sign({ sub: "ann" });
    expect([await code({ token }), await code({ connectionParams: { token } })]).toEqual([undefined, undefined]);
    for (const context of [
      {},
      { token: await sign({}, "other") },
      { token: await sign({ exp: 1 }) },
      { connectionParams: { jwt: {} } },
    ])
      expect(await code(context)).toBe("UNAUTHENTICATED");
  });

  test("a field's rule binds whoever selects it or filters on it", async () => {
    const { schema, create } = await teas(
      {},
      'type Tea { id: ID, name: String @subscriptionsAuthorization(filter: [{ where: { jwt: { sub: "ann" } } }]) }',
    );
    const fields = [
      "teaCreated { createdTea { ... { n: name } } }",
      'teaCreated(where: { name: "a" }) { event }',
      "teaCreated { createdTea { id } }",
    ];
    const subscribers = await Promise.all(
      ["ann", "bo"].flatMap((sub) =>
        fields.map((field) => follow(schema, `subscription { ${field} }`, { jwt: { sub } })),
      ),
    );
    await create(["a"]);
    expect(await Promise.all(subscribers.map(async ({ take }) => (await take()).length))).toEqual([1, 1, 1, 0, 0, 1]);
  });

  test("a type's rules also guard it at the other end of a relationship", async () => {
    const { schema, data } = await teas(
      {},
      `type Shop { city: String, teas: [Tea!]! @relationship(type: "SELLS", direction: OUT) }
      type Tea @subscriptionsAuthorization(filter: [
        { where: { node: { name: "$jwt.sub" } } }
        { where: { relationship: { shops: { node: { city: "$jwt.sub" } } } } }
      ]) { name: String, shops: [Shop!]! @relationship(type: "SELLS", direction: IN) }`,
    );
    const fields = [
      "shopRelationshipCreated { createdRelationship { teas { node { name } } } }",
      'shopRelationshipCreated(where: { createdRelationship: { teas: { node: { name: "Sencha" } } } }) { event }',
      "shopRelationshipCreated { shop { city } }",
    ];
    const subscribers = await Promise.all(
      ["Sencha", "Uji", "other"].flatMap((sub) =>
        fields.map((field) => follow(schema, `subscription { ${field} }`, { jwt: { sub } })),
      ),
    );
    await data(
      'mutation { createShops(input: { city: "Uji", teas: { create: { node: { name: "Sencha" } } } }) { __typename } }',
    );
    const counts = await Promise.all(subscribers.map(async ({ take }) => (await take()).length));
    expect(counts).toEqual([1, 1, 1, 1, 1, 1, 0, 0, 1]);
  });

  test("a rule may read a private field, and a missing claim never admits, under NOT either", async () => {
    const { schema, create } = await teas(
      {},
      `type Tea @subscriptionsAuthorization(filter: [{ where: { NOT: { node: { title: "$jwt.sub" } } } }]) {
        name: String!
        title: String @private @alias(property: "name")
      }`,
    );
    const [ann, nobody] = [
      await follow(schema, CREATED, { jwt: { sub: "ann" } }),
      await follow(schema, CREATED, { jwt: {} }),
    ];
    await create(["ann", "bo"]);
    expect([await namesIn(ann), await namesIn(nobody)]).toEqual([["bo"], []]);
  });

  test("a comparison with a missing property is false, so its NOT admits", async () => {
    const { schema, create } = await teas(
      {},
      `type Tea @subscriptionsAuthorization(filter: [{ where: { NOT: { node: { grade: "secret" } } } }]) {
        name: String!
        grade: String
      }`,
    );
    const subscriber = await follow(schema, CREATED, { jwt: { sub: "ann" } });
    await create(["plain"]);
    expect(await namesIn(subscriber)).toEqual(["plain"]);
  });
});

test("an empty OR and an empty NOT pick no event", async () => {
  const { schema, data } = await teas({}, "type Tea { name: String! }");
  const subscriber = await follow(
    schema,
    CREATED.replace("teaCreated", '$&(where: { OR: [{ OR: [] }, { NOT: {} }, { name: "b" }] })'),
  );
  await data(CREATE, { input: [{ name: "a" }, { name: "b" }] });
  expect(await namesIn(subscriber)).toEqual(["b"]);
});

test("a filter picks the nodes that the same filter picks in a query", async () => {
  const { schema, data } = await teas(
    { filters: { String: { MATCHES: true } } },
    `type Tea { name: String! @alias(property: "title"), steep: Duration, at: Time, picked: DateTime, grams: BigInt
      home: Point, shelf: CartesianPoint }`,
  );
  const wheres = [
    '{ name_MATCHES: "(?i)A.*" }',
    '{ steep_GT: "PT100S" }',
    '{ at_LT: "09:00:00Z" }',
    '{ picked: "2024-04-01T14:00:00+09:00" }',
    '{ grams_GT: "9007199254740992" }',
    "{ home_LT: { point: { longitude: 135, latitude: 35 }, distance: 111400 } }",
    "{ shelf_DISTANCE: { point: { x: 0, y: 0 }, distance: 5 } }",
  ];
  const subscribers = await Promise.all(
    wheres.map((where) => follow(schema, CREATED.replace("teaCreated", `$&(where: ${where})`))),
  );
  await data(CREATE, {
    input: [
      {
        name: "a",
        steep: "PT10M",
        at: "10:00:00+02:00",
        picked: "2024-04-01T05:00:00Z",
        grams: "9007199254740993",
        home: { longitude: 135, latitude: 36 },
        shelf: { x: 3, y: 4 },
      },
      {
        name: "b",
        steep: "PT59S",
        at: "08:00:00-02:00",
        picked: "2024-04-01T14:00:00Z",
        grams: "95",
        home: { longitude: 135, latitude: 36.001 },
        shelf: { x: 3, y: 5 },
      },
    ],
  });
  for (const [index, where] of wheres.entries()) {
    expect((await data(`{ teas(where: ${where}) { name } }`)).teas, where).toEqual([{ name: "a" }]);
    expect(await namesIn(subscribers[index]), where).toEqual(["a"]);
  }
  const { errors } = await open(schema, 'subscription { teaCreated(where: { name_MATCHES: "(" }) { event } }');
  expect(errors).toMatchObject([{ extensions: { code: "BAD_USER_INPUT" } }]);
});

test("under api: 7 filters take that spelling", async () => {
  const features = { subscriptions: true, filters: { String: { CASE_INSENSITIVE: true } } };
  const { schema, data } = await build("type Tea @node @subscription { name: String! }", { api: 7, features });
  const where = '{ name: { caseInsensitive: { startsWith: "sEN" } }, NOT: { name: { eq: "Senna" } } }';
  const subscriber = await follow(schema, CREATED.replace("teaCreated", `$&(where: ${where})`));
  await data(CREATE, { input: [{ name: "Assam" }, { name: "Senna" }, { name: "Sencha" }] });
  expect(await namesIn(subscriber)).toEqual(["Sencha"]);
});

test("the engine for Change Data Capture fails the build on a server that has none", async () => {
  const subscriptions = new Neo4jGraphQLSubscriptionsCDCEngine({ driver });
  await expect(build("type Tea { name: String! }", { features: { subscriptions } })).rejects.toThrow(
    "This server has no Change Data Capture, which needs Neo4j Enterprise or Aura.",
  );
});

test("the examples in docs/subscriptions.md", async () => {
  const page = "docs/subscriptions.md";
  const [typeDefs, ...operations] = codeBlocks(page, "graphql").map(({ code }) => code);
  const schema = await runExamples(page, { Neo4jGraphQL, driver, typeDefs }, "return schema;");
  const subscribers = await Promise.all(operations.map((source) => follow(schema, source)));
  const { data } = clientOf(schema);
  await data('mutation { createTeas(input: { name: "Sencha", stock: 3 }) { __typename } }');
  await data(`mutation { updateTeas(update: {
    stock: 2, shops: { create: { node: { city: "Uji" }, edge: { price: 7 } } } }) { __typename } }`);
  expect(await Promise.all(subscribers.map(({ take }) => take()))).toEqual([
    [{ previousState: { stock: 3 }, updatedTea: { name: "Sencha", stock: 2 } }],
    [{ createdRelationship: { shops: { price: 7, node: { city: "Uji" } } } }],
  ]);
});
