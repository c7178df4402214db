import { EventEmitter } from "node:events";
import { composeServices } from "@apollo/composition";
import { findBreakingChanges, graphql, parse, printType } from "graphql";
import { Neo4jGraphQL as Five } from "neo4j-graphql-5";
import { Neo4jGraphQL as Seven } from "neo4j-graphql-7";
import { describe, expect, test } from "vitest";
import { Neo4jGraphQL } from "../../src/index.js";

const features = { subscriptions: true };
const schemaOf = (typeDefs, options = {}) => new Neo4jGraphQL({ typeDefs, features, ...options }).getSchema();
const fieldsOf = (schema, name) => Object.keys(schema.getType(name)?.getFields() ?? {});
const eventTypes = (schema) =>
  Object.keys(schema.getTypeMap()).filter((name) => /Subscription|Event|Connected/.test(name));
const inEvents = ({ description }) => /Subscription|Event|Connected/.test(description);

const typeDefs = (schemaDirective, actorEvents) => `
  enum Kind { A B }
  interface Work { title: String!, actors: [Actor!]! @declareRelationship }
  type Film implements Work @node {
    code: ID! @id @relayId
    title: String!
    tags: [String!]
    kind: Kind
    home: Point
    hidden: String @selectable(onRead: false)
    unfiltered: Int @filterable(byValue: false)
    score: Int @cypher(statement: "RETURN 1 AS x", columnName: "x")
    label: String @customResolver
    actors: [Actor!]! @relationship(type: "IN", direction: IN, properties: "Role")
    makers: [Maker!]! @relationship(type: "MADE", direction: IN)
    sequels: [Work!]! @relationship(type: "NEXT", direction: OUT, properties: "Role")
    shelves: [Shelf!]! @relationship(type: "ON", direction: OUT, properties: "Role")
  }
  type Show implements Work @node { title: String!, actors: [Actor!]! @relationship(type: "IN", direction: IN, properties: "Role") }
  type Actor @node @subscription(events: ${actorEvents}) { name: String, films: [Film!]! @relationship(type: "IN", direction: OUT, properties: "Role") }
  type Shelf @node { films: [Film!]! @relationship(type: "ON", direction: IN, properties: "Role") }
  type URL_item @node { text: String }
  union Maker = Actor | Show
  type Role @relationshipProperties { part: String }
  ${schemaDirective}
`;
const resolvers = { Film: { label: () => "" } };

test.each([
  [5, Five, typeDefs("", "[CREATED, RELATIONSHIP_DELETED]")],
  [7, Seven, typeDefs("extend schema @subscription", "[CREATED]")],
  [7, Seven, typeDefs("", "[CREATED, DELETED]")],
])("the types hold all of version %i's", async (api, Rival, typeDefs) => {
  const engine = { events: new EventEmitter(), publish() {} };
  const theirs = await new Rival({ typeDefs, resolvers, features: { subscriptions: engine } }).getSchema();
  const ours = await schemaOf(typeDefs, { api, resolvers });
  expect(findBreakingChanges(theirs, ours).filter(inEvents)).toEqual([]);
  expect(fieldsOf(ours, "Subscription")).toEqual(fieldsOf(theirs, "Subscription"));
  for (const name of eventTypes(theirs).filter((name) => name.endsWith("EventPayload") && name !== "MakerEventPayload"))
    expect(fieldsOf(ours, name).sort()).toEqual(fieldsOf(theirs, name).sort());
});

test("there are none without the feature", async () => {
  expect(eventTypes(await schemaOf("type Tea { name: String }", { features: {} }))).toEqual([]);
});

test("computed and private fields are in no payload or filter", async () => {
  const schema = await schemaOf(`type Tea {
    on: Boolean
    cost: Int @private
    label: String @computed(from: ["label"]) @settable(onCreate: true, onUpdate: true)
    twins: [Tea!]! @relationship(type: "TWIN", direction: OUT) @private
  }`);
  expect(fieldsOf(schema, "TeaEventPayload")).toEqual(["on"]);
  expect(fieldsOf(schema, "TeaSubscriptionWhere")).toEqual(["on", "on_NOT", "OR", "AND", "NOT"]);
  expect(fieldsOf(schema, "Subscription")).toEqual(["teaCreated", "teaUpdated", "teaDeleted"]);
});

test("the user's own fields stand beside the generated ones, and may name their types", async () => {
  const schema = await schemaOf(`type Tea @subscription(events: [CREATED]) { name: String }
    type Subscription { favourite(where: TeaSubscriptionWhere): TeaEventPayload }`);
  expect(fieldsOf(schema, "Subscription")).toEqual(["teaCreated", "favourite"]);
});

test("a type with no events of its own still has a payload behind an interface", async () => {
  const schema = await schemaOf(`interface Vessel { label: String }
    type Pot implements Vessel @subscription(events: []) { label: String }
    type Tea { vessels: [Vessel!]! @relationship(type: "IN", direction: OUT) }`);
  expect(printType(schema.getType("PotEventPayload"))).toContain("implements VesselEventPayload");
});

test.each([
  ['type Tea @subscriptionsAuthorization(filter: [{ where: { node: { nme: "a" } } }]) { name: String }', '"nme"'],
  ["type Tea @subscriptionsAuthorization(filter: [{ where: { nod: {} } }]) { name: String }", 'no field "nod"'],
  ["type Tea { name: String } type Query { a: Int @subscriptionsAuthorization(filter: []) }", "Query is none"],
])("a rule that would guard nothing fails the build: %s", async (typeDefs, message) => {
  await expect(schemaOf(typeDefs, { validate: false })).rejects.toThrow(message);
});

describe("in subgraphs", async () => {
  const link = `extend schema @link(url: "https://specs.apollo.dev/federation/v2.7",
    import: ["@key", "@shareable", "@inaccessible", "@tag", "@authenticated", "@requiresScopes", "@external"])`;
  const subgraph = async (name, typeDefs) => {
    const schema = await new Neo4jGraphQL({ typeDefs: [link, typeDefs], features }).getSubgraphSchema({ name });
    const { sdl } = (await graphql({ schema, source: "{ _service { sdl } }" })).data._service;
    return { name, url: `http://${name}`, typeDefs: parse(sdl), schema, sdl };
  };
  const teas = await subgraph(
    "teas",
    `
    type Tea @key(fields: "id") @tag(name: "shop") {
      id: ID!
      cost: Int @inaccessible
      recipe: String @requiresScopes(scopes: [["recipes"]])
      home: Point
      farms: [Farm!]! @relationship(type: "FROM", direction: OUT)
      audits: [Audit!]! @relationship(type: "AUDITED", direction: OUT)
      drafts: [Draft!]! @relationship(type: "DRAFT", direction: OUT) @inaccessible
    }
    type Farm @shareable { name: String }
    type Audit @authenticated { note: String }
    type Draft @inaccessible { text: String }`,
  );
  const reviews = await subgraph(
    "reviews",
    `
    extend type Tea @key(fields: "id") { id: ID!, reviews: [Review!]! @relationship(type: "OF", direction: IN) }
    type Farm @shareable @subscription(events: []) { name: String }
    type Review { stars: Int, at: Point, tea: Tea @relationship(type: "OF", direction: OUT) }`,
  );

  test("they compose, and what is inaccessible stays so", () => {
    const { errors, schema } = composeServices([teas, reviews]);
    expect(errors).toBeUndefined();
    const api = schema.toAPISchema().toGraphQLJSSchema();
    expect(fieldsOf(api, "TeaEventPayload")).toEqual(["id", "recipe", "home"]);
    expect(fieldsOf(api, "TeaConnectedRelationships")).toEqual(["farms"]);
    expect(fieldsOf(api, "TeaRelationshipsSubscriptionWhere")).toEqual(["farms"]);
    expect(fieldsOf(api, "TeaSubscriptionWhere").filter((name) => /cost|recipe/.test(name))).toEqual([]);
    expect(eventTypes(api).filter((name) => name.includes("Draft"))).toEqual([]);
  });

  test("tags and guards pass", () => {
    expect(teas.sdl).toMatch(/teaCreated\(.*\): TeaCreatedEvent! @tag\(name: "shop"\)/);
    expect(teas.sdl).toMatch(/auditCreated\(.*\): AuditCreatedEvent! @authenticated/);
    expect(teas.sdl).toMatch(/type TeaEventPayload @tag\(name: "shop"\) {[^}]*recipe: String @requiresScopes/);
  });

  test("another subgraph's entity has no subscriptions, and a prefixed payload", () => {
    expect(fieldsOf(reviews.schema, "Subscription").filter((name) => !name.startsWith("review"))).toEqual([]);
    expect(fieldsOf(reviews.schema, "ReviewsTeaEventPayload")).toEqual(["id"]);
  });
});
