import { GraphQLError, GraphQLScalarType, Source, graphql, parse, printType } from "graphql";
import { describe, expect, test } from "vitest";
import { Neo4jGraphQL, directives, objects, scalars } from "../../src/index.js";

const schemaOf = (typeDefs, options) => new Neo4jGraphQL({ typeDefs, ...options }).getSchema();
const failure = (typeDefs, options) =>
  schemaOf(typeDefs, options).then(
    () => expect.unreachable(),
    (error) => error,
  );

describe("mistakes", () => {
  test("are reported all at once, in order, each with its position and the likely fix", async () => {
    const text = `type Order {
  id: Strng
  lines: [Line!]! @relationshp(type: "HAS", direction: OUT)
  total: Int @default(valu: 1)
}
type Line { price: Int }`;
    expect((await failure(new Source(text, "schema.graphql"))).message.split("\n")).toEqual([
      'schema.graphql:2:7  Unknown type "Strng". Did you mean "String"?',
      'schema.graphql:3:19  Unknown directive "@relationshp". Did you mean "relationship"?',
      'schema.graphql:4:14  @default needs the argument "value" of type ScalarOrEnum!.',
      'schema.graphql:4:23  Unknown argument "valu" on directive "@default". Did you mean "value"?',
    ]);
  });

  test("come as an Error that is also the array which users of 5.12 loop over", async () => {
    const error = await failure("type A { x: Nope  y: Nada }");
    expect([error instanceof Error, Array.isArray(error)]).toEqual([true, true]);
    expect(error.map((each) => each instanceof GraphQLError)).toEqual([true, true]);
  });

  const link = '@relationship(type: "R", direction: OUT)';
  test.for([
    ["type A { x: Int", "Syntax Error: Expected Name, found <EOF>."],
    [
      "type A { x: Int  __y: Int @selectable(onRead: false, onAggregate: false) }",
      'Name "__y" must not begin with "__"',
    ],
    ["type A { x: Int } extend type A { x: ID }", '"x" is declared twice, as Int and as ID.'],
    [
      `type A { x: Int ${link} }`,
      "@relationship on A.x must lead to a node type, interface or union, and Int is none.",
    ],
    [`type A { x: [A] ${link} }`, "please change type to [A!]!"],
    [
      'type A { x: A @relationship(type: "R", direction: OUT, properties: "P") } type P { n: Int }',
      "Properties type P must use directive `@relationshipProperties`.",
    ],
    ['type A { x: A @relationship(type: "R", direction: "OUT") }', "Write enum values without quotes"],
    [`type A { x: A ${link}  y: A ${link} }`, "A.y repeats A.x."],
    [
      "interface I { x: A @declareRelationship } type A implements I { x: A }",
      "A.x needs a @relationship, since I declares one.",
    ],
    [`type A { x: A ${link} @unique }`, "Directive @relationship cannot be used in combination with @unique"],
    ['type A { x: Int @cypher(statement: "RETURN 1 AS a, 2 AS b") }', "@cypher on A.x needs a columnName"],
    ['type A { x: Int @default(value: "1") }', "@default.value on Int fields must be of type Int"],
    ["type Point { x: Int }", 'Type "Point" already exists in the schema.'],
    ["type A { x: Int @id }", "@id needs a field of type ID, and A.x is none."],
    ["type A { x: String @timestamp }", "@timestamp needs a field that holds one date or time"],
    [
      'type A { x: String @populatedBy(callback: "slug") }',
      'names "slug", which is no function in features.populatedBy.callbacks.',
    ],
    ["type A { id: ID! @relayId }", "@relayId gives A a field named id, and it has one already."],
    ["type A @limit(default: 5, max: 2) { x: Int }", "The default of @limit on A is greater than its max."],
    ['type A @fulltext(indexes: [{ indexName: "i", fields: ["nam"] }]) { name: String }', 'Did you mean "name"?'],
    ["type A @mutation(operations: [UPSERT]) { x: Int }", "UPSERT on A needs a @unique field or a @key"],
    ["type A { x: Int } type Query { a(where: BWhere): Int }", 'Unknown type "BWhere". Did you mean "AWhere"?'],
    [
      "interface I { x: Int } type A implements I { y: Int }",
      "Interface field I.x expected but A does not provide it.",
    ],
  ])("%s", async ([typeDefs, message]) => {
    expect((await failure(typeDefs)).message).toContain(message);
  });

  test("under version 7, a relationship to a type without @node is refused", async () => {
    expect((await failure(`type A @node { b: B ${link} } type B { x: Int }`, { api: 7 })).message).toContain(
      "so B needs @node",
    );
  });

  test("a misspelt resolver is refused", async () => {
    const error = await failure("type A { name: String }", { resolvers: { A: { nme: () => 1 } } });
    expect(error.message).toContain('A.nme defined in resolvers, but not in schema. Did you mean "name"?');
  });
});

test("typeDefs may be text, documents, functions and lists of those, and a type may be spread over them", async () => {
  const schema = await schemaOf([
    "type A { x: Int }",
    () => [parse("extend type A { y: Int }")],
    "type A { z: Int }",
    "# nothing",
  ]);
  expect(Object.keys(schema.getType("A").getFields())).toEqual(["x", "y", "z"]);
});

test("descriptions, deprecations and the user's own directives carry over, and the kit's do not", async () => {
  const schema = await schemaOf(`
    directive @unit(name: String) on FIELD_DEFINITION
    "A cargo" type Load { "In tons" mass: Int @unit(name: "t") @alias(property: "m") @deprecated(reason: "Weigh it") }`);
  expect(printType(schema.getType("Load"))).toBe(
    '"""A cargo"""\ntype Load {\n  """In tons"""\n  mass: Int @deprecated(reason: "Weigh it")\n}',
  );
  expect(
    schema
      .getType("Load")
      .getFields()
      .mass.astNode.directives.map(({ name }) => name.value),
  ).toEqual(["unit", "deprecated"]);
  expect(schema.getType("LoadWhere").getFields().mass_GT.deprecationReason).toBe("Weigh it");
});

test("resolvers may come as a list, with scalars, enum values and objects that hold `resolve`", async () => {
  const Loud = new GraphQLScalarType({ name: "Loud", serialize: (value) => value.toUpperCase() });
  const resolvers = [
    { Loud, Tone: { LOW: 1 } },
    { Query: { shout: { resolve: () => "hey" } } },
    { Query: { tone: () => 1 } },
  ];
  const schema = await schemaOf("scalar Loud  enum Tone { LOW }  type Query { shout: Loud  tone: Tone }", {
    resolvers,
  });
  expect(await graphql({ schema, source: "{ shout tone }" })).toEqual({ data: { shout: "HEY", tone: "LOW" } });
});

test("an interface inherits a relationship that its own interface declares", async () => {
  const schema = await schemaOf(`interface I { a: A @declareRelationship }  interface J implements I { a: A }
    type A implements I & J { a: A @relationship(type: "R", direction: OUT) }`);
  expect(schema.getType("J").getFields()).toHaveProperty("aConnection");
});

test("@external on an extension leaves the fields of the type's other declarations stored", async () => {
  const schema = await schemaOf(
    'type A @key(fields: "id") { id: ID!  own: Int }  extend type A @external { theirs: Int }',
  );
  expect(Object.keys(schema.getType("ACreateInput").getFields())).toEqual(["id", "own"]);
});

test("a type of the user's keeps a name that a generated one would have", async () => {
  const schema = await schemaOf(
    "type A { x: Int }  input ACreateInput { y: Int }  type Mutation { add(a: ACreateInput): Int }",
  );
  const { add, createAs } = schema.getMutationType().getFields();
  expect([String(add.args[0].type), String(createAs.args[0].type)]).toEqual([
    "ACreateInput",
    "[GeneratedACreateInput!]!",
  ]);
});

test("as in 5.12, hiding a field that an interface has does not fail the build", async () => {
  const schema = await schemaOf(
    "interface I { x: Int  y: Int }  type A implements I { x: Int @selectable(onRead: false)  y: Int }",
  );
  expect(await graphql({ schema, source: "{ __typename }" })).toEqual({ data: { __typename: "Query" } });
});

test("complexity estimators multiply a selection by its limit", async () => {
  const schema = await schemaOf("type Tea @node { x: Int }", { api: 7, features: { complexityEstimators: true } });
  const { teas, teasConnection } = schema.getQueryType().getFields();
  expect(teas.extensions.complexity({ args: { limit: 3 }, childComplexity: 10 })).toBe(31);
  expect(teasConnection.extensions.complexity({ args: {}, childComplexity: 10 })).toBe(11);
});

test("the built-in definitions are exported under 5.12's names", () => {
  expect([directives.relationshipDirective.name, objects.Point.name, scalars.GraphQLBigInt.name]).toEqual([
    "relationship",
    "Point",
    "BigInt",
  ]);
});

test("a reserved name is refused at its field, also where only inputs would have it", async () => {
  const typeDefs = "type Kiln {\n  name: String\n  __heat: Int @selectable(onRead: false)\n}";
  await expect(new Neo4jGraphQL({ typeDefs }).getSchema()).rejects.toThrow(/^typeDefs:3:3 +Name "__heat" must not/);
});

test("no two input fields share their extensions, which tools change in place", async () => {
  const holds = (type) => `[Pot!]! @relationship(type: "${type}", direction: OUT)`;
  const typeDefs = `type Pot { grams: Int }  type Kiln { firing: ${holds("FIRES")}  cooling: ${holds("COOLS")} }`;
  const schema = await new Neo4jGraphQL({ typeDefs }).getSchema();
  const inputs = Object.values(schema.getTypeMap()).filter(({ name }) => name.endsWith("AggregationWhereInput"));
  const extensions = inputs.flatMap((input) => Object.values(input.getFields()).map((field) => field.extensions));
  expect(inputs).toHaveLength(2);
  expect(new Set(extensions).size).toBe(extensions.length);
});
