import { beforeEach, expect, test, vi } from "vitest";
import * as v from "valibot";
import { z } from "zod";
import { Neo4jGraphQL } from "../../src/index.js";
import { codeBlocks } from "../../tests/support/docs.js";
import { runExamples } from "../../tests/support/run-examples.js";
import { build, clientOf } from "../support/api.js";
import { cypher, driver, seed } from "../support/database.js";

const typeDefs = `
  type Club @node @key(fields: "name") {
    name: String!
    members: [Member!]! @relationship(type: "HAS", direction: OUT, properties: "Membership")
    people: [Person!]! @relationship(type: "KNOWS", direction: OUT)
  }
  type Member implements Person @node @mutation(operations: [CREATE, UPDATE, UPSERT]) {
    email: String @unique
    nickname: String @alias(property: "nick")
    credit: Int
    tags: [String!]
    joined: DateTime
    badge: BigInt
    home: Point
    slug: String @populatedBy(callback: "slug", operations: [CREATE])
  }
  type Guest implements Person @node { email: String  nickname: String }
  interface Person { email: String  nickname: String }
  type Membership @relationshipProperties { role: String  dues: Int }`;
const email = z.string().trim().toLowerCase().pipe(z.email("no address"));
const callbacks = { slug: (input) => input.email };
const club = (validators, options = {}) =>
  build(typeDefs, { ...options, features: { validators, populatedBy: { callbacks }, ...options.features } });
const stored = async (label) =>
  (await cypher(`MATCH (n:${label}) RETURN properties(n) AS own ORDER BY n.email`)).map(({ own }) => own);
const issuesOf = async (api, ...request) => {
  const { errors } = await api.send(...request);
  expect(errors.map(({ extensions }) => extensions.code)).toEqual(["BAD_USER_INPUT"]);
  return errors[0].extensions.issues.map(({ place, message }) => `${place} ${message}`);
};

beforeEach(() => seed());

test("all the refusals of a field come as one error, each with its place, and nothing is written", async () => {
  const api = await club({
    Club: { name: async (name) => Promise.reject(new Error(`${name} is taken`)) },
    Member: { email, tags: v.array(v.pipe(v.string(), v.maxLength(3, "too long"))) },
    Membership: { role: (role) => z.enum(["chair"], "no such role").parse(role) },
  });
  const create = `mutation { createClubs(input: [{ name: "Go", members: {
    create: [{ node: { email: "a@b.example" } }, { node: { email: "x", tags: ["ok", "囲碁クラブ"] }, edge: { role: "king" } }]
    connectOrCreate: [{ where: { node: { email: "y" } }, onCreate: { node: { email: null } } }]
  } }]) { __typename } }`;
  expect((await issuesOf(api, create)).sort()).toEqual([
    "input[0].members.connectOrCreate[0].where.node.email no address",
    "input[0].members.create[1].edge.role no such role",
    "input[0].members.create[1].node.email no address",
    "input[0].members.create[1].node.tags[1] too long",
    "input[0].name Go is taken",
  ]);
  expect(await api.error(create)).toContain('Invalid value at "input[0].name": Go is taken');
  expect(await cypher("MATCH (n) RETURN n")).toEqual([]);
});

test("a result takes the value's place for lookups and callbacks too, and each value is validated once", async () => {
  const nickname = vi.fn((value, { tenant }) => (value === "keep" ? undefined : `${tenant}/${value}`));
  const api = await club({ Member: { email, nickname } }, { subgraph: true });
  const variables = { node: { email: " Ada@Example.com ", nickname: "ada" } };
  await api.data(
    `mutation ($node: MemberCreateInput!) { createClubs(input: { name: "Go", members: { create: { node: $node } } }) { __typename } }`,
    variables,
    { tenant: "t" },
  );
  const upsert = (address) =>
    `{ where: { email: "${address}" }, onCreate: { nickname: "keep" }, onUpdate: { credit: 1 } }`;
  await api.data(
    `mutation { upsertMembers(input: [${upsert("ADA@example.com")}, ${upsert("Ben@example.com")}]) { __typename } }`,
  );
  expect(await stored("Member")).toEqual([
    { email: "ada@example.com", slug: "ada@example.com", nick: "t/ada", credit: 1 },
    { email: "ben@example.com", slug: "ben@example.com", nick: "keep" },
  ]);
  expect(nickname.mock.calls.map(([value]) => value)).toEqual(["ada", "keep", "keep"]);
  // A filter is no write.
  expect(await api.data(`{ members(where: { email: "x" }) { email } }`)).toEqual({ members: [] });
});

test.each([
  [5, (value) => `nickname: ${value}`],
  [6, (value) => `nickname_SET: ${value}`],
  [7, (value) => `nickname: { set: ${value} }`],
])("under api %i an update through an interface gives each type its own validator's result", async (version, set) => {
  await seed(`CREATE (c:Club { name: "Go" })-[:KNOWS]->(:Member), (c)-[:KNOWS]->(:Guest)`);
  const api = await club(
    { Member: { nickname: v.pipe(v.string(), v.nonEmpty("empty"), v.toUpperCase()) } },
    { api: version },
  );
  const update = (value) =>
    `mutation { updateClubs(update: { people: { update: { node: { ${set(value)} } } } }) { __typename } }`;
  await api.data(update('"Åsa"'));
  expect([await stored("Member"), await stored("Guest")]).toEqual([[{ nick: "ÅSA" }], [{ nickname: "Åsa" }]]);
  expect(await issuesOf(api, update('""'))).toEqual([
    expect.stringMatching(/^update.people\[0\].update.node.nickname\S* empty$/),
  ]);
  await api.data(update("null"));
  expect(await stored("Member")).toEqual([{}]);
});

test("the kit's scalars reach a validator as JSON, and a result is parsed again", async () => {
  const seen = [];
  const see = (value) => (seen.push(value), value);
  const create = `mutation { createMembers(input: {
    joined: "2024-02-29T23:30:00.000001+02:00", badge: "9007199254740993", home: { longitude: 1.5, latitude: 2 }, credit: 7
  }) { __typename } }`;
  await (await club({ Member: { joined: see, badge: see, home: see } }, { api: 7 })).data(create);
  expect(seen).toEqual(["2024-02-29T21:30:00.000Z", "9007199254740993", { longitude: 1.5, latitude: 2 }]);
  const joined =
    "MATCH (m:Member) WITH m, toString(m.joined) AS at, toString(m.badge) AS badge DELETE m RETURN at, badge";
  expect(await cypher(joined)).toEqual([{ at: "2024-02-29T23:30:00.000001+02:00", badge: "9007199254740993" }]);

  await (
    await club({ Member: { joined: z.coerce.date(), badge: z.coerce.bigint().transform((n) => n + 1n) } })
  ).data(create);
  expect(await cypher(joined)).toEqual([{ at: "2024-02-29T21:30:00Z", badge: "9007199254740994" }]);
  expect(await (await club({ Member: { credit: (credit) => credit > 0 } })).error(create)).toMatch(
    /^The validator of Member.credit returned a value that does not fit the field/,
  );
});

test("what an operator leaves is checked before the commit, and not changed", async () => {
  await seed(`CREATE (:Club { name: "Go" })-[:HAS { dues: 1 }]->(:Member { email: "a", credit: 5, tags: ["x"] }),
    (:Member { email: "b", credit: 1, tags: [] })`);
  const credit = z
    .number()
    .min(0, "overdrawn")
    .transform(() => 99);
  const api = await club({
    Member: { credit, tags: z.array(z.string()).max(1, "too many") },
    Membership: { dues: credit },
  });
  const before = await stored("Member");
  const update = (changes) => `mutation { updateMembers(update: { ${changes} }) { __typename } }`;
  expect(await issuesOf(api, update(`credit_DECREMENT: 9, tags_PUSH: ["y"]`))).toEqual([
    "update.credit_DECREMENT overdrawn",
    "update.tags_PUSH too many",
  ]);
  expect(
    await issuesOf(
      api,
      `mutation { updateClubs(update: { members: { update: { edge: { dues_DECREMENT: 2 } } } }) { __typename } }`,
    ),
  ).toEqual(["update.members[0].update.edge.dues_DECREMENT overdrawn"]);

  // A caller's own transaction cannot commit what was refused.
  const session = driver.session();
  const executionContext = await session.beginTransaction();
  await issuesOf(api, update("credit_DECREMENT: 9"), undefined, { executionContext });
  await expect(executionContext.commit()).rejects.toThrow();
  await session.close();
  expect(await stored("Member")).toEqual(before);

  // Of two that overlap, only one finds the credit still there.
  const results = await Promise.all([1, 2].map(() => api.send(update("credit_DECREMENT: 1"))));
  expect(results.filter(({ errors }) => errors)).toHaveLength(1);
  expect((await stored("Member")).map((member) => member.credit)).toEqual([4, 0]);
});

test("the OGM's writes are validated", async () => {
  const Member = (await club({ Member: { email } })).library.ogm().model("Member");
  await expect(Member.create({ input: [{ email: "x" }] })).rejects.toMatchObject({
    extensions: { issues: [{ place: "input[0].email", message: "no address" }] },
  });
  expect((await Member.create({ input: [{ email: "A@b.example" }] })).members[0].email).toBe("a@b.example");
});

test("a validator does not run for a refused caller, outlast the timeout, or show a database's error", async () => {
  const name = vi.fn(() => new Promise(() => {}));
  const city = (_, { executionContext }) => executionContext.executeQuery("RETURN secret");
  const api = await build(`type Club @authentication { name: String  city: String }`, {
    features: { validators: { Club: { name, city } }, limits: { timeout: 2000 } },
  });
  const create = (field) => `mutation { createClubs(input: { ${field}: "Go" }) { __typename } }`;
  expect(await api.error(create("name"))).toMatch(/^UNAUTHENTICATED/);
  expect(name).not.toHaveBeenCalled();
  expect(await api.error(create("name"), undefined, { jwt: {} })).toMatch(/^LIMIT_EXCEEDED/);
  expect(await api.error(create("city"), undefined, { jwt: {} })).not.toContain("secret");
});

test.each([
  [
    { Membr: { email } },
    'features.validators.Membr names no node type and no relationship properties. Did you mean "Member"',
  ],
  [{ Person: { email } }, "features.validators.Person names no node type"],
  [
    { Member: { emial: email } },
    'features.validators.Member.emial names no stored property of Member. Did you mean "email"?',
  ],
  [{ Club: { members: email } }, "names no stored property of Club"],
  [{ Member: { email: /@/ } }, "must be a function or a Standard Schema"],
  [{ Member: z.object({ email }) }, "must have a validator for each field"],
])("a mistake in the validators fails the build, even without the other checks (%#)", async (validators, message) => {
  const library = new Neo4jGraphQL({ typeDefs, validate: false, features: { validators } });
  await expect(library.getSchema()).rejects.toThrow(message);
});

test("the examples of docs/validation.md do what the page says", async () => {
  const page = "docs/validation.md";
  const scope = { z, Neo4jGraphQL, driver, typeDefs: codeBlocks(page, "graphql")[0].code };
  const api = clientOf(await runExamples(page, scope, "return library.getSchema()"));
  const create = (emails) => {
    const members = emails.map((address) => `{ node: { email: "${address}" } }`);
    return `mutation { createClubs(input: [{ name: "Go", members: { create: [${members}] } }]) { __typename } }`;
  };
  expect((await api.send(create(["x"]))).errors[0].extensions).toEqual(JSON.parse(codeBlocks(page, "json")[0].code));
  expect(await api.error(create(Array(12).fill("a@b.example")))).toBe("A club has at most eleven members.");
  await api.data(create([" Ada@b.example"]));
  expect(await stored("Outbox")).toEqual([{ welcome: "ada@b.example" }]);
});
