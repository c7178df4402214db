import { GraphQLScalarType } from "graphql";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { build } from "../support/api.js";
import { cypher, driver, seed } from "../support/database.js";

const subgraph = (typeDefs, options = {}) => build(typeDefs, { subgraph: true, ...options });

/** The answers, with each error as `CODE message` in its entry's place. */
async function lookUp(client, __typename, selection, keys, context = {}) {
  const {
    data,
    errors = [],
    statements,
  } = await client.send(
    `query ($all: [_Any!]!) { _entities(representations: $all) { ... on ${__typename} { ${selection} } } }`,
    { all: keys.map((key) => ({ __typename, ...key })) },
    context,
  );
  for (const { path, extensions, message } of errors) data._entities[path[1]] = `${extensions?.code} ${message}`;
  return Object.defineProperty(data._entities, "statements", { value: statements });
}
const ids = (...values) => values.map((id) => ({ id }));
const names = (...values) => values.map((name) => name && { name });

const Flag = new GraphQLScalarType({
  name: "Flag",
  parseValue: (code) => `flag:${code}`,
  serialize: (stored) => stored.slice(5),
});
const CUSTOM = { resolvers: { Flag, Rig: { SLOOP: "s", KETCH: "k" } } };
const CUSTOM_TYPES = "scalar Flag  enum Rig { SLOOP KETCH }";

beforeAll(() =>
  seed(`
    CREATE (port:Port {code: 'KIR', name: 'Kirkwall'}), (pier:Pier {nr: 2})-[:OF]->(port),
      (:Boat {id: 1, name: 'Auk', owner: 'ann', flag: 'flag:NO', rig: 's', mmsi: 9007199254740993, fee: 10, launched: datetime('2020-01-01T01:00:00+01:00')})-[:AT]->(pier),
      (:Boat {id: 'b2', name: 'Skua', owner: 'bo', flag: 'flag:NO', rig: 'k', mmsi: 5, fee: 20}),
      (:Boat {id: 3, name: 'Twin'}), (:Boat {id: '3', name: 'Twin'}), (:Raft {id: 'r1', name: 'Log'})`),
);

describe("a key", () => {
  const BOATS = `${CUSTOM_TYPES}
    type Boat @key(fields: "owner", resolvable: false) @key(fields: "id") @key(fields: "mmsi") @key(fields: "flag rig") @key(fields: "launched")
      @key(fields: "pier { nr port { code } }") {
      id: ID!  name: String  owner: String  flag: Flag  rig: Rig  mmsi: BigInt  launched: DateTime
      pier: Pier @relationship(type: "AT", direction: OUT)
    }
    type Pier { nr: Int  port: Port @relationship(type: "OF", direction: OUT) }
    type Port @key(fields: "code") { code: String!  name: String }`;
  const berth = (nr, code) => ({ pier: { nr, port: code && { code } } });
  const KEYS = [
    { id: "1" },
    { mmsi: "9007199254740993" },
    { flag: "NO", rig: "SLOOP" },
    { launched: "2020-01-01T00:00:00.000Z" },
    berth(2, "KIR"),
  ];
  let client;
  beforeAll(async () => void (client = await subgraph(BOATS, CUSTOM)));

  test("of every kind finds its node, in one statement for each", async () => {
    const answers = await lookUp(client, "Boat", "name", [
      ...KEYS,
      { mmsi: 5 },
      { flag: "NO", rig: "KETCH" },
      { id: 1 },
      berth(1, "KIR"),
      { id: "01" },
    ]);
    expect(answers).toEqual(names("Auk", "Auk", "Auk", "Auk", "Auk", "Skua", "Skua", "Auk", null, null));
    expect(answers.statements).toHaveLength(5);
  });

  test("is the first that is complete and resolvable", async () => {
    expect(
      await lookUp(client, "Boat", "name", [
        { owner: "ann", mmsi: "9007199254740993", id: "b2" },
        { id: null, mmsi: 5 },
        { rig: "SLOOP", mmsi: 5 },
      ]),
    ).toEqual(names("Skua", "Skua", "Skua"));
  });

  test("with a null matches nothing, and asks nothing of the database", async () => {
    const answers = await lookUp(client, "Boat", "name", [
      { id: null },
      { flag: null, rig: "SLOOP" },
      berth(2, null),
      { pier: null },
    ]);
    expect([answers, answers.statements]).toEqual([[null, null, null, null], []]);
  });

  test("that is missing, unparsable or ambiguous fails its own entry", async () => {
    const incomplete = `BAD_USER_INPUT Invalid value at "representations": one for Boat holds no complete key.`;
    expect(
      await lookUp(client, "Boat", "name", [
        { name: "Auk" },
        { pier: 2 },
        { id: true },
        { flag: "NO", rig: "YAWL" },
        { id: "3" },
        { __typename: "Pier" },
        { id: "1" },
      ]),
    ).toEqual([
      incomplete,
      incomplete,
      `BAD_USER_INPUT Invalid value at "Boat.id": ID cannot represent value: true`,
      `BAD_USER_INPUT Invalid value at "Boat.rig": Value "YAWL" does not exist in "Rig" enum.`,
      "CONSTRAINT_VIOLATION The key of this Boat matches more than one node.",
      `BAD_USER_INPUT Invalid value at "representations": the __typename "Pier" is no entity of this subgraph.`,
      { name: "Auk" },
    ]);
  });

  test("serves each alias of _entities its own selection", async () => {
    const field = (selection) =>
      `_entities(representations: [{ __typename: "Boat", id: "1" }]) { ... on Boat { ${selection} } }`;
    expect(await client.data(`{ a: ${field("name")}  b: ${field("name: rig")} }`)).toEqual({
      a: names("Auk"),
      b: names("SLOOP"),
    });
  });

  test("shares the caller's session with the other keys of the call", async () => {
    const session = driver.session();
    onTestFinished(() => session.close());
    expect(await lookUp(client, "Boat", "name", KEYS, { executionContext: session })).toEqual(
      KEYS.map(() => ({ name: "Auk" })),
    );
  });

  const operators = ({ operatorType, children }) => [operatorType, ...children.flatMap(operators)];
  async function profile(keys) {
    const [{ text, parameters }] = (await lookUp(client, "Boat", "name", keys)).statements;
    return (await driver.executeQuery(text.replace(/^(CYPHER \S+)?/, "$1 PROFILE "), parameters)).summary.profile;
  }

  test("of one property takes one pass over the nodes without an index", async () => {
    const hits = ({ dbHits, children }) => children.reduce((sum, child) => sum + hits(child), dbHits);
    expect(hits(await profile(ids(...Array.from({ length: 500 }, (_, n) => `x${n}`))))).toBeLessThan(50);
  });

  test("of every kind uses its constraint's index", async () => {
    await cypher(
      "UNWIND range(100, 600) AS n CREATE (:Boat {id: n, mmsi: n, name: 'Filler'})-[:AT]->(:Pier {nr: n})-[:OF]->(:Port {code: toString(n), name: 'Filler'})",
    );
    await client.library.assertIndexesAndConstraints({ options: { create: true } });
    await cypher("CALL db.prepareForReplanning()");
    for (const key of KEYS) {
      const plan = operators(await profile([key])).join(" ");
      expect(plan, Object.keys(key).join()).toMatch(/IndexSeek/);
      expect(plan, Object.keys(key).join()).not.toMatch(/Scan/);
    }
    await cypher("MATCH (b:Boat {name: 'Filler'})-->(pier)-->(port) DETACH DELETE b, pier, port");
  });

  test("may be a global id, or reach a node through a statement", async () => {
    const relay = await subgraph(`
      type Port @key(fields: "id") { code: String! @relayId  name: String }
      type Boat @key(fields: "home { code }") { name: String! @relayId  home: Port @cypher(statement: "MATCH (this)-->()-->(p:Port) RETURN p") }`);
    const id = (text) => ({ id: Buffer.from(text).toString("base64") });
    expect(await lookUp(relay, "Port", "name", [id("Port:code:KIR"), id("Boat:name:KIR")])).toEqual(
      names("Kirkwall", null),
    );
    expect(await lookUp(relay, "Boat", "name", [{ home: { code: "KIR" } }])).toEqual(names("Auk"));
  });
});

const VESSELS = `
  interface Vessel @key(fields: "id") { id: ID!  name: String }
  type Boat implements Vessel @key(fields: "id") { id: ID!  name: String  mass: Int @external  dues: Int @computed(from: "mass fee")  fee: Int }
  type Raft implements Vessel @key(fields: "id") { id: ID!  name: String }`;
const dues = ({ mass, fee }) => mass * fee;

test("an entity interface finds any implementation", async () => {
  const answers = await lookUp(await subgraph(VESSELS), "Vessel", "__typename name", ids("r1", "none", "1", "3"));
  expect(answers).toEqual([
    { __typename: "Raft", name: "Log" },
    null,
    { __typename: "Boat", name: "Auk" },
    expect.stringContaining("CONSTRAINT_VIOLATION"),
  ]);
  expect(answers.statements).toHaveLength(1);
});

describe("the user's __resolveReference", () => {
  const node = async (name) =>
    (await driver.executeQuery("MATCH (n {name: $name}) RETURN n", { name })).records[0].get("n");

  test("may give an object, a node, nothing or an error", async () => {
    const [auk, skua] = [await node("Auk"), await node("Skua")];
    const found = {
      a: auk,
      b: Promise.resolve(skua),
      c: Object.freeze({ name: "Hired", mass: 1, fee: 1 }),
      d: undefined,
    };
    const __resolveReference = ({ id }) => {
      if (id in found) return found[id];
      throw new Error("Sunk");
    };
    const client = await subgraph(VESSELS, { resolvers: { Boat: { __resolveReference, dues } } });
    const answers = await lookUp(
      client,
      "Boat",
      "name dues",
      [..."abcde"].map((id) => ({ id, mass: 3 })),
    );
    expect(answers).toEqual([
      { name: "Auk", dues: 30 },
      { name: "Skua", dues: 60 },
      { name: "Hired", dues: 1 },
      null,
      "undefined Sunk",
    ]);
    expect(answers.statements).toHaveLength(1);
  });

  test("may stand on an interface, or on the implementation that an interface's key finds", async () => {
    const onInterface = await subgraph(VESSELS, {
      resolvers: { Vessel: { __resolveReference: ({ id }) => ({ __typename: "Raft", name: id }) } },
    });
    expect(await lookUp(onInterface, "Vessel", "__typename name", ids("1"))).toEqual([
      { __typename: "Raft", name: "1" },
    ]);
    const onMember = await subgraph(VESSELS, {
      resolvers: { Raft: { __resolveReference: ({ __typename }) => ({ name: `A ${__typename}` }) } },
    });
    expect(await lookUp(onMember, "Vessel", "__typename name", ids("r1", "1"))).toEqual([
      { __typename: "Raft", name: "A Raft" },
      { __typename: "Boat", name: "Auk" },
    ]);
  });
});

test.each([
  ["id", ids("1", "b2", "none")],
  [
    "id name",
    [
      { id: "1", name: "Auk" },
      { id: "b2", name: "Skua" },
      { id: "none", name: "" },
    ],
  ],
])("a validate rule refuses only the entries that fail it, by the key %j", async (key, keys) => {
  const client = await subgraph(
    `type Boat @key(fields: "${key}") @authorization(validate: [{ where: { node: { owner: "$jwt.sub" } } }]) { id: ID!  name: String  owner: String }`,
    { features: { authorization: { key: "secret" } } },
  );
  const answers = await lookUp(client, "Boat", "name", keys, { jwt: { sub: "bo" } });
  expect([answers, answers.statements.length]).toEqual([["FORBIDDEN Forbidden", { name: "Skua" }, null], 1]);
});

describe("external data", () => {
  const echo = (source) => JSON.stringify(source);
  const seen = async (client, keys) =>
    (await lookUp(client, "Boat", "seen", keys)).map((answer) => JSON.parse(answer.seen));
  const boat = (fields, more = "", Boat = {}) =>
    subgraph(`${CUSTOM_TYPES} extend type Boat @key(fields: "id") { id: ID! @external  ${fields} } ${more}`, {
      resolvers: { ...CUSTOM.resolvers, Boat: { seen: echo, ...Boat } },
    });

  test("reaches a resolver as JSON, under the requirement's aliases", async () => {
    const client = await boat(
      `length(unit: String): Int @external  rig: Rig @external  flag: Flag @external  mmsi: BigInt @external  crew: [Hand!] @external  fee: Int
      seen: String @computed(from: "feet: length(unit: \\"ft\\") rig flag mmsi crew { __typename ... on Cook { nr: id } } fee")`,
      "union Hand = Cook | Mate  type Cook @shareable { id: ID }  type Mate @shareable { rank: Int }",
    );
    expect(
      await seen(client, [
        {
          id: "1",
          length: 30,
          rig: "KETCH",
          flag: "SE",
          mmsi: 8,
          crew: [{ __typename: "Cook", id: 4 }, { __typename: "Mate" }],
        },
      ]),
    ).toEqual([
      {
        feet: 30,
        rig: "KETCH",
        flag: "SE",
        mmsi: "8",
        crew: [{ __typename: "Cook", nr: "4" }, { __typename: "Mate" }],
        fee: 10,
      },
    ]);
  });

  test("reaches through computed fields and to-one relationships, each entry with its own", async () => {
    const client = await boat(
      `pier: Pier @relationship(type: "AT", direction: OUT)  seen: String @computed(from: "pier { clearance }") again: Int @computed(from: "pier { clearance }")`,
      `extend type Pier @key(fields: "nr") { nr: Int @external  depth: Int @external  clearance: Int @computed(from: "clearance: depth") }`,
    );
    expect(
      await seen(client, [
        { id: "1", pier: { depth: 4 } },
        { id: "1", pier: { depth: 6 } },
        { id: "b2", pier: null },
      ]),
    ).toEqual([{ pier: { clearance: 4 } }, { pier: { clearance: 6 } }, { pier: null }]);
  });

  test("that cannot be null and was not sent fails the field that requires it, and only that", async () => {
    const client = await boat(
      `name: String  length: Int! @external  beam: Int @external
      seen: String @computed(from: "length")  wide: String @computed(from: "beam")`,
      "",
      { wide: echo },
    );
    const { data, errors } = await client.send(`{ _entities(representations: [
      { __typename: "Boat", id: 1, length: 0 }, { __typename: "Boat", id: "b2" }]) { ... on Boat { name seen wide } } }`);
    expect(data._entities).toMatchObject([
      { seen: expect.stringContaining('"length":0') },
      { name: "Skua", seen: null, wide: expect.stringContaining('"beam":null') },
    ]);
    expect(errors.map(({ message }) => message)).toEqual([
      "The required field Boat.length belongs to another subgraph, and no router has sent it.",
    ]);
  });

  test("is not shared between two entries for one node", async () => {
    const client = await boat(
      `mass: Int @external  fee: Int  dues: Int @computed(from: "mass fee")  seen: String @computed(from: "dues")`,
      "",
      { dues },
    );
    expect(
      await seen(client, [
        { id: "1", mass: 2 },
        { id: "1", mass: 3 },
      ]),
    ).toEqual([{ dues: 20 }, { dues: 30 }]);
  });

  test("wins over a provided copy", async () => {
    const client = await boat(
      `name: String @external  rig: Rig @external  pier: Pier @external @relationship(type: "AT", direction: OUT)  seen: String @computed(from: "name rig pier { nr }")`,
      `type Pier @shareable { nr: Int }  type Race { winner: Boat @relationship(type: "WON", direction: IN) @provides(fields: "name rig pier { nr }") }`,
    );
    expect(
      await seen(client, [
        { id: "1" },
        { id: "1", name: null, rig: "KETCH", pier: null },
        { id: "b2", pier: { nr: 9 } },
      ]),
    ).toEqual([
      { name: "Auk", rig: "SLOOP", pier: { nr: 2 } },
      { name: null, rig: "KETCH", pier: null },
      { name: "Skua", rig: "KETCH", pier: { nr: 9 } },
    ]);
  });

  test("reaches the resolver of a field with only @requires", async () => {
    const client = await boat(`mass: Int @external  seen: String @requires(fields: "mass")`);
    expect(await seen(client, [{ id: "1", mass: 2 }])).toMatchObject([{ id: "1", mass: 2 }]);
  });

  test("comes whole through a list that @requires names, and leaves other readers of that list alone", async () => {
    const client = await boat(
      `piers: [Pier!]! @relationship(type: "AT", direction: OUT)  seen: String @requires(fields: "piers { depth }") @computed
      nrs: String @computed(from: "piers { nr }")`,
      `extend type Pier @key(fields: "nr") { nr: Int @external  depth: Int @external }`,
      { nrs: ({ piers }) => JSON.stringify(piers) },
    );
    expect(await lookUp(client, "Boat", "seen nrs", [{ id: "1", piers: [{ depth: 4 }] }])).toEqual([
      { seen: `{"piers":[{"depth":4}]}`, nrs: `[{"nr":2}]` },
    ]);
  });

  test("reaches a statement parsed, and what cannot be parsed fails its own entry", async () => {
    const client = await boat(
      `mass: Int @external  due: Date @external  rig: Rig @external  seen: String @computed
      note: String @requires(fields: "mass due rig") @cypher(statement: "RETURN this.name + external.mass / 2 + external.rig + external.due.year AS note")`,
    );
    const given = { mass: 7, due: "2031-05-06", rig: "KETCH" };
    expect(
      await lookUp(client, "Boat", "note", [
        { id: "1", ...given },
        { id: "b2", ...given, mass: "heavy" },
        { id: "b2" },
        { id: "none", ...given },
      ]),
    ).toEqual([
      { note: "Auk3k2031" },
      `BAD_USER_INPUT Invalid value at "Boat.mass": Int cannot represent non-integer value: "heavy"`,
      { note: null },
      { note: null },
    ]);
  });
});

test("an entity that another subgraph owns is answered from its representation when it has no node", async () => {
  const client = await subgraph(
    `${CUSTOM_TYPES}
    extend type Berth @key(fields: "since boat { rig }") {
      since: DateTime @external
      boat: Boat @external @relationship(type: "AT", direction: IN)
      note: String
      guests: [Boat!]! @relationship(type: "VISITS", direction: IN)
      one: Int @cypher(statement: "RETURN 1 AS one")
      seen: String @computed(from: "since boat { rig name } note one guests { name } guestsAggregate { count } guestsConnection { totalCount }")
    }
    type Boat @shareable { rig: Rig  name: String }`,
    { resolvers: { ...CUSTOM.resolvers, Berth: { seen: (source) => JSON.stringify(source) } } },
  );
  const key = { since: "2020-01-01T00:00:00.000Z", boat: { rig: "KETCH" } };
  const [{ seen, ...selected }] = await lookUp(client, "Berth", "since boat { rig } note seen", [
    { ...key, note: "sent" },
  ]);
  expect(selected).toEqual({ ...key, note: null });
  expect(JSON.parse(seen)).toEqual({
    ...key,
    boat: { rig: "KETCH", name: null },
    note: null,
    one: null,
    guests: [],
    guestsAggregate: { count: 0 },
    guestsConnection: { totalCount: 0 },
  });
});

test("a point can be a key", async () => {
  await cypher("CREATE (:Buoy {name: 'Fair', at: point({latitude: 59, longitude: -3})})");
  const api = await subgraph('type Buoy @key(fields: "at { latitude longitude }") { at: Point!  name: String }');
  const keys = [
    { at: { latitude: 59, longitude: -3 } },
    { at: { latitude: 1, longitude: 1 } },
    { at: { latitude: 59 } },
  ];
  expect(await lookUp(api, "Buoy", "name", keys)).toEqual([
    ...names("Fair", null),
    'BAD_USER_INPUT Invalid value at "Buoy.at": a point needs both of its axes.',
  ]);
});

test("each requirement gets its own copy of an external scalar", async () => {
  const next = ({ log }) => ++log.miles;
  const api = await subgraph(
    `scalar Log  extend type Boat @key(fields: "id") { id: ID!  log: Log @external  a: Int @computed(from: "log")  b: Int @computed(from: "log") }`,
    { resolvers: { Boat: { a: next, b: next } } },
  );
  expect(await lookUp(api, "Boat", "a b", [{ id: "b2", log: { miles: 1 } }])).toEqual([{ a: 2, b: 2 }]);
});
