import { lexicographicSortSchema, printSchema } from "graphql";
import { expect, test } from "vitest";
import { Neo4jGraphQL } from "../../src/index.js";
import { faultsOf } from "../support/subgraphs.js";

const build = (typeDefs, options = {}) => new Neo4jGraphQL({ typeDefs, ...options }).getSchema();
const printed = async (...args) => printSchema(lexicographicSortSchema(await build(...args)));
const kite = (onType, onField = "") => `
  type Kite ${onType} { serial: ID! ${onField}  span: Int }
  type Flyer { name: String  kites: [Kite!]! @relationship(type: "FLIES", direction: OUT) }`;
const features = { subscriptions: true, populatedBy: { callbacks: { next: () => "k1" } } };

test.each([
  ["@exclude(operations: [READ])", "@query(read: false, aggregate: false)"],
  ["@exclude(operations: [CREATE, DELETE])", "@mutation(operations: [UPDATE])"],
  ["@exclude(operations: [SUBSCRIBE])", "@subscription(events: [])"],
  ["@exclude", "@query(read: false, aggregate: false) @mutation(operations: []) @subscription(events: [])"],
  [
    "@subscription(operations: [UPDATE, CREATE_RELATIONSHIP])",
    "@subscription(events: [UPDATED, RELATIONSHIP_CREATED])",
  ],
  [`@node(plural: "fleet")`, `@plural(value: "fleet")`],
])("%s on a type gives the schema of %s", async (older, present) => {
  expect(await printed(kite(older), { features })).toBe(await printed(kite(present), { features }));
});

test.each([
  ["@readonly", "@settable(onCreate: true, onUpdate: false)"],
  ["@writeonly", "@selectable(onRead: false, onAggregate: false)"],
  [`@callback(name: "next", operations: [CREATE])`, `@populatedBy(callback: "next", operations: [CREATE])`],
  ["@id(autogenerate: true)", "@id @unique"],
  ["@id(unique: false)", "@id"],
  ["@id(autogenerate: false)", "@unique"],
  ["@id(global: true)", "@id @unique @relayId"],
])("%s on a field gives the schema of %s", async (older, present) => {
  const expected = await printed(kite("", present), { features });
  expect(await printed(kite("", older), { features })).toBe(expected);
  expect(await printed(kite(""), { features })).not.toBe(expected);
});

test("config and plugins are read as features", async () => {
  const typeDefs = kite("", `@callback(name: "next")`);
  const older = {
    config: { enableRegex: true, callbacks: features.populatedBy.callbacks },
    plugins: { subscriptions: true },
  };
  const filters = { String: { MATCHES: true }, ID: { MATCHES: true } };
  expect(await printed(typeDefs, older)).toBe(await printed(typeDefs, { features: { ...features, filters } }));
});

test.each([
  ["interface Line", ["cursor", "metres", "node"]],
  ["interface Line @relationshipProperties", ["cursor", "metres", "node"]],
  ["type Line @relationshipProperties", ["cursor", "node", "properties"]],
])("with %s an edge has %j", async (line, fields) => {
  const schema = await build(
    `${line} { metres: Int }  type Kite { tows: [Kite!]! @relationship(type: "TOWS", direction: OUT, properties: "Line") }`,
  );
  expect(Object.keys(schema.getType("KiteTowsRelationship").getFields()).sort()).toEqual(fields);
  expect(Object.keys(schema.getQueryType().getFields())).toEqual(["kites", "kitesConnection", "kitesAggregate"]);
});

test("an implementation inherits from its interface all but what hides a field", async () => {
  const schema = await build(`
    interface Toy @exclude(operations: [DELETE]) {
      made: Int @readonly
      a: Int @selectable(onRead: false)  b: Int @settable(onCreate: false)  c: Int @filterable(byValue: false)  d: Int @private
    }
    type Kite implements Toy { made: Int  a: Int  b: Int  c: Int  d: Int }
    type Top implements Toy @exclude(operations: [CREATE]) { made: Int  a: Int  b: Int  c: Int  d: Int }`);
  const fields = (name) => Object.keys(schema.getType(name).getFields());
  expect(fields("Mutation").sort()).toEqual(["createKites", "deleteTops", "updateKites", "updateTops"]);
  expect(fields("KiteUpdateInput")).not.toContain("made");
  for (const type of ["Kite", "KiteCreateInput", "KiteWhere"])
    expect(fields(type)).toEqual(expect.arrayContaining([..."abcd"]));
});

test.each([
  [kite(`@auth(rules: [{ allow: { seriall: "$jwt.sub" } }])`), 'Kite has no field "seriall"'],
  [kite(`@auth(rules: [{ role: ["admin"] }])`), '"role"'],
  [kite(`@auth(rules: [{ operations: [CREATE], allow: { serial: "k1" } }])`), '"allow" is never asked for CREATE'],
  [kite("", `@auth(rules: [{ operations: [DELETE], roles: ["admin"] }])`), "It applies to no operation"],
  [kite(`@auth(rules: [{ roles: ["a"] }]) @authorization(filter: [{ where: { node: { span: 1 } } }])`), "Keep one"],
  [`${kite("")} type Query { a: Int @cypher(statement: "RETURN 1") @auth(rules: [{ where: { a: 1 } }]) }`, "no node"],
  [
    `type Kite { tail: Kite @relationship(type: "T", direction: OUT) @auth(rules: [{ roles: ["a"] }]) }`,
    "relationship",
  ],
])(
  "an @auth rule that could not be enforced fails the build, with the checks off too (%#)",
  async (typeDefs, fault) => {
    expect((await faultsOf(build(typeDefs, { validate: false }))).join()).toContain(fault);
  },
);

test("an @auth that the user defines is theirs, but not beside a plugin that would seem to enforce it", async () => {
  const typeDefs = `directive @auth(rules: [String]) on OBJECT ${kite('@auth(rules: ["mine"])')}`;
  expect((await build(typeDefs)).getDirective("auth")).toBeDefined();
  const plugins = { auth: { decode: () => undefined } };
  expect((await faultsOf(build(typeDefs, { plugins }))).join()).toContain("does not enforce an @auth that you define");
});
