import { EventEmitter } from "node:events";
import { isDeepStrictEqual } from "node:util";
import { findBreakingChanges, graphql } from "graphql";
import { Neo4jGraphQL as Five } from "neo4j-graphql-5";
import { expect, test } from "vitest";
import { Neo4jGraphQL } from "../../src/index.js";
import { driver, seed } from "../support/database.js";
import { follow } from "../support/subscriber.js";

const typeDefs = `
  enum Kind { GREEN BLACK }
  interface Vessel { label: String! }
  type Pot implements Vessel { label: String!, litres: Float }
  type Cup implements Vessel { label: String! }
  type Farm { name: String! }
  type Shop { city: String!, teas: [Tea!]! @relationship(type: "SELLS", direction: OUT, properties: "Sells") }
  union Source = Farm | Shop
  type Sells @relationshipProperties { price: Int }
  type Tea {
    name: String!
    kind: Kind
    stock: Int
    grams: BigInt
    tags: [String!]
    picked: DateTime
    day: Date
    steep: Duration
    home: Point
    cost: Int @selectable(onRead: false)
    recipe: String @authentication
    shops: [Shop!]! @relationship(type: "SELLS", direction: IN, properties: "Sells")
    sources: [Source!]! @relationship(type: "FROM", direction: OUT)
    vessels: [Vessel!]! @relationship(type: "IN", direction: OUT)
    blends: [Tea!]! @relationship(type: "BLENDS", direction: OUT)
    blendedIn: [Tea!]! @relationship(type: "BLENDS", direction: IN)
  }
  type Note @subscriptionsAuthorization(filter: [
    { where: { node: { author: "$jwt.sub" } } }
    { events: [DELETED], requireAuthentication: false, where: { node: { author: "all" } } }
  ]) { author: String! }
`;

const links = `{
  shops { price node { city } }
  sources { node { __typename ... on FarmEventPayload { name } ... on ShopEventPayload { city } } }
  vessels { node { label ... on PotEventPayload { litres } } }
  blends { node { name } }
  blendedIn { node { name } }
}`;
const linked = (where) => `teaRelationshipCreated(where: ${where}) { relationshipFieldName tea { name } }`;
const created = (where) => `teaCreated(where: ${where}) { createdTea { name } }`;

const SUBSCRIPTIONS = [
  ["teaCreated { event createdTea { name kind stock grams tags picked day steep home { latitude crs } } }"],
  ["teaUpdated { event previousState { stock } updatedTea { name stock } }"],
  ["teaUpdated(where: { stock: 3 }) { updatedTea { stock } }"],
  ["teaUpdated(where: { stock: 4 }) { updatedTea { stock } }"],
  ["teaDeleted { event deletedTea { name } }"],
  [`teaRelationshipCreated { event relationshipFieldName tea { name } createdRelationship ${links} }`],
  [`teaRelationshipDeleted { event relationshipFieldName tea { name } deletedRelationship ${links} }`],
  ["shopRelationshipDeleted { shop { city } deletedRelationship { teas { price node { name } } } }"],
  ...[
    '{ name_STARTS_WITH: "Sen" }',
    "{ kind_IN: [GREEN] }",
    "{ NOT: { stock: 3 } }",
    "{ stock_NOT: 3 }",
    '{ OR: [{ stock_GT: 2 }, { name: "Assam" }] }',
    '{ tags_INCLUDES: "grassy" }',
    "{ cost_LTE: 5 }",
  ].map((where) => [created(where)]),
  ...[
    "{ createdRelationship: {} }",
    "{ createdRelationship: { shops: {} } }",
    "{ createdRelationship: { shops: { edge: { price_GT: 5 } } } }",
    '{ createdRelationship: { shops: { node: { city: "Uji" } }, vessels: { node: { label: "kyusu" } } } }',
    "{ createdRelationship: { sources: { Farm: {} } } }",
    "{ createdRelationship: { sources: {} } }",
    '{ tea: { name: "Assam" } }',
    '{ OR: [{ tea: { name: "Assam" } }, { createdRelationship: { vessels: {} } }] }',
  ].map((where) => [linked(where)]),
  ...[undefined, { sub: "ann" }].flatMap((jwt) => [
    ["noteCreated { createdNote { author } }", jwt],
    ["noteDeleted { deletedNote { author } }", jwt],
    ["teaCreated { createdTea { name recipe } }", jwt],
  ]),
];

const WRITES = [
  `createTeas(input: [
    { name: "Sencha", kind: GREEN, stock: 3, grams: "500", tags: ["grassy"], cost: 5
      picked: "2024-04-01T05:00:00Z", day: "2024-04-01", steep: "PT90S", home: { longitude: 135, latitude: 35 }
      shops: { create: [{ node: { city: "Uji" }, edge: { price: 7 } }, { node: { city: "Nara" }, edge: { price: 4 } }] }
      sources: { Farm: { create: { node: { name: "Hill" } } }, Shop: { create: { node: { city: "Kobe" } } } }
      vessels: { create: { node: { Pot: { label: "kyusu", litres: 0.3 } } } } }
    { name: "Assam", kind: BLACK, blends: { create: { node: { name: "Ceylon" } } } }
  ]) { __typename }`,
  'updateTeas(where: { name: "Sencha" }, update: { stock_INCREMENT: 1 }) { __typename }',
  'updateTeas(where: { name: "Assam" }, update: { kind: BLACK }) { __typename }',
  `updateTeas(where: { name: "Assam" }, update: {
    shops: { connect: { where: { node: { city: "Uji" } }, edge: { price: 9 } } } }) { __typename }`,
  'updateTeas(where: { name: "Assam" }, update: { shops: { disconnect: { where: { node: { city: "Uji" } } } } }) { __typename }',
  'createNotes(input: [{ author: "ann" }, { author: "bo" }, { author: "all" }]) { __typename }',
  "deleteNotes { nodesDeleted }",
  "deleteTeas { nodesDeleted }",
];

const ordered = (value) =>
  JSON.stringify(value, (_key, item) =>
    item?.constructor === Object ? Object.fromEntries(Object.entries(item).sort()) : item,
  );
const sorted = (items) => items.toSorted((a, b) => ordered(a).localeCompare(ordered(b)));

async function observe(Library) {
  await seed();
  const published = [];
  const events = new EventEmitter().setMaxListeners(0);
  const publish = (event) => {
    const { id, id_from, id_to, timestamp, ...rest } = event;
    published.push({ ...rest, types: [id, id_from, id_to, timestamp].map((value) => typeof value) });
    events.emit(event.event, event);
  };
  const features = { subscriptions: { events, publish, close() {} }, authorization: { key: "secret" } };
  const schema = await new Library({ typeDefs, driver, features }).getSchema();
  const subscribers = [];
  for (const [field, jwt] of SUBSCRIPTIONS)
    subscribers.push(await follow(schema, `subscription { ${field} }`, { jwt }));
  const engine = [];
  for (const write of WRITES) {
    const { errors } = await graphql({ schema, source: `mutation { ${write} }`, contextValue: {} });
    expect(errors).toBeUndefined();
    engine.push(sorted(published.splice(0)));
  }
  const received = {};
  for (const [index, subscriber] of subscribers.entries())
    received[JSON.stringify(SUBSCRIPTIONS[index])] = sorted(await subscriber.take());
  return { schema, engine, received };
}

/** 5.12 tells an engine of an update that changed nothing, and we do not. */
const isChange = ({ event, properties }) => event !== "update" || !isDeepStrictEqual(properties.old, properties.new);

test("engines and subscribers get the events that 5.12 gives them, from a schema that breaks nothing", async () => {
  const theirs = await observe(Five);
  const ours = await observe(Neo4jGraphQL);
  expect(Object.values(theirs.received).flat().length).toBeGreaterThan(50);
  expect.soft(findBreakingChanges(theirs.schema, ours.schema)).toEqual([]);
  expect.soft(ours.engine).toEqual(theirs.engine.map((events) => events.filter(isChange)));
  expect(ours.received).toEqual(theirs.received);
});
