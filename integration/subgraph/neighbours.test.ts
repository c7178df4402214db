// What a subgraph needs beside other teams': keys through lists, `@requires` through statements, and events with entities.
import { SignJWT } from "jose";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { build } from "../support/api.js";
import { cypher, seed } from "../support/database.js";
import { open } from "../support/subscriber.js";
import { startSupergraph } from "../support/supergraph.js";

const DECLARED = "extend schema @generate(surface: DECLARED)";
const out = (type) => `@relationship(type: "${type}", direction: OUT)`;
const key = "a secret that is long enough";
const subgraph = (typeDefs, options = {}) =>
  build([DECLARED, typeDefs], { subgraph: true, features: { authorization: { key } }, ...options });

/** The answers, with each error's code in its entry's place. */
async function lookUp(client, __typename, selection, keys, context = {}) {
  const { data, errors, statements } = await client.send(
    `query ($all: [_Any!]!) { _entities(representations: $all) { ... on ${__typename} { ${selection} } } }`,
    { all: keys.map((each) => ({ __typename, ...each })) },
    context,
  );
  for (const { path, extensions, message } of errors ?? []) data._entities[path[1]] = extensions?.code ?? message;
  return Object.defineProperty(data._entities, "statements", { value: statements });
}

beforeAll(() =>
  seed(`CREATE (a:Cup {id: 1, glaze: 'ash', ml: 100}), (b:Cup {id: 'b', glaze: '青磁', ml: 150}), (c:Cup {id: 'c', glaze: 'ash', ml: 200}),
    (a)-[:BY]->(ann:Potter {name: 'Ann'}), (b)-[:BY]->(ann), (b)-[:BY]->(:Potter {name: 'Bo'}),
    (one:Set {name: 'one'})-[:HAS]->(a), (one)-[:HAS]->(a), (two:Set {name: 'two'})-[:HAS]->(a), (two)-[:HAS]->(b),
    (:Set {name: 'none'}), (:Set {name: 'twin'})-[:HAS]->(c), (:Set {name: 'twin'})-[:HAS]->(c)`),
);

describe("a key through a list", () => {
  const types = (
    fields,
    cup = "",
    set = "type Set",
  ) => `${set} @key(fields: "${fields}") { name: String  cups: [Cup] ${out("HAS")} }
    type Cup ${cup} { id: ID!  glaze: String  potters: [Potter!] ${out("BY")} }  type Potter { name: String }`;
  const cups = (...ids) => ({ cups: ids.map((id) => ({ id })) });
  const names = (...all) => all.map((name) => name && { name });

  test("finds the node whose related keys are that set, in one statement", async () => {
    const client = await subgraph(types("cups { id }"));
    const keys = [cups("1"), cups("b", "1"), cups("1", "b", "1"), cups("b"), cups("1", "b", "c"), cups("1", null)];
    const found = await lookUp(client, "Set", "name", keys);
    expect(found).toEqual(names("one", "two", "two", null, null, null));
    expect(found.statements).toHaveLength(1);
    expect(
      await lookUp(client, "Set", "name", [cups(), cups("1"), { cups: [null] }, cups("c"), { cups: { id: "1" } }]),
    ).toEqual([...names("none", "one", null), "CONSTRAINT_VIOLATION", "BAD_USER_INPUT"]);
  });

  test("takes each item's fields together, at any depth", async () => {
    const client = await subgraph(types("name cups { glaze potters { name } }"));
    const set = (ash, celadon) => ({
      name: "two",
      cups: [
        { glaze: "ash", potters: names(...ash) },
        { glaze: "青磁", potters: names(...celadon) },
      ],
    });
    const keys = [set(["Ann"], ["Bo", "Ann"]), set(["Bo", "Ann"], ["Ann"]), set(["Ann"], ["Ann"])];
    expect(await lookUp(client, "Set", "name", keys)).toEqual(names("two", null, null));
  });

  test("is the list that the caller is shown: whole, and without what a rule hides", async () => {
    const limited = await subgraph(types("cups { id }", "@limit(max: 1)"));
    expect((await lookUp(limited, "Set", "cups { id }", [cups("1", "b")]))[0].cups).toHaveLength(2);
    const hiding = await subgraph(
      types("name cups { id }", `@authorization(filter: [{ where: { node: { glaze: "ash" } } }])`),
    );
    const keys = [cups("1"), cups("1", "b")].map((each) => ({ name: "two", ...each }));
    expect(await lookUp(hiding, "Set", "name", keys, { jwt: {} })).toEqual(names("two", null));
  });

  test("asks a validate rule of the related nodes", async () => {
    const client = await subgraph(
      types("cups { id }", `@authorization(validate: [{ where: { node: { glaze: "ash" } } }])`),
    );
    expect(await lookUp(client, "Set", "name", [cups("1")], { jwt: {} })).toEqual(names("one"));
    expect(await lookUp(client, "Set", "name", [cups("1", "b")], { jwt: {} })).toEqual(["FORBIDDEN"]);
  });

  test("is answered from the representation where another subgraph owns the entity", async () => {
    const client = await subgraph(types("cups { id }", "", "extend type Set"));
    expect(await lookUp(client, "Set", "name cups { id }", [cups("x", "y")])).toEqual([
      { name: null, ...cups("x", "y") },
    ]);
  });
});

test("a key that is not resolvable serves only where no resolvable one is complete", async () => {
  const client = await subgraph(
    `type Cup @key(fields: "ml", resolvable: false) @key(fields: "id") { id: ID  ml: Int }`,
  );
  const keys = [{ ml: 150 }, { ml: 150, id: "c" }, { ml: 150, id: null }, { ml: null }, {}];
  expect(await lookUp(client, "Cup", "id", keys)).toEqual([
    { id: "b" },
    { id: "c" },
    { id: "b" },
    null,
    "BAD_USER_INPUT",
  ]);
});

test("a written @requires reaches through a @cypher field, for a statement and for a resolver", async () => {
  const cups = await subgraph(`type Cup @key(fields: "id") { id: ID!  ml: Int }`);
  const sets = await subgraph(
    `extend type Cup @key(fields: "id") { id: ID!  ml: Int @external }
    type Set @key(fields: "name") {
      name: String!
      all: [Cup!]! @cypher(statement: "MATCH (this)-[:HAS]->(c) RETURN c")
      best: Cup @cypher(statement: "MATCH (this)-[:HAS]->(c) RETURN c ORDER BY c.glaze DESC")
      total: Int @requires(fields: "all { ml }") @cypher(statement: "RETURN reduce(sum = 0, c IN external.all | sum + c.ml)")
      least: Int @requires(fields: "all { ml }") @customResolver
      label: String @requires(fields: "best { ml }") @customResolver(requires: "name")
    }
    type Query { set: Set @cypher(statement: "MATCH (s:Set { name: 'two' }) RETURN s") }`,
    {
      resolvers: {
        Set: {
          least: ({ all }) => Math.min(...all.map(({ ml }) => ml)),
          label: ({ name, best }) => `${name}, ${best.ml} ml`,
        },
      },
    },
  );
  const supergraph = await startSupergraph({ cups: cups.schema, sets: sets.schema });
  onTestFinished(supergraph.stop);
  expect(await supergraph.data("{ set { total least label } }")).toEqual({
    set: { total: 250, least: 100, label: "two, 150 ml" },
  });
});

test("a written @requires gets the objects of a resolver as the gateway sends them, at any depth", async () => {
  const calls = [];
  const client = await subgraph(
    `extend type Cup @key(fields: "id") { id: ID!  ml: Int @external  lid: Cup @customResolver  spares: [Cup!] ${out("SPARE")} }
    type Set @key(fields: "name") {
      name: String!
      cups: [Cup!] ${out("HAS")}
      gift: Cup @customResolver
      loose: [Cup]
      computed: String @requires(fields: "gift { ml lid { ml } } loose { ml } cups { lid { ml } spares { ml } }") @customResolver
      plain: Int @requires(fields: "gift { ml }")
      stated: Int @requires(fields: "gift { ml }") @cypher(statement: "RETURN external.gift.ml")
    }`,
    {
      resolvers: {
        Cup: { lid: () => calls.push("lid") },
        Set: {
          gift: () => calls.push("gift"),
          computed: ({ gift, loose, cups }) => JSON.stringify({ gift, loose, cups }),
          plain: ({ gift }) => gift?.ml,
        },
      },
    },
  );
  const sent = {
    gift: { ml: 90, lid: { ml: 5 } },
    loose: [{ ml: 40 }, null],
    cups: [{ lid: { ml: 7 }, spares: [{ ml: 8 }] }],
  };
  const empty = { gift: null, loose: null, cups: [] };
  const found = await lookUp(client, "Set", "computed plain stated", [
    { name: "one", ...sent },
    { name: "two", ...empty },
  ]);
  expect(found).toEqual([
    { computed: JSON.stringify(sent), plain: 90, stated: 90 },
    { computed: JSON.stringify(empty), plain: null, stated: null },
  ]);
  expect(calls).toEqual([]);
});

describe("the entity of an event", () => {
  const kilns = () =>
    subgraph(
      `extend schema @generate(subscriptions: true, prefix: "Shop")
      type Kiln @key(fields: "id") @subscription @mutation
        @authorization(filter: [{ operations: [READ], where: { node: { owner: "$jwt.sub" } } }])
        @subscriptionsAuthorization(filter: [{ requireAuthentication: false }]) {
        id: ID!  owner: String  heat: Int
        cups: [Cup!] ${out("FIRES")}
        first: Cup @customResolver(requires: "cups { id }")
      }
      type Cup @authentication(operations: [READ]) { id: ID!  ml: Int }`,
      { resolvers: { Kiln: { first: ({ cups }) => cups[0] } } },
    );
  const CREATED = "subscription { kilnCreated { entity { id first { ml } } } }";
  const create = (id, owner) =>
    `mutation { createKilns(input: [{ id: "${id}", owner: "${owner}", cups: { connect: { where: { node: { id: "b" } } } } }]) { __typename } }`;

  test("is read with the rights of the subscriber, whose token may come on connecting", async () => {
    const client = await kilns();
    const token = await new SignJWT({ sub: "ann" }).setProtectedHeader({ alg: "HS256" }).sign(Buffer.from(key));
    const ann = await open(client.schema, CREATED, { connectionParams: { token } });
    const bo = await open(client.schema, CREATED, { jwt: { sub: "bo" } });
    await client.data(create("k1", "ann"), undefined, { jwt: { sub: "bo" } });
    expect((await ann.next()).value).toEqual({ data: { kilnCreated: { entity: { id: "k1", first: { ml: 150 } } } } });
    expect((await bo.next()).value).toEqual({ data: { kilnCreated: { entity: null } } });
  });

  test("is the node as it is on delivery, and costs a statement only when it is selected", async () => {
    const client = await kilns();
    const jwt = { sub: "cy" };
    const statements = [];
    const plain = await open(client.schema, "subscription { kilnUpdated { event } }", {
      jwt,
      onStatement: (each) => statements.push(each),
    });
    const full = await open(client.schema, "subscription { kilnUpdated { updatedKiln { heat } entity { heat } } }", {
      jwt,
    });
    await client.data(create("k2", "cy"), undefined, { jwt });
    for (const heat of [900, 1200])
      await client.data(
        `mutation { updateKilns(where: { id: "k2" }, update: { heat: ${heat} }) { __typename } }`,
        undefined,
        { jwt },
      );
    expect((await full.next()).value.data.kilnUpdated).toEqual({ updatedKiln: { heat: 900 }, entity: { heat: 1200 } });
    await cypher("MATCH (k:Kiln { id: 'k2' }) DETACH DELETE k");
    expect((await full.next()).value).toEqual({ data: { kilnUpdated: { updatedKiln: { heat: 1200 }, entity: null } } });
    expect((await plain.next()).value.data.kilnUpdated).toEqual({ event: "UPDATE" });
    expect(statements).toEqual([]);
  });
});
