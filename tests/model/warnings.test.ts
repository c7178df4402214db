import { expect, onTestFinished, test, vi } from "vitest";
import { Neo4jGraphQL } from "../../src/index.js";

const TREE = "type Tree { height: Int }";
const FORGOTTEN = `${TREE} type Orchard { trees: [Tree!]! }`;

test.each([
  [TREE, { features: { subscription: true } }, ['features.subscription is not read. Did you mean "subscriptions"?']],
  [TREE, { features: { limits: { dept: 3 } } }, ['features.limits.dept is not read. Did you mean "depth"?']],
  [
    `${TREE} extend type Tree @vector(indexes: [{ indexName: "v", embeddingProperty: "e", queryName: "near", provider: OPEN_AI }])`,
    {},
    [`The @vector index "v" needs its provider's settings in features.vector.OpenAI.`],
  ],
  [FORGOTTEN, {}, ["Orchard.trees leads to Tree, and has no @relationship, @cypher or resolver to find it by."]],
  [FORGOTTEN, { resolvers: { Orchard: { trees: () => [] } } }, []],
  [`${FORGOTTEN} type Query { best: Orchard @cypher(statement: "RETURN { trees: [] }") }`, {}, []],
  ["type Tree { age: Int @customResolver }", { validate: false }, ["Custom resolver for age has not been provided"]],
])("%s with %j builds, and warns of %j", async (typeDefs, options, warnings) => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => undefined);
  onTestFinished(() => warn.mockRestore());
  const library = new Neo4jGraphQL({ typeDefs, ...options });
  await Promise.all([library.getSchema(), library.getSubgraphSchema()]);
  expect(warn.mock.calls.flat()).toEqual(warnings);
});

test("Federation's own messages do not call the subgraph unnamed", async () => {
  const library = new Neo4jGraphQL({ typeDefs: 'type Tree @key(fields: "ID") { id: ID! }' });
  await expect(library.getSubgraphSchema()).rejects.toThrow(/^typeDefs:1:\d+ +On type "Tree"/);
});

async function warningsFor(typeDefs, options = {}) {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => undefined);
  onTestFinished(() => warn.mockRestore());
  const features = { authorization: { key: "secret" }, ...options.features };
  await new Neo4jGraphQL({ typeDefs, ...options, features }).getSchema();
  return warn.mock.calls.flat();
}

const OWN = '{ where: { node: { owner: "$jwt.sub" } } }';
const READS = `@authorization(filter: [${OWN}])`;
const EVENTS = `@subscriptionsAuthorization(filter: [${OWN}])`;

test.each([
  [READS, "", "Diary, but not its events (CREATED, UPDATED, DELETED)"],
  [`@authentication ${READS}`, "", "Diary, but not its events (CREATED, UPDATED, DELETED)"],
  [`${READS} @subscriptionsAuthorization(filter: [{ events: [CREATED] }])`, "", "(UPDATED, DELETED)"],
  ["", `@authorization(validate: [${OWN}])`, "Diary.text, but not its events"],
  [`${READS} ${EVENTS}`, "", undefined],
  ["", `${READS} ${EVENTS}`, undefined],
  [`${READS} @subscription(events: [])`, "", undefined],
  [`${READS} @authentication(operations: [SUBSCRIBE], jwt: { sub: "auditor" })`, "", undefined],
  ["@authentication(operations: [READ])", "", undefined],
  ['@authorization(validate: [{ operations: [UPDATE], where: { node: { owner: "$jwt.sub" } } }])', "", undefined],
])("the events of a type with [%s] and a field with [%s] give the warning: %s", async (onType, onField, warning) => {
  const typeDefs = `type Diary ${onType} { owner: ID  text: String ${onField} }`;
  const warnings = await warningsFor(typeDefs, { features: { subscriptions: true } });
  expect(warnings).toEqual(warning ? [expect.stringContaining(warning)] : []);
});

test.each([{}, { api: 7, features: { subscriptions: true } }])(
  "a type with no events is quiet: %j",
  async (options) => {
    const typeDefs = 'type Diary @node @authorization(filter: [{ where: { jwt: { sub_IN: ["ada"] } } }]) { owner: ID }';
    expect(await warningsFor(typeDefs, options)).toEqual([]);
  },
);

test.each([
  [{ members: "@authentication" }, "READ, CREATE_RELATIONSHIP, DELETE_RELATIONSHIP."],
  [{ members: READS, teams: "@authentication(operations: [READ])" }, "CREATE_RELATIONSHIP, DELETE_RELATIONSHIP."],
  [{ members: READS, team: "@authentication", member: "@mutation(operations: [])" }, "READ."],
  [{ members: "@authentication", teams: "@authentication" }, undefined],
  [{ members: "@authentication", team: "@authentication" }, undefined],
  [{ members: READS, team: READS }, undefined],
  [{ members: "@authentication", teams: "@private" }, undefined],
  [{ members: "@authentication(operations: [CREATE_RELATIONSHIP])", member: "@mutation(operations: [])" }, undefined],
  [{ members: "@authentication", direction: "IN" }, undefined],
])("a relationship guarded as %j leaves its inverse open for: %s", async (guards, operations) => {
  const { team = "", members = "", member = "", teams = "", direction = "OUT" } = guards;
  const warnings = await warningsFor(`
    type Team ${team} { owner: ID  members: [Member!]! @relationship(type: "IN_TEAM", direction: IN) ${members} }
    type Member ${member} { name: String  teams: [Team!]! @relationship(type: "IN_TEAM", direction: ${direction}) ${teams} }`);
  const start = "Team.members is guarded, but Member.teams reaches the same IN_TEAM relationships with no guard for";
  expect(warnings).toEqual(operations ? [`${start} ${operations} Guard that field too.`] : []);
});

const LOSES = 'Person loses root fields to People, since both have the plural "people".';

test.each([
  ["type Person { id: ID } type People { id: ID }", LOSES],
  ["interface Person { id: ID } type People implements Person { id: ID }", LOSES],
  ["type Person @query(read: false) { id: ID } type People { id: ID }", LOSES],
  ['type Person @plural(value: "persons") { id: ID } type People { id: ID }', undefined],
  ["type Person @query(read: false) { id: ID } type People @mutation(operations: []) { id: ID }", undefined],
  ["union Person = People  type People @query(read: false) { id: ID }", undefined],
])("two types with one plural, as in %s, give the warning: %s", async (typeDefs, warning) => {
  expect(await warningsFor(typeDefs)).toEqual(warning ? [`${warning} Give one of them another with @plural.`] : []);
});

test.each([
  ["treeCreated", { features: { subscriptions: true } }, true],
  [
    "treeCreated",
    { features: { subscriptions: true }, resolvers: { Subscription: { treeCreated: { subscribe() {} } } } },
    false,
  ],
  ["treeCreated", {}, false],
  ["treeRelationshipCreated", { features: { subscriptions: true } }, false],
  ["treeFelled", { features: { subscriptions: true } }, false],
])("a declared subscription %s with %j is said to hide a generated one: %s", async (name, options, hides) => {
  expect(await warningsFor(`${TREE} type Subscription { ${name}: Tree }`, options)).toEqual(
    hides ? [expect.stringContaining(`Subscription.${name} hides the generated subscription`)] : [],
  );
});
