import { build } from "../support/api.js";
import { onBothExecutors } from "../support/both-executors.js";
import { cypher, driver, seed } from "../support/database.js";

export const OWN = `where: { node: { owner_IN: "$jwt.owners" } }`;
export const ADA = { jwt: { sub: "ada", owners: ["ada"] } };
export const CURATOR = { jwt: { sub: "cy", owners: ["ada", "ben"] } };

const holds = `@relationship(type: "HOLDS", direction: OUT)`;
const murals = async () => (await driver.executeQuery("MATCH (m:Mural) RETURN m")).records.map((row) => row.get("m"));

/** A subgraph in which every kind of path leads to `Mural`, with a rule on that type, on its price or on the schema. */
export function studio({ onType = "", onPrice = "", onSchema = "" } = {}) {
  const typeDefs = `
    ${onSchema && `extend schema ${onSchema}`}
    type Claims @jwt { owners: [String!] }
    interface Work { name: String  price: Int }
    union Piece = Mural | Easel
    type Easel implements Work { name: String  price: Int }
    type Mural implements Work ${onType}
      @key(fields: "code")
      @mutation(operations: [CREATE, UPDATE, DELETE, UPSERT])
      @fulltext(indexes: [{ indexName: "names", queryName: "named", fields: ["name"] }])
      @vector(indexes: [{ indexName: "looks", queryName: "like", embeddingProperty: "look" }]) {
      code: String! @unique @relayId
      name: String
      owner: String
      price: Int ${onPrice}
      label: String @customResolver(requires: "price")
      rooms: [Room!]! @relationship(type: "HOLDS", direction: IN)
    }
    type Room @key(fields: "name") {
      name: String!
      murals: [Mural!]! ${holds}
      works: [Work!]! ${holds}
      pieces: [Piece!]! ${holds}
      centrepiece: Mural @relationship(type: "CENTRES", direction: OUT)
      found: [Mural!]! @cypher(statement: "MATCH (this)-[:HOLDS]->(m:Mural) RETURN m")
      foundWorks: [Work!]! @cypher(statement: "MATCH (this)-[:HOLDS]->(m) RETURN m")
      worth: Int @customResolver(requires: "murals { price }")
      relayed: [Mural!]! @customResolver(requires: "murals { name }")
    }
    type Query {
      everyMural: [Mural!]! @cypher(statement: "MATCH (m:Mural) RETURN m")
      fetched: [Mural!]!
    }
    type Mutation { dust: [Mural!]! @cypher(statement: "MATCH (r:Room) SET r.dusted = true WITH r MATCH (r)-[:HOLDS]->(m:Mural) RETURN m") }`;
  const resolvers = {
    Mural: { label: ({ price }) => `${price} coins` },
    Room: { worth: ({ murals }) => murals.reduce((sum, { price }) => sum + price, 0), relayed: ({ murals }) => murals },
    Query: { fetched: murals },
  };
  return build(typeDefs, { resolvers, subgraph: true, run: onBothExecutors });
}

/** The paths that only version 7's API and the optional features have. The rules are given in version 5's spelling. */
export function studioOfSeven({ onType = "", onPrice = "", onSchema = "" } = {}) {
  const typeDefs = `
    ${onSchema && `extend schema ${onSchema}`}
    type Claims @jwt { owners: [String!] }
    type Mural @node ${onType} { name: String  owner: String  price: Int @groupBy ${onPrice} }
    type Room @node {
      name: String!
      murals: [Mural!]! ${holds}
      centrepiece: Mural @relationship(type: "CENTRES", direction: OUT)
    }`.replace(
    /(\w+)_(IN|INCLUDES): ("[^"]*")/g,
    (_, field, operator, value) => `${field}: { ${operator.toLowerCase()}: ${value} }`,
  );
  return build(typeDefs, {
    api: 7,
    features: { relationshipSorting: true, keysetCursors: true },
    run: onBothExecutors,
  });
}

export const MURALS = [
  { name: "Moor", owner: "ada", price: 100, rooms: ["loft"] },
  { name: "Cliff", owner: "ben", price: 900, rooms: ["loft"], centres: "loft" },
  { name: "Dune", owner: "ben", price: 20, rooms: ["loft"] },
  { name: "Weir", owner: "ben", price: 50, rooms: ["shed"] },
];

export function createIndexes() {
  return seed(
    "CREATE CONSTRAINT FOR (m:Mural) REQUIRE m.code IS UNIQUE",
    "CREATE FULLTEXT INDEX names FOR (m:Mural) ON EACH [m.name]",
    "CREATE VECTOR INDEX looks FOR (m:Mural) ON m.look OPTIONS { indexConfig: { `vector.dimensions`: 2, `vector.similarity_function`: 'cosine' } }",
    "CALL db.awaitIndexes()",
  );
}

/** Replaces the graph with two rooms, an easel and these murals. */
export async function hang(murals) {
  await cypher(
    `CALL () { MATCH (n) DETACH DELETE n }
    CREATE (:Room {name: 'loft'})-[:HOLDS]->(:Easel {name: 'Oak', price: 60}), (:Room {name: 'shed'})
    WITH 1 AS once UNWIND $murals AS given
    CREATE (m:Mural {code: given.name, name: given.name, owner: given.owner, price: toInteger(given.price), look: [1.0, 2.0]})
    WITH m, given MATCH (r:Room)
    FOREACH (_ IN [name IN given.rooms WHERE name = r.name] | CREATE (r)-[:HOLDS]->(m))
    FOREACH (_ IN [name IN [given.centres] WHERE name = r.name] | CREATE (r)-[:CENTRES]->(m))`,
    { murals },
  );
}

/** Every node, with the rooms that lead to it. */
export function graph() {
  return cypher(
    `MATCH (n) RETURN n.name AS name, n.owner AS owner, n.price AS price, n.dusted AS dusted,
      COLLECT { MATCH (r)-[link]->(n) RETURN r.name + type(link) AS link ORDER BY link } AS links ORDER BY name`,
  );
}

/** The same data, with each list in one order. */
export function unordered(value) {
  if (Array.isArray(value))
    return value.map(unordered).sort((a, b) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1));
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, unordered(item)]));
}
