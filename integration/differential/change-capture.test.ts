// Community has no Change Data Capture, so `ChangeCapture.java` offers its procedures. That the rival's engines work on
// it is the check on that plugin.
import { once } from "node:events";
import { graphql } from "graphql";
import neo4j from "neo4j-driver";
import * as five from "neo4j-graphql-5";
import * as six from "neo4j-graphql-6";
import * as seven from "neo4j-graphql-7";
import { afterAll, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import * as kit from "../../src/index.js";
import { build } from "../support/api.js";
import { boltProxy } from "../support/bolt-proxy.js";
import { cypher, driver, seed, uri } from "../support/database.js";
import { follow } from "../support/subscriber.js";

// A server in Docker installs the real APOC by name, and none of our sources. Nor need a server that was given have them.
const has = async (name) =>
  (await cypher("SHOW PROCEDURES YIELD name WHERE name = $name RETURN name", { name })).length > 0;
const lacksPlugin = !(await has("test.cdc.mode")) && (!!process.env.TEST_PEER_NEO4J_URI || (await has("apoc.help")));

const setMode = (mode) => cypher("CALL test.cdc.mode($mode)", { mode });
const until = (condition) => vi.waitFor(condition, { timeout: 60_000, interval: 10 });

/** Waits for `count` results. Changes arrive in order, so whatever came twice or should not have is among them. */
async function receive(subscriber, count) {
  const results = [];
  await until(async () => expect(results.push(...(await subscriber.take()))).toBeGreaterThanOrEqual(count));
  return results;
}

function engineWith(options = {}) {
  const errors = [];
  const onError = (error) => errors.push(error.message);
  const engine = new kit.Neo4jGraphQLSubscriptionsCDCEngine({ driver, pollTime: 10, onError, ...options });
  onTestFinished(() => engine.close());
  return { engine, errors };
}

async function start(typeDefs, options = {}) {
  const { engine, errors } = engineWith(options);
  const client = await build(typeDefs, { features: { subscriptions: engine, authorization: { key: "secret" } } });
  const subscribe = (field, jwt) => follow(client.schema, `subscription { ${field} }`, { jwt });
  return { ...client, engine, errors, subscribe };
}

function driverOn(address, config) {
  const own = neo4j.driver(address, undefined, config);
  onTestFinished(() => own.close());
  return own;
}

const TEAS = "type Tea { name: String!, stock: Int }";
const CREATED = "teaCreated { createdTea { name } }";
const createTea = (name) => cypher("CREATE (:Tea {name: $name})", { name });
const names = async (subscriber, count) => (await receive(subscriber, count)).map(({ createdTea }) => createdTea.name);

describe.skipIf(lacksPlugin)("Change Data Capture", () => {
  beforeEach(async () => {
    await seed();
    await setMode("FULL");
  });
  afterAll(() => setMode("OFF"));

  test.each([
    [5, five],
    [6, six],
    [7, seven],
  ])("under api %i, subscribers get the fields and the events that the rival's engine gives", async (api, rival) => {
    const typeDefs = `
      type Tea @node(labels: ["Leaf", "Drink"]) @subscription {
        name: String! @alias(property: "title")
        stock: Int, grams: BigInt, tags: [String!], picked: DateTime, day: Date, steep: Duration, home: Point
        shops: [Shop!]! @relationship(type: "SELLS", direction: IN)
      }
      type Shop @node @subscription { city: String! }`;
    const values = "{ stock grams tags picked day steep home { latitude } }";
    const fields = [
      `teaCreated { event createdTea ${values} }`,
      "teaUpdated { event previousState { stock } updatedTea { stock } }",
      "teaDeleted { event deletedTea { stock } }",
    ];
    const observers = [];
    for (const { Neo4jGraphQL, Neo4jGraphQLSubscriptionsCDCEngine } of [rival, kit]) {
      const subscriptions = new Neo4jGraphQLSubscriptionsCDCEngine({ driver, pollTime: 10 });
      onTestFinished(() => subscriptions.close());
      const schema = await new Neo4jGraphQL({ typeDefs, driver, api, features: { subscriptions } }).getSchema();
      const subscribers = await Promise.all(fields.map((field) => follow(schema, `subscription { ${field} }`)));
      observers.push({ schema, subscribers });
    }

    await cypher(`CREATE (:Shop {city: "Uji"})-[:SELLS]->(:Leaf:Drink {
      title: "Sencha", stock: 3, grams: 500, tags: ["grassy"], picked: datetime("2024-04-01T05:00:00Z"),
      day: date("2024-04-01"), steep: duration("PT90S"), home: point({longitude: 135, latitude: 35})})`);
    await cypher("MATCH (tea:Leaf) SET tea.stock = 2");
    await graphql({
      schema: observers[1].schema,
      source: "mutation { deleteTeas { nodesDeleted } }",
      contextValue: {},
    });

    const [theirs, ours] = await Promise.all(
      observers.map(async ({ schema, subscribers }) => ({
        fields: Object.keys(schema.getSubscriptionType().getFields()).sort(),
        events: await Promise.all(subscribers.map((subscriber) => receive(subscriber, 1))),
      })),
    );
    expect(theirs.events[1]).toEqual([{ event: "UPDATE", previousState: { stock: 3 }, updatedTea: { stock: 2 } }]);
    expect(ours).toEqual(theirs);
  });

  test("the kit's own write is heard once, and its statement is that of a schema without subscriptions", async () => {
    const { send, subscribe } = await start(TEAS);
    const subscriber = await subscribe("teaUpdated { updatedTea { stock } }");
    await createTea("Sencha");
    const write = "mutation { updateTeas(update: { stock: 1 }) { __typename } }";
    const { statements } = await send(write);
    // It changes nothing.
    const plain = await (await build(TEAS)).send(write);
    await cypher("MATCH (tea:Tea) SET tea.stock = 2");
    expect(await receive(subscriber, 2)).toEqual([{ updatedTea: { stock: 1 } }, { updatedTea: { stock: 2 } }]);
    expect(statements).toEqual(plain.statements);
  });

  test("onlyGraphQLEvents leaves out the writes of other programs", async () => {
    const { data, subscribe } = await start(TEAS, { onlyGraphQLEvents: true });
    const subscriber = await subscribe(CREATED);
    await createTea("Assam");
    await data('mutation { createTeas(input: { name: "Sencha" }) { __typename } }');
    expect(await names(subscriber, 1)).toEqual(["Sencha"]);
  });

  test("a node is of each type whose labels it has, from when it gains them until it loses them", async () => {
    const { engine, errors } = await start(`${TEAS}
      type Rarity @node(labels: ["Tea", "Rare"]) { name: String! }
      type Sample @node(labels: ["Tea", "$jwt.shop"]) { name: String! }`);
    const heard = [];
    for (const name of ["create", "update", "delete"])
      engine.events.on(name, ({ typename }) => heard.push(`${name} ${typename}`));
    await cypher('CREATE (:Tea:Imported {name: "Gyokuro"}), (:Rare {name: "A stamp"})');
    for (const change of ["SET tea:Rare", "SET tea.stock = 1", "REMOVE tea:Rare", "DELETE tea"])
      await cypher(`MATCH (tea:Tea) ${change}`);
    await until(() => expect(heard).toContain("delete Tea"));
    expect(heard).toEqual([
      "create Tea",
      "create Rarity",
      "update Tea",
      "update Rarity",
      "delete Rarity",
      "delete Tea",
    ]);
    expect(errors).toEqual(["Sample gets no events from Change Data Capture: its labels depend on the request."]);
  });

  test.each([{}, { disableLosslessIntegers: true }, { useBigInt: true }])(
    "aliases, large integers, zones, filters and rules work with the driver's options %o",
    async (config) => {
      const { subscribe } = await start(
        `type Order @subscriptionsAuthorization(filter: [{ where: { node: { buyer: "$jwt.sub" } } }]) {
          buyer: String! @alias(property: "bought by"), number: BigInt!, lots: [BigInt!]!, placed: DateTime!
        }`,
        { driver: driverOn(uri, config) },
      );
      const subscriber = await subscribe(
        'orderCreated(where: { placed_GT: "2024-01-01T00:00:00Z" }) { timestamp createdOrder { buyer number lots placed } }',
        { sub: "ann" },
      );
      const before = Date.now();
      for (const [buyer, year] of [
        ["bo", 2024],
        ["ann", 2023],
        ["ann", 2024],
      ])
        await cypher(`CREATE (:Order {\`bought by\`: "${buyer}", number: 9007199254740993, lots: [1, -9007199254740995],
          placed: datetime("${year}-04-01T14:00:00[Asia/Tokyo]")})`);
      const [{ timestamp, createdOrder }] = await receive(subscriber, 1);
      expect(createdOrder).toEqual({
        buyer: "ann",
        number: "9007199254740993",
        lots: ["1", "-9007199254740995"],
        placed: "2024-04-01T05:00:00.000Z",
      });
      expect(timestamp).toBeGreaterThanOrEqual(before);
    },
  );

  test("it keeps its place when the connection is lost, also within a transaction's changes", async () => {
    const proxy = await boltProxy();
    const { engine, errors, subscribe } = await start(TEAS, { driver: driverOn(`bolt://${proxy.address}`) });
    const subscriber = await subscribe(CREATED);
    let heard = 0;
    engine.events.on("create", () => ++heard === 1 && proxy.stop());
    await cypher("UNWIND range(1, 3000) AS number CREATE (:Tea {name: toString(number)})");
    await until(() => expect(errors).toHaveLength(1));
    expect(heard).toBeLessThan(3000);

    await createTea("meanwhile");
    proxy.fail("RUN", "drop answer", 3);
    await proxy.restart();
    const received = await names(subscriber, 3001);
    expect([received.length, new Set(received).size, received.at(-1)]).toEqual([3001, 3001, "meanwhile"]);
    expect(errors).toEqual([expect.stringMatching(/^The database's changes cannot be read: /)]);
  });

  test("a database that is away at the start is waited for", async () => {
    const proxy = await boltProxy();
    proxy.stop();
    const { errors, subscribe } = await start(TEAS, { driver: driverOn(`bolt://${proxy.address}`) });
    const subscriber = await subscribe(CREATED);
    await proxy.restart();
    await until(() => expect(proxy.count("RUN")).toBeGreaterThan(1));
    await createTea("Sencha");
    expect(await names(subscriber, 1)).toEqual(["Sencha"]);
    expect(errors).toHaveLength(1);
  });

  test("it says when it is switched off and when changes are lost, and then goes on", async () => {
    const { errors, subscribe } = await start(TEAS);
    const subscriber = await subscribe(CREATED);
    await setMode("OFF");
    await expect(start(TEAS)).rejects.toThrow(/^Change Data Capture is off in this database\. Run: ALTER DATABASE/);
    await createTea("unheard");
    await until(() => expect(errors).toEqual([expect.stringContaining("is off")]));
    await setMode("FULL");
    await until(() => expect(errors[1]).toMatch(/^Subscribers have missed some changes/));
    await createTea("Sencha");
    expect(await names(subscriber, 1)).toEqual(["Sencha"]);
  });

  test("in DIFF mode it leaves updates out, and says so once", async () => {
    await setMode("DIFF");
    const { errors, subscribe } = await start(TEAS);
    const [updates, deletions] = [await subscribe("teaUpdated { event }"), await subscribe("teaDeleted { event }")];
    await createTea("Sencha");
    for (const change of ["SET tea.stock = 1", "SET tea.stock = 2", "DELETE tea"])
      await cypher(`MATCH (tea:Tea) ${change}`);
    await receive(deletions, 1);
    expect(await updates.take()).toEqual([]);
    expect(errors).toEqual([expect.stringMatching(/^Updates are not reported, .* DIFF mode/)]);
  });

  test("a shared engine reads once, outlives a listener that throws, and is silent once closed", async () => {
    const { engine, errors, subscribe } = await start(TEAS);
    await new kit.OGM({ typeDefs: TEAS, driver, features: { subscriptions: engine } }).init();
    const subscriber = await subscribe(CREATED);
    engine.events.once("create", () => expect.fail("A listener's fault"));
    await createTea("Assam");
    await createTea("Sencha");
    expect(await names(subscriber, 2)).toEqual(["Assam", "Sencha"]);
    expect(errors).toEqual(["A listener's fault"]);

    const closed = new Promise((resolve) => engine.events.once("create", () => resolve(engine.close())));
    await cypher('UNWIND range(1, 5) AS number CREATE (:Tea {name: "last"})');
    await closed;
    expect(await subscriber.take()).toHaveLength(1);
  });

  test("it ends with its driver", async () => {
    const own = driverOn(uri);
    const { errors } = await start(TEAS, { driver: own, pollTime: 0 });
    const witness = await start(TEAS);
    await own.close();
    const sessions = vi.spyOn(own, "session");
    for (const name of ["Assam", "Ceylon", "Sencha"])
      await Promise.all([once(witness.engine.events, "create"), createTea(name)]);
    expect(sessions.mock.calls.length).toBeLessThanOrEqual(1);
    // A read that was under way may have lost its connection.
    expect(errors.length).toBeLessThanOrEqual(1);
  });

  test("closing does not wait for a read that never ends", async () => {
    const proxy = await boltProxy();
    const { engine } = await start(TEAS, { driver: driverOn(`bolt://${proxy.address}`) });
    const before = proxy.count("RUN");
    proxy.fail("RUN", "stall");
    await until(() => expect(proxy.count("RUN")).toBeGreaterThan(before));
    await expect(engine.close()).resolves.toBeUndefined();
    proxy.stop();
  });

  test("queryConfig chooses the database", async () => {
    await expect(start(TEAS, { queryConfig: { database: "elsewhere" } })).rejects.toThrow(/cannot be read.*elsewhere/s);
  });
});
