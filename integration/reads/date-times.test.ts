import neo4j from "neo4j-driver";
import { afterEach, describe, expect, test, vi } from "vitest";
import { scalars } from "../../src/index.js";
import { build } from "../support/api.js";
import { cypher, seed } from "../support/database.js";
import { follow } from "../support/subscriber.js";

const typeDefs = `
  type Quake @node @subscription @key(fields: "at") @mutation(operations: [CREATE, UPSERT]) {
    name: String  at: DateTime @unique  shocks: [DateTime!]
  }
  type Fault @node { name: String  quakes: [Quake!]! @relationship(type: "ON", direction: IN) }`;
const options = (api) => ({ api, subgraph: true, features: { subscriptions: true } });
const [five, seven] = [await build(typeDefs, options(5)), await build(typeDefs, options(7))];

const CREATE = "mutation ($at: DateTime!) { createQuakes(input: [{ at: $at }]) { quakes { at } } }";
async function stored(api, at) {
  await cypher("MATCH (n) DETACH DELETE n");
  const { createQuakes } = await api.data(CREATE, { at });
  const [{ text, millis }] = await cypher("MATCH (q:Quake) RETURN toString(q.at) AS text, q.at.epochMillis AS millis");
  expect(createQuakes.quakes).toEqual([{ at: new Date(millis).toISOString() }]);
  return text;
}

afterEach(() => void vi.unstubAllEnvs());

describe("an input", () => {
  test.for([
    ["2031-07-04T09:00:00[Asia/Tokyo]", "2031-07-04T00:00:00Z", "2031-07-04T09:00:00+09:00[Asia/Tokyo]"],
    ["2031-07-04T09:00+09:00[Asia/Tokyo]", "2031-07-04T00:00:00Z", "2031-07-04T09:00:00+09:00[Asia/Tokyo]"],
    ["2031-07-04T09:00:00Z[America/St_Johns]", "2031-07-04T09:00:00Z", "2031-07-04T06:30:00-02:30[America/St_Johns]"],
    ["2031-07-04[Europe/Berlin]", "2031-07-03T22:00:00Z", "2031-07-04T00:00:00+02:00[Europe/Berlin]"],
    ["2031-03-30T02:30:00[Europe/Berlin]", "2031-03-30T01:30:00Z", "2031-03-30T03:30:00+02:00[Europe/Berlin]"],
    ["2031-10-26T02:30:00[Europe/Berlin]", "2031-10-26T00:30:00Z", "2031-10-26T02:30:00+02:00[Europe/Berlin]"],
    ["2031-10-26T02:30:00+01:00[Europe/Berlin]", "2031-10-26T01:30:00Z", "2031-10-26T02:30:00+01:00[Europe/Berlin]"],
    ["2031-07-04T09:00:00[asia/tokyo]", "2031-07-04T00:00:00Z", "2031-07-04T09:00:00+09:00[Asia/Tokyo]"],
    ["2031-07-04T09:00:00[Asia/Kolkata]", "2031-07-04T03:30:00Z", "2031-07-04T09:00:00+05:30[Asia/Kolkata]"],
    ["2031-07-04T09:00:00[EST]", "2031-07-04T14:00:00Z", "2031-07-04T09:00:00-05:00"],
    ["1850-07-04T09:00:00[Asia/Tokyo]", "1850-07-03T23:41:01Z", "1850-07-04T09:00:00+09:18:59"],
    ["2031-03-02T06:00:00.250100999+05:30", "2031-03-02T00:30:00.25Z", "2031-03-02T06:00:00.250100999+05:30"],
    ["1969-12-31T23:59:59.999999-0330", "1970-01-01T03:29:59.999Z", "1969-12-31T23:59:59.999999-03:30"],
    ["2031-03-02T06:00:00.250000Z", "2031-03-02T06:00:00.25Z", "2031-03-02T06:00:00.25Z"],
    ["Fri Jul 04 2031 09:00:00 GMT+0900 (Japan Standard Time)", "2031-07-04T00:00:00Z", "2031-07-04T09:00:00+09:00"],
    ["2031-07-04T20:00:00+20:00", "2031-07-04T00:00:00Z", "2031-07-04T00:00:00Z"],
  ])("%s is stored as its instant, under 7 with its zone and digits", async ([at, underFive, underSeven]) => {
    vi.stubEnv("TZ", "Pacific/Chatham");
    expect([await stored(five, at), await stored(seven, at)]).toEqual([underFive, underSeven]);
  });

  test.for([
    "2031-07-04T09:00:00[Mars/Olympus]",
    "2031-07-04T09:00:00Z[Nowhere]",
    "2031-07-04T09:00:00+02:00[Asia/Tokyo]",
    "2031-07-04 09:00 (JST)",
  ])("%s is refused, since its zone cannot be honoured", async (at) => {
    for (const api of [five, seven])
      expect(await api.error(CREATE, { at })).toMatch(/^BAD_USER_INPUT .*non temporal value/);
  });

  test.for(["2031-02-01T21:00:00", "2031-02-01 21:00", "February 1, 2031 9:00 PM"])(
    "%s is in UTC under 7, and in the zone of the process under 5",
    async (at) => {
      vi.stubEnv("TZ", "Asia/Kolkata");
      expect([await stored(five, at), await stored(seven, at)]).toEqual([
        "2031-02-01T15:30:00Z",
        "2031-02-01T21:00:00Z",
      ]);
    },
  );

  test("for a Date keeps its day in any zone of the process", () => {
    vi.stubEnv("TZ", "Asia/Kolkata");
    expect(String(scalars.GraphQLDate.parseValue("2031-02-01T01:00:00"))).toBe("2031-02-01");
  });

  test("is read as the version reads it where the exported scalar is among the resolvers", async () => {
    const at = "2031-03-02T06:00:00.2501+01:00";
    expect(
      await stored(await build(typeDefs, { ...options(7), resolvers: { DateTime: scalars.GraphQLDateTime } }), at),
    ).toBe(at);
    expect(String(scalars.GraphQLDateTime.parseValue(at))).toBe("2031-03-02T05:00:00.250000000Z");
  });
});

describe("comparisons agree with equality", () => {
  const QUAKES = {
    before: "2031-08-01T03:00:00.416999999Z",
    start: "2031-08-01T12:00:00.417+09:00",
    within: "2031-07-31T20:00:00.417652-07:00",
    after: "2031-08-01T03:00:00.418Z",
  };
  const RETURNED = "2031-08-01T03:00:00.417Z";
  const input = Object.entries(QUAKES).map(([name, at]) => ({ name, at, shocks: [at] }));
  const load = () =>
    seven.data("mutation ($input: [FaultCreateInput!]!) { createFaults(input: $input) { __typename } }", {
      input: input.map((node) => ({ name: node.name, quakes: { create: [{ node }] } })),
    });
  const names = (nodes) =>
    Object.keys(QUAKES)
      .filter((name) => nodes.some((node) => node.name === name))
      .join(" ");

  test.for([
    [
      RETURNED,
      { EQ: "start within", GT: "after", GTE: "start within after", LT: "before", LTE: "before start within" },
    ],
    [
      "2031-08-01T05:00:00.417652+02:00",
      { EQ: "within", GT: "after", GTE: "within after", LT: "before start", LTE: "before start within" },
    ],
    [
      "2031-08-01T03:00:00.417000Z",
      { EQ: "start", GT: "within after", GTE: "start within after", LT: "before", LTE: "before start" },
    ],
  ] as const)("with %s, in filters, aggregate filters and subscriptions", async ([at, expected]) => {
    await seed();
    const conditions = [
      ...Object.entries(expected).map(([operator, found]) => [`at_${operator}: "${at}"`, found]),
      ...[`at_IN: ["${at}"]`, `shocks_EQ: ["${at}"]`, `shocks_INCLUDES: "${at}"`].map((where) => [where, expected.EQ]),
    ];
    const subscribers = [];
    for (const [where] of conditions)
      subscribers.push(
        await follow(seven.schema, `subscription { quakeCreated(where: { ${where} }) { createdQuake { name } } }`),
      );
    await load();
    for (const [index, [where, found]] of conditions.entries()) {
      expect(names((await seven.data(`{ quakes(where: { ${where} }) { name } }`)).quakes), where).toBe(found);
      const events = JSON.stringify(await subscribers[index].take());
      expect(
        Object.keys(QUAKES)
          .filter((name) => events.includes(`"${name}"`))
          .join(" "),
        where,
      ).toBe(found);
    }
    for (const [operator, found] of Object.entries(expected)) {
      const where = `quakesConnection: { aggregate: { node: { at: { max: { ${operator.toLowerCase()}: "${at}" } } } } }`;
      expect(names((await seven.data(`{ faults(where: { ${where} }) { name } }`)).faults), where).toBe(found);
    }
  });

  test("under 5, where every input is a whole millisecond", async () => {
    await seed();
    await load();
    const found = async (where) => names((await five.data(`{ quakes(where: { ${where} }) { name } }`)).quakes);
    expect(await found(`at_GT: "${RETURNED}"`)).toBe("after");
    expect(await found(`at_LTE: "${RETURNED}"`)).toBe("before start within");
    expect(await found(`at: "${QUAKES.within}"`)).toBe("start within");
  });

  test("in keys", async () => {
    await seed();
    await load();
    const { _entities } = await seven.data(
      "query ($keys: [_Any!]!) { _entities(representations: $keys) { ... on Quake { name } } }",
      {
        keys: [
          "2031-08-01T03:00:00.416Z",
          QUAKES.within,
          "2031-08-01T03:00:00.417000Z",
          "2031-08-01T03:00:00.417653Z",
        ].map((at) => ({ __typename: "Quake", at })),
      },
    );
    expect(_entities).toEqual([{ name: "before" }, { name: "within" }, { name: "start" }, null]);
    const upsert = async (at) =>
      (await seven.data(`mutation { upsertQuakes(input: [{ where: { at: "${at}" } }]) { quakes { name } } }`))
        .upsertQuakes.quakes;
    expect(await upsert("2031-08-01T03:00:00.417652Z")).toEqual([{ name: "within" }]);
    expect(await upsert("2031-08-01T03:00:00.417653Z")).toEqual([{ name: null }]);
  });

  test("with a driver's value that has a zone and no offset", async () => {
    await seed();
    await load();
    const at = new neo4j.types.DateTime(2031, 8, 1, 12, 0, 0, 418_000_000, undefined, "Asia/Tokyo");
    expect(
      names((await five.data("query ($at: DateTime) { quakes(where: { at: $at }) { name } }", { at })).quakes),
    ).toBe("after");
  });
});

test("with dateTimeAsText, resolvers and callbacks get text, and statements and the graph still get temporal values", async () => {
  await seed();
  const at = "2031-03-02T06:00:00.2501+01:00";
  const { data, library } = await build(
    `type Quake @node { at: DateTime  copy: DateTime @populatedBy(callback: "copy")  text: String @populatedBy(callback: "copy") }
     input Period { from: [DateTime!]  opens: Time }
     type Query {
       echo(period: Period): String
       micros(at: DateTime): Int @cypher(statement: "RETURN $at.microsecond AS n", columnName: "n")
     }`,
    {
      api: 7,
      resolvers: { Query: { echo: (_source, { period }) => JSON.stringify(period) } },
      features: { dateTimeAsText: true, populatedBy: { callbacks: { copy: (input) => input.at } } },
    },
  );
  await data(CREATE, { at });
  expect(
    await cypher("MATCH (q:Quake) RETURN q.at.microsecond AS micros, q.copy = q.at AS same, q.text AS text"),
  ).toEqual([{ micros: 250100, same: true, text: at }]);
  expect(
    await data(
      `{ echo(period: { from: ["${at}"], opens: "09:30+01:00" }) micros(at: "${at}") quakes(where: { at: { eq: "${at}" } }) { at } }`,
    ),
  ).toEqual({
    echo: JSON.stringify({ from: [at], opens: "09:30+01:00" }),
    micros: 250100,
    quakes: [{ at: "2031-03-02T05:00:00.250Z" }],
  });
  expect(await library.generateTypes()).toMatch(/from\?: [^;]*string/);
});

test("a list of instants finds a value that a subquery works out", async () => {
  await seed(`CREATE (:Fault {name: 'Alpine'})-[:SHOOK]->(:Quake {at: datetime('2031-03-02T06:00:00.0005+13:00')}),
    (:Fault {name: 'Hope'})`);
  const { data } = await build(
    `type Quake @node { at: DateTime }
    type Fault @node {
      name: String
      quakes: [Quake!]! @relationship(type: "SHOOK", direction: OUT)
      last: DateTime @cypher(statement: "MATCH (this)-[:SHOOK]->(q) RETURN max(q.at) AS at", columnName: "at")
    }`,
    { api: 7 },
  );
  const among = '{ in: ["2031-03-01T17:00:00.000Z"] }';
  for (const where of [`last: ${among}`, `quakesConnection: { aggregate: { node: { at: { max: ${among} } } } }`])
    expect(await data(`{ faults(where: { ${where} }) { name } }`), where).toEqual({ faults: [{ name: "Alpine" }] });
});
