import neo4j from "neo4j-driver";
import { beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { Neo4jGraphQLForbiddenError, Neo4jGraphQLSubscriptionsSingleInstancePlugin } from "../../src/index.js";
import { build } from "../support/api.js";
import { cypher, seed, uri } from "../support/database.js";
import { follow } from "../support/subscriber.js";

/** A plugin whose tokens are their claims in JSON. */
const plugin = (settings = {}) => ({ decode: async (token) => JSON.parse(token), ...settings });
const as = (claims) => ({ req: { headers: { authorization: `Bearer ${JSON.stringify(claims)}` } } });
const [ida, olle, admin] = [as({ sub: "ida" }), as({ sub: "olle" }), as({ sub: "åsa", roles: ["admin"] })];

const bakery = (onLoaf, { onNote = "", more = "", auth = plugin(), plugins = {}, ...options } = {}) =>
  build(
    `type Baker { login: String!  loaves: [Loaf!]! @relationship(type: "BAKED", direction: OUT) }
    type Loaf ${onLoaf && `@auth(rules: ${onLoaf})`} {
      name: String!
      owner: String
      note: String ${onNote && `@auth(rules: ${onNote})`}
      bakers: [Baker!]! @relationship(type: "BAKED", direction: IN)
    } ${more}`,
    { plugins: { auth, ...plugins }, ...options },
  );
const NAMES = "{ loaves(options: { sort: [{ name: ASC }] }) { name } }";
const names = async (client, caller) => (await client.data(NAMES, {}, caller)).loaves.map(({ name }) => name);
const stored = async () => (await cypher("MATCH (l:Loaf) RETURN l.name AS n ORDER BY n")).map(({ n }) => n);

beforeEach(() =>
  seed(`CREATE (ida:Baker {login: 'ida'}), (olle:Baker {login: 'olle'}),
    (ida)-[:BAKED]->(:Loaf {name: 'limpa', owner: 'ida', note: 'rye'}),
    (ida)-[:BAKED]->(:Loaf {name: 'tunnbröd', owner: 'olle'})<-[:BAKED]-(olle)`),
);

test("isAuthenticated refuses a caller with no token, for the operations that it names", async () => {
  const client = await bakery("[{ operations: [DELETE], isAuthenticated: true }]");
  const remove = "mutation { deleteLoaves { nodesDeleted } }";
  expect(await names(client)).toHaveLength(2);
  expect(await client.error(remove)).toBe("UNAUTHENTICATED Unauthenticated");
  expect(await client.data(remove, {}, ida)).toEqual({ deleteLoaves: { nodesDeleted: 2 } });
});

test.each(['["admin"]', "[admin]"])("roles: %s needs one of the roles, at the plugin's rolesPath", async (roles) => {
  const client = await bakery(`[{ roles: ${roles} }]`);
  expect(await client.error(NAMES, {}, ida)).toBe("FORBIDDEN Forbidden");
  expect(await names(client, admin)).toHaveLength(2);

  const nested = await bakery(`[{ roles: ${roles} }]`, { auth: plugin({ rolesPath: "realm.groups" }) });
  expect(await nested.error(NAMES, {}, admin)).toBe("FORBIDDEN Forbidden");
  expect(await names(nested, as({ realm: { groups: ["admin"] } }))).toHaveLength(2);
});

test("where hides nodes on every path, and one rule of several is enough", async () => {
  const client = await bakery(
    `[{ isAuthenticated: true, where: { owner: "$jwt.sub" } }, { roles: ["admin"], where: "*" }]`,
  );
  expect(await names(client, ida)).toEqual(["limpa"]);
  expect(await names(client, admin)).toHaveLength(2);
  const others = `{ bakers(where: { loaves_SOME: { name: "tunnbröd" } }) { login }  loavesAggregate { count } }`;
  expect(await client.data(others, {}, ida)).toEqual({ bakers: [], loavesAggregate: { count: 1 } });
  await client.data("mutation { deleteLoaves { nodesDeleted } }", {}, ida);
  expect(await stored()).toEqual(["tunnbröd"]);
});

test("allow refuses when a matched node fails it, and needs only one related node to match", async () => {
  const client = await bakery(`[{ allow: { bakers: { login: "$jwt.sub" } } }]`);
  expect(await names(client, ida)).toHaveLength(2);
  expect(await client.error(NAMES, {}, olle)).toBe("FORBIDDEN Forbidden");
  await client.data(`{ loaves(where: { name: "tunnbröd" }) { name } }`, {}, olle);
});

test("bind undoes a write that leaves a node failing it", async () => {
  const client = await bakery(`[{ operations: [CREATE, UPDATE], bind: { owner: "$jwt.sub" } }]`);
  const create = `mutation { createLoaves(input: [{ name: "kavring", owner: "ida" }]) { loaves { name } } }`;
  const giveAway = `mutation { updateLoaves(where: { name: "limpa" }, update: { owner: "olle", name: "x" }) { __typename } }`;
  expect(await client.error(create, {}, olle)).toBe("FORBIDDEN Forbidden");
  expect(await client.error(giveAway, {}, ida)).toBe("FORBIDDEN Forbidden");
  await client.data(create, {}, ida);
  expect(await stored()).toEqual(["kavring", "limpa", "tunnbröd"]);
});

test("a bind through a list needs every related node to match, or one under bindPredicate: any", async () => {
  const rules = `[{ operations: [UPDATE], bind: { bakers: { login: "$jwt.sub" } } }]`;
  const update = `mutation { updateLoaves(where: { name: "tunnbröd" }, update: { note: "thin" }) { __typename } }`;
  expect(await (await bakery(rules)).error(update, {}, ida)).toBe("FORBIDDEN Forbidden");
  await (await bakery(rules, { auth: plugin({ bindPredicate: "any" }) })).data(update, {}, ida);
});

test("the roles for CONNECT are also asked of a connectOrCreate that creates", async () => {
  const more = `extend type Baker { flour: [Flour!]! @relationship(type: "USES", direction: OUT) }
    type Flour @auth(rules: [{ operations: [CONNECT], roles: ["admin"] }]) { name: String @unique }`;
  const client = await bakery("", { more });
  const flour = `{ connectOrCreate: { where: { node: { name: "rye" } }, onCreate: { node: { name: "rye" } } } }`;
  const create = `mutation { createBakers(input: [{ login: "bo", flour: ${flour} }]) { info { nodesCreated } } }`;
  expect(await client.error(create, {}, ida)).toBe("FORBIDDEN Forbidden");
  expect((await client.data(create, {}, admin)).createBakers.info.nodesCreated).toBe(2);
});

test("a rule that reads a claim refuses a caller without it, unless it has allowUnauthenticated", async () => {
  const where = `where: { OR: [{ owner: "$jwt.sub" }, { name: "limpa" }] }`;
  expect(await (await bakery(`[{ ${where} }]`)).error(NAMES)).toBe("UNAUTHENTICATED Unauthenticated");
  expect(await names(await bakery(`[{ ${where}, allowUnauthenticated: true }]`))).toEqual(["limpa"]);
});

test("a field's rule is asked when the field is selected, filtered on or sorted by", async () => {
  const client = await bakery("", { onNote: `[{ roles: ["admin"] }]` });
  expect(await names(client, ida)).toHaveLength(2);
  for (const use of [
    "{ loaves { note } }",
    `{ loaves(where: { note: "rye" }) { name } }`,
    "{ loaves(options: { sort: [{ note: ASC }] }) { name } }",
  ]) {
    expect(await client.error(use, {}, ida)).toBe("FORBIDDEN Forbidden");
    await client.data(use, {}, admin);
  }
});

test("a root field takes roles, and its statement reads $auth", async () => {
  const more = `type Query { me: String @cypher(statement: "RETURN $auth.jwt.sub + $auth.roles[0]") @auth(rules: [{ roles: ["admin"] }]) }`;
  const client = await bakery("", { more });
  expect(await client.error("{ me }", {}, ida)).toBe("FORBIDDEN Forbidden");
  expect(await client.data("{ me }", {}, admin)).toEqual({ me: "åsaadmin" });
  const own = { ...admin, cypherParams: { auth: { jwt: { sub: "own" }, roles: ["!"] } } };
  expect(await client.data("{ me }", {}, own)).toEqual({ me: "own!" });
});

test("a subscriber must pass the rules for SUBSCRIBE", async () => {
  const plugins = { subscriptions: new Neo4jGraphQLSubscriptionsSingleInstancePlugin() };
  const client = await bakery(`[{ operations: [SUBSCRIBE], roles: ["admin"] }]`, { plugins });
  const source = "subscription { loafCreated { createdLoaf { name } } }";
  const [refused, admitted] = [await follow(client.schema, source, ida), await follow(client.schema, source, admin)];
  await client.data(`mutation { createLoaves(input: [{ name: "kavring" }]) { __typename } }`);
  expect(await refused.take()).toEqual(["Error, request not authorized"]);
  expect(await admitted.take()).toEqual([{ createdLoaf: { name: "kavring" } }]);
});

describe("the context", () => {
  const more = "type Query { who: String }";
  const who = (_source, _args, { auth }) => {
    if (!auth.isAuthenticated) throw new Neo4jGraphQLForbiddenError("Sign in.");
    return auth.jwt.sub;
  };
  const token = JSON.stringify({ sub: "ida" });

  test.each([
    { token },
    { req: { headers: {}, cookies: { token } } },
    { request: new Request("http://127.0.0.1/", { headers: { authorization: `Bearer ${token}` } }) },
  ])("gives the plugin its token, and resolvers the caller (%#)", async (context) => {
    const client = await bakery("", { more, resolvers: { Query: { who } } });
    expect(await client.data("{ who }", {}, context)).toEqual({ who: "ida" });
    expect(await client.error("{ who }")).toBe("FORBIDDEN Sign in.");
  });

  test("keeps the user's own auth", async () => {
    const client = await bakery("", { more, resolvers: { Query: { who } } });
    const auth = { isAuthenticated: true, jwt: { sub: "own" } };
    expect(await client.data("{ who }", {}, { ...ida, auth })).toEqual({ who: "own" });
  });

  test("needs a token everywhere under global authentication", async () => {
    const client = await bakery("", { auth: plugin({ isGlobalAuthenticationEnabled: true }) });
    expect(await client.error(NAMES)).toBe("UNAUTHENTICATED Unauthenticated");
    expect(await names(client, ida)).toHaveLength(2);
  });

  test("chooses the driver and the database, beneath executionContext and sessionConfig", async () => {
    const [closed, tenants] = [
      neo4j.driver("bolt://127.0.0.1:1", undefined, { maxTransactionRetryTime: 0 }),
      neo4j.driver(uri),
    ];
    onTestFinished(() => Promise.all([closed.close(), tenants.close()]));
    const client = await bakery("", { driver: closed });
    expect(await names(client, { driver: tenants })).toHaveLength(2);
    expect(await names(client, { driver: closed, executionContext: tenants })).toHaveLength(2);

    const absent = { driver: tenants, driverConfig: { database: "absent" } };
    expect((await client.send(NAMES, {}, absent)).errors).toHaveLength(1);
    expect(await names(client, { ...absent, sessionConfig: { database: "neo4j" } })).toHaveLength(2);
  });
});
