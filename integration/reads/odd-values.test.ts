// Stored values and names that JavaScript, the driver or the type definitions do not expect.
import { EventEmitter } from "node:events";
import neo4j from "neo4j-driver";
import { describe, expect, onTestFinished, test } from "vitest";
import { build } from "../support/api.js";
import { driver, seed, uri } from "../support/database.js";

/** An engine that keeps what is published. */
function recorder() {
  const published = [];
  return { published, events: new EventEmitter(), publish: (event) => void published.push(event) };
}

test("a value that cannot be serialised fails its own field, or item, and nothing else", async () => {
  await seed(`CREATE (:Comet {name: 'far', seen: datetime('+999999-01-01T00:00Z'), day: date('+999999-01-01'), mass: 1.0 / 0,
      zoned: datetime('+999999-01-01T00:00[Europe/Oslo]'), visits: [datetime('1986-02-09T00:00Z'), datetime('+999999-01-01T00:00Z')]}),
    (:Comet {name: 'near', seen: datetime('1986-02-09T00:00Z')})`);
  const { send } = await build(
    `type Comet { name: String  seen: DateTime  zoned: DateTime  day: Date  mass: BigInt  visits: [DateTime]
      year: String @customResolver(requires: "seen") }`,
    { resolvers: { Comet: { year: ({ seen }) => seen.slice(0, 4) } } },
  );
  const { data, errors } = await send(
    "{ comets(options: { sort: [{ name: ASC }] }) { name seen zoned day mass visits year } }",
  );
  const [seen, nothing] = ["1986-02-09T00:00:00.000Z", { zoned: null, day: null, mass: null }];
  expect(data.comets).toEqual([
    { name: "far", seen: null, visits: [seen, null], year: null, ...nothing },
    { name: "near", seen, visits: null, year: "1986", ...nothing },
  ]);
  expect(errors.map(({ path }) => path.slice(1).join(".")).sort()).toEqual(
    ["day", "mass", "seen", "visits.1", "year", "zoned"].map((field) => `0.${field}`),
  );
});

test("an aggregate over a value of the wrong type names the field, and has a code", async () => {
  await seed("CREATE (s:Sky), (s)-[:HAS]->(:Comet {name: 7, tail: 'long'}), (s)-[:HAS]->(:Comet {tail: 2}), (:Comet)");
  const { data, error } = await build(
    'type Comet { name: String  tail: Int }  type Sky { comets: [Comet!]! @relationship(type: "HAS", direction: OUT) }',
  );
  for (const source of [
    "{ cometsAggregate { tail { sum } } }",
    "{ skies { cometsAggregate { node { tail { average } } } } }",
    "{ skies(where: { cometsAggregate: { node: { tail_SUM_GT: 1 } } }) { __typename } }",
  ])
    expect(await error(source)).toBe(
      "CONSTRAINT_VIOLATION Comet.tail cannot be aggregated, since a stored value of it is no number.",
    );
  expect(
    await data(`{ cometsAggregate(where: { OR: [{ tail: 2 }, { tail: null }] }) { count tail { sum } }
      skies(where: { cometsAggregate: { node: { name_LONGEST_LENGTH_EQUAL: 1 } } }) { __typename } }`),
  ).toEqual({ cometsAggregate: { count: 2, tail: { sum: 2 } }, skies: [{ __typename: "Sky" }] });
});

test("a property named __proto__ is written, found, read and published like any other", async () => {
  await seed();
  const subscriptions = recorder();
  const { data } = await build(
    `type Part { name: String  origin: [String!] @alias(property: "__proto__")
      parts: [Part!]! @relationship(type: "HAS", direction: OUT, properties: "Has") }
    type Has @relationshipProperties { origin: String @alias(property: "__proto__") }`,
    { features: { subscriptions } },
  );
  await data(`mutation { createParts(input: { name: "a", origin: ["cast"],
    parts: { create: { node: { name: "b" }, edge: { origin: "welded" } } } }) { __typename } }`);
  expect(
    await data(`mutation { updateParts(where: { origin_INCLUDES: "cast" }, update: { origin: ["forged"] }) {
      parts { origin partsConnection { edges { properties { origin } } } } } }`),
  ).toEqual({
    updateParts: {
      parts: [{ origin: ["forged"], partsConnection: { edges: [{ properties: { origin: "welded" } }] } }],
    },
  });
  const own = (properties) => Object.getOwnPropertyDescriptor(properties, "__proto__")?.value;
  const { old, new: current } = subscriptions.published.find(({ event }) => event === "update").properties;
  const { from, relationship } = subscriptions.published.find(({ relationshipName }) => relationshipName).properties;
  expect([old, current, from, relationship].map(own)).toEqual([["cast"], ["forged"], ["cast"], "welded"]);
});

describe.each([{ disableLosslessIntegers: true }, { useBigInt: true }])("a driver made with %j", (config) => {
  const [LARGE, NEXT] = ["9007199254740993", "9007199254740994"];

  async function ledger(options = {}) {
    await seed(`CREATE (:Debt {id: ${LARGE}, sum: ${LARGE}, parts: [1, -${LARGE}]}), (:Debt {id: 1, sum: ${NEXT}})`);
    const driver = neo4j.driver(uri, undefined, config);
    onTestFinished(() => driver.close());
    const typeDefs = `type Debt @key(fields: "id") { id: ID!  sum: BigInt  parts: [BigInt!]  count: Int @cypher(statement: "RETURN 1 AS one") }
      type Query { most: BigInt @cypher(statement: "MATCH (d:Debt) RETURN max(d.sum) AS most") }`;
    return { driver, ...(await build(typeDefs, { driver, subgraph: true, ...options })) };
  }

  test("reads every digit of a large integer, also through a session or a transaction", async () => {
    const { driver, data } = await ledger();
    const source = `{ debts(where: { sum: "${LARGE}" }) { id parts count }  debtsAggregate { sum { min sum } }  most
      _entities(representations: [{ __typename: "Debt", id: "${LARGE}" }]) { ... on Debt { sum } } }`;
    const check = async (executionContext) =>
      expect(await data(source, undefined, { executionContext })).toEqual({
        debts: [{ id: LARGE, parts: ["1", `-${LARGE}`], count: 1 }],
        debtsAggregate: { sum: { min: LARGE, sum: "18014398509481987" } },
        most: NEXT,
        _entities: [{ sum: LARGE }],
      });
    const session = driver.session();
    await check(driver);
    await check(session);
    await session.executeRead(check);
    await check(await session.beginTransaction());
    await session.close();
  });

  test("keeps them in a cursor", async () => {
    const { data } = await ledger({ features: { keysetCursors: true } });
    const source = `query ($after: String) { debtsConnection(first: 1, after: $after, sort: [{ sum: ASC }]) {
      edges { cursor node { sum } } } }`;
    const [{ cursor }] = (await data(source)).debtsConnection.edges;
    expect((await data(source, { after: cursor })).debtsConnection.edges).toMatchObject([{ node: { sum: NEXT } }]);
  });

  test("keeps them in a write's response and its event", async () => {
    const subscriptions = recorder();
    const { data } = await ledger({ features: { subscriptions } });
    expect(
      await data(
        `mutation { updateDebts(where: { id: "${LARGE}" }, update: { sum_INCREMENT: "1" }) { debts { sum } } }`,
      ),
    ).toEqual({ updateDebts: { debts: [{ sum: NEXT }] } });
    expect(subscriptions.published).toMatchObject([{ properties: { old: { sum: LARGE }, new: { sum: NEXT } } }]);
  });
});

test("a driver that keeps integers gets statements that spend nothing on them", async () => {
  await seed("CREATE (:Debt {sum: 1})");
  const { send } = await build("type Debt { sum: BigInt }");
  const session = driver.session();
  onTestFinished(() => session.close());
  const textWith = async (executionContext) =>
    (await send("{ debts { sum } }", undefined, { executionContext })).statements[0].text;
  const texts = [await textWith(driver), await textWith(session), await textWith(await session.beginTransaction())];
  for (const text of texts) expect(text).not.toContain("toString");
});
