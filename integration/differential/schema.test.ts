import { EventEmitter } from "node:events";
import { findBreakingChanges } from "graphql";
import { describe, expect, test } from "vitest";
import { Neo4jGraphQL } from "../../src/index.js";
import { typeDefs as harbour } from "./reads/world.js";
import { RIVALS } from "./rivals.js";

const SCALARS =
  "ID String Int Float Boolean BigInt DateTime Date Time LocalTime LocalDateTime Duration Point CartesianPoint".split(
    " ",
  );
const everyScalar = SCALARS.map((type) => `one${type}: ${type}  must${type}: ${type}!  many${type}: [${type}!]`).join(
  "\n",
);

/** Written for version 7 where the versions agree. What it has dropped stands between `«` and `»`. */
const DEFINITIONS = {
  "every scalar, on a node and on a relationship": `
    scalar Money  enum Grade { LOW HIGH }
    type Lot @node { ${everyScalar}  price: Money  grade: Grade!  bids: [Bid!]! @relationship(type: "ON", direction: IN, properties: "Terms") }
    type Bid @node { code: ID! @id «@unique»  lot: Lot«!» @relationship(type: "ON", direction: OUT, properties: "Terms") }
    type Terms @relationshipProperties { ${everyScalar} }`,
  "what hides or generates a field": `
    type Jar @node @limit(default: 5, max: 9) {
      id: ID! @id  made: DateTime! @timestamp(operations: [CREATE])  touched: DateTime @timestamp(operations: [UPDATE])
      slug: String! @populatedBy(callback: "slug", operations: [CREATE])  size: Int! @default(value: 3)  label: String @alias(property: "l")
      a: Int @selectable(onRead: false, onAggregate: true)  b: Int @filterable(byValue: false, byAggregate: true)
      c: Int @sortable(byValue: false)  d: Int @settable(onCreate: false)  e: String @deprecated(reason: "Old")  «f: Int @private»
      lids: [Lid!]! @relationship(type: "HAS", direction: OUT, aggregate: false, nestedOperations: [CONNECT, DISCONNECT])
      spares: [Lid!]! @relationship(type: "SPARE", direction: OUT, nestedOperations: []) @filterable(byValue: false)
    }
    type Lid @node @query(read: false, aggregate: true) @mutation(operations: [CREATE]) @plural(value: "covers") { kind: String «@unique» }`,
  "interfaces, unions and declared relationships": `
    interface Work { title: String!  makers: [Maker!]! @declareRelationship  prize: Prize @declareRelationship }
    interface Maker { name: String  works: [Work!]! @declareRelationship }
    union Prize = Medal | Cup
    type Book implements Work @node {
      title: String!  makers: [Maker!]! @relationship(type: "WROTE", direction: IN, properties: "Credit")
      prize: Prize @relationship(type: "WON", direction: OUT)
    }
    type Film implements Work @node {
      title: String!  makers: [Maker!]! @relationship(type: "SHOT", direction: IN, properties: "Role")
      prize: Prize @relationship(type: "WON", direction: OUT)
    }
    type Person implements Maker @node { name: String  works: [Work!]! @relationship(type: "MADE", direction: OUT)  won: [Prize!]! @relationship(type: "WON", direction: OUT, properties: "Role") }
    type Medal @node { metal: String «@unique» }  type Cup @node { litres: Float }
    type Credit @relationshipProperties { share: Float! }  type Role @relationshipProperties { part: String }`,
  "searches, global ids and statements": `
    type Note @node
      @fulltext(indexes: [{ indexName: "NoteText", fields: ["text"], queryName: "searchNotes" }«, { indexName: "other", fields: ["text"] }»])
      @vector(indexes: [{ indexName: "v", embeddingProperty: "e", queryName: "near" }, { indexName: "w", embeddingProperty: "e", queryName: "like", provider: OPEN_AI }]) {
      key: String! @relayId  text: String
      words: Int @cypher(statement: "RETURN 1 AS n", columnName: "n")
      next(by: Int = 1): Note @cypher(statement: "RETURN this AS n", columnName: "n")
      links: [Note!]! @cypher(statement: "RETURN this AS n", columnName: "n")
    }
    input Page { size: Int! = 10 }
    type Query { latest(page: Page, where: NoteWhere): [Note!]! @cypher(statement: "MATCH (n:Note) RETURN n", columnName: "n") }
    type Mutation { wipe: Int @cypher(statement: "RETURN 1 AS n", columnName: "n") }`,
  "unusual names": `
    type _old_thing @node { n: Int }  type Sheep @node { n: Int }  type URL @node { n: Int }
    type lowPerson @node @plural(value: "Many_folk") { n: Int  _x_y: [_old_thing!]! @relationship(type: "R", direction: IN) }`,
};

const featuresOf = (api) => ({
  populatedBy: { callbacks: { slug: () => "x" } },
  vector: { OpenAI: { token: "none" } },
  filters: { String: { GT: true, MATCHES: true, CASE_INSENSITIVE: api === 7 }, ID: { MATCHES: true } },
});
const DEPRECATED = {
  5: [
    "bookmark",
    "negationFilters",
    "arrayFilters",
    "stringAggregation",
    "aggregationFilters",
    "nestedUpdateOperationsFields",
  ],
  6: [
    "implicitEqualFilters",
    "implicitSet",
    "deprecatedOptionsArgument",
    "directedArgument",
    "connectOrCreate",
    "idAggregations",
    "typename_IN",
    "deprecatedAggregateOperations",
    "nonNestedUpdateWhere",
    "overwriteArgument",
  ],
  7: [
    "mutationOperations",
    "aggregationFilters",
    "aggregationFiltersOutsideConnection",
    "relationshipFilters",
    "attributeFilters",
  ],
};

describe.for(RIVALS)("the schema holds all of version %i's", ([api, Rival]) => {
  const spelt = (text) => text.replace(/«(.*?)»/g, api === 7 ? "" : "$1");
  const cases = [
    ...Object.entries(DEFINITIONS).map(([name, text]) => [name, spelt(text)]),
    ["the harbour", harbour(api)],
  ];
  const both = (options) =>
    Promise.all([new Rival(options).getSchema(), new Neo4jGraphQL({ ...options, api }).getSchema()]);
  const deprecated = (schema) =>
    Object.values(schema.getTypeMap()).flatMap((type) =>
      Object.values(type.getFields?.() ?? {})
        .filter((field) => field.deprecationReason)
        .map((field) => `${type}.${field.name}`),
    );

  test.for(cases)("%s", async ([, typeDefs]) => {
    expect(findBreakingChanges(...(await both({ typeDefs, features: featuresOf(api) })))).toEqual([]);
  });

  test("with subscriptions", async () => {
    const typeDefs = `
      extend schema @subscription
      enum Grade { LOW HIGH }  interface Item { oneID: ID }
      type Lot implements Item @node { ${everyScalar}  grade: Grade  bids: [Bid!]! @relationship(type: "ON", direction: IN) }
      type Bid @node @subscriptionsAuthorization(filter: [{ where: { node: { ${api === 5 ? "by" : "by_EQ"}: "$jwt.sub" } } }]) { by: ID }`;
    const subscriptions = { events: new EventEmitter(), publish() {}, close() {} };
    const [theirs, ours] = await both({ typeDefs, features: { subscriptions, authorization: { key: "secret" } } });
    expect(theirs.getSubscriptionType().getFields()).toHaveProperty("lotCreated");
    expect(findBreakingChanges(theirs, ours)).toEqual([]);
  });

  test.for(DEPRECATED[api])("without %s alone", async (name) => {
    const typeDefs = spelt(`
      interface Boat { name: String }
      type Tug implements Boat @node { id: ID «@unique»  name: String  tows: [Tug!]! @relationship(type: "TOWS", direction: OUT) }`);
    expect(
      findBreakingChanges(...(await both({ typeDefs, features: { excludeDeprecatedFields: { [name]: true } } }))),
    ).toEqual([]);
  });

  test("without its deprecated fields, and then with none of our own", async () => {
    const excludeDeprecatedFields = Object.fromEntries(DEPRECATED[api].map((name) => [name, true]));
    const [theirs, ours] = await both({
      typeDefs: harbour(api),
      features: { excludeDeprecatedFields, limitRequired: api === 7 },
    });
    // 6.6 overlooks `implicitSet` on a relationship's properties, and on a type that it first meets as a target.
    const isOverlooked = ({ description }) => api === 6 && /^(Port|Post)UpdateInput\.[a-z]+ was/.test(description);
    expect(findBreakingChanges(theirs, ours).filter((change) => !isOverlooked(change))).toEqual([]);
    expect(deprecated(theirs)).toEqual(expect.arrayContaining(deprecated(ours)));
  });
});

test("under version 6, a switch takes away just what it takes from 6.6, and the same fields are deprecated", async () => {
  const [, Six] = RIVALS[1];
  const typeDefs = `
    interface Boat { name: String }
    type Tug implements Boat @node { id: ID @unique  name: String  tows: [Tug!]! @relationship(type: "TOWS", direction: OUT) }`;
  const parts = (schema) =>
    Object.values(schema.getTypeMap()).flatMap((type) =>
      Object.values(type.getFields?.() ?? {}).flatMap((field) =>
        [field, ...(field.args ?? [])].map((part) => ({ name: `${type}.${field.name}.${part.name}`, part })),
      ),
    );
  const namesIn = async (Library, excludeDeprecatedFields, keep = (_part) => true) =>
    parts(await new Library({ typeDefs, api: 6, features: { excludeDeprecatedFields } }).getSchema())
      .filter(({ part }) => keep(part))
      .map(({ name }) => name);
  const all = await namesIn(Six, {});
  const shared = (names) =>
    names.filter((name) => all.includes(name) && !/UniqueWhere|UpdateFieldInput.connectOr/.test(name)).sort();
  for (const name of DEPRECATED[6])
    expect(shared(await namesIn(Neo4jGraphQL, { [name]: true })), name).toEqual(
      shared(await namesIn(Six, { [name]: true })),
    );
  const isDeprecated = (part) => Boolean(part.deprecationReason);
  expect(shared(await namesIn(Neo4jGraphQL, {}, isDeprecated))).toEqual(shared(await namesIn(Six, {}, isDeprecated)));
});
