// Type definitions with every kind of field, each under rules of its own, and a small graph for them.
import { parse, print, visit } from "graphql";
import { build } from "../../support/api.js";
import { cypher, seed } from "../../support/database.js";

const holds = `@relationship(type: "HOLDS", direction: OUT, properties: "Hanging")`;
const madeBy = `@relationship(type: "MADE", direction: IN, properties: "Credit")`;

/** Each node type begins with `name`, which the rules read. A new kind of field or directive belongs here. */
export const typeDefs = ({ api, subgraph }) => `
  type Room @node @subscription ${subgraph ? `@key(fields: "name") @key(fields: "centrepiece { code }")` : ""}
    @unique(fields: ["door", "wing"]) @mutation(operations: [CREATE, UPDATE, DELETE, UPSERT]) {
    name: String!
    door: String @unique
    wing: String @index
    murals: [Mural!]! ${holds}
    works: [Work!]! ${holds}
    pieces: [Piece!]! ${holds}
    centrepiece: Mural @relationship(type: "CENTRES", direction: OUT)
    highlight: Work @relationship(type: "LIGHTS", direction: OUT)
    loan: Piece @relationship(type: "BORROWS", direction: OUT)
    size: Int @cypher(statement: "RETURN 1 AS size", columnName: "size")
    scaled(by: Int): Int @cypher(statement: "RETURN $by AS size", columnName: "size")
    found: [Mural!]! @cypher(statement: "MATCH (this)-[:HOLDS]->(m:Mural) RETURN m", columnName: "m", arguments: true)
    near: [Room!]! @relationship(type: "ADJOINS", direction: OUT, hops: { min: 0, max: 2 })
    first: Mural @cypher(statement: "MATCH (this)-[:CENTRES]->(m) RETURN m", columnName: "m")
    foundWorks: [Work!]! @cypher(statement: "MATCH (this)-[:HOLDS]->(m) RETURN m", columnName: "m")
    worth: Int @customResolver(requires: "murals { price }")
  }
  type Mural implements Work @node @subscription ${subgraph ? `@key(fields: "code")` : ""}
    @fulltext(indexes: [{ indexName: "names", queryName: "named", fields: ["name"] }])
    @vector(indexes: [{ indexName: "looks", queryName: "like", embeddingProperty: "look" }]) {
    name: String!
    code: ID! @unique @relayId
    price: Int ${api === 7 ? "@groupBy" : ""}
    look: [Float!]
    label: String @customResolver(requires: "price")
    artists: [Artist!]! ${madeBy}
  }
  type Easel implements Work @node {
    name: String!
    price: Int
    artists: [Artist!]! ${madeBy}
  }
  type Artist @node {
    name: String!
    born: DateTime
    home: Point
    living: Boolean
    school: School
  }
  interface Work { name: String!  price: Int  artists: [Artist!]! @declareRelationship }
  union Piece = Mural | Easel
  enum School { DUTCH }
  type Hanging @relationshipProperties { height: Float }
  type Credit @relationshipProperties { share: Int }
  type Query { everyMural: [Mural!]! @cypher(statement: "MATCH (m:Mural) RETURN m", columnName: "m") }
  type Mutation { dust: [Mural!]! @cypher(statement: "MATCH (m:Mural) RETURN m", columnName: "m") }`;

/** One representation for each key, with the fields that it looks its node up by. */
export const KEYS = [
  { type: "Mural", key: `code: "old"`, fields: ["Mural.code"] },
  { type: "Room", key: `name: "old"`, fields: ["Room.name"] },
  { type: "Room", key: `centrepiece: { code: "hung" }`, fields: ["Room.centrepiece", "Mural.code"] },
];
export const GLOBAL_ID = { type: "Mural", id: btoa("Mural:code:old"), fields: ["Mural.code"] };

const OPERATIONS = ["READ", "AGGREGATE", "CREATE", "UPDATE", "DELETE", "CREATE_RELATIONSHIP", "DELETE_RELATIONSHIP"];

/** The name of the right to one operation on a type, or on a field such as `Mural.price`. */
export const right = (holder, operation) => `${holder.replace(".", "_")}_${operation}`;

/**
 * Gives each type and field an `@authentication` for each operation, and each field of a node a `filter` and a
 * `validate` rule too. Each reads a value of its own from the context, so one schema can guard each field in turn.
 */
function guarded(source, api) {
  const is = (name, operator, value) =>
    api === 7 ? `${name}: { ${operator.toLowerCase()}: "${value}" }` : `${name}_${operator}: "${value}"`;
  const authentication = (holder) =>
    [...OPERATIONS, "SUBSCRIBE"].map((operation) => {
      const lacks = is("lacks", "INCLUDES", right(holder, operation));
      return `@authentication(operations: [${operation}], jwt: { NOT: { ${lacks} } })`;
    });
  const rules = (holder, kind, operations) =>
    operations.map((operation) => {
      const named = is("name", "IN", `$context.names.${kind}_${right(holder, operation)}`);
      return `{ operations: [${operation}], where: { node: { ${named} } } }`;
    });
  const filtered = OPERATIONS.filter((operation) => operation !== "CREATE");
  const authorization = (holder) =>
    `@authorization(filter: [${rules(holder, "filter", filtered)}], validate: [${rules(holder, "validate", OPERATIONS)}])`;
  const withDirectives = (node, added) => ({
    ...node,
    directives: [...node.directives, ...parse(`scalar S ${added.join(" ")}`).definitions[0].directives],
  });
  const ObjectTypeDefinition = (type) => {
    const isNode = type.directives.some(({ name }) => name.value === "node");
    const fields = type.fields.map((field) => {
      const holder = `${type.name.value}.${field.name.value}`;
      return withDirectives(field, [...authentication(holder), isNode ? authorization(holder) : ""]);
    });
    return withDirectives({ ...type, fields }, isNode ? authentication(type.name.value) : []);
  };
  return `${print(visit(parse(source), { ObjectTypeDefinition }))} type Claims @jwt { lacks: [String!] }`;
}

/**
 * The context of a caller who has every right, but for the one that is given under `authentication`, `filter` or
 * `validate`. The list that a rule compares with holds the rule's own name, which then shows in a statement's parameters.
 */
export function callerWithout({ authentication = "", filter = "", validate = "" } = {}) {
  const failed = [`filter_${filter}`, `validate_${validate}`];
  const get = (_, rule) => (failed.includes(rule) ? [rule] : [rule, "old", "new"]);
  const getOwnPropertyDescriptor = (_, rule) => ({ value: get(_, rule), configurable: true });
  return { jwt: { lacks: [authentication] }, names: new Proxy({}, { get, getOwnPropertyDescriptor, has: () => true }) };
}

export function gallery({ api, subgraph = undefined }) {
  const String = { LT: true, LTE: true, GT: true, GTE: true, MATCHES: true, CASE_INSENSITIVE: true };
  return build(guarded(typeDefs({ api, subgraph }), api), {
    api,
    subgraph,
    resolvers: { Room: { worth: ({ murals }) => murals.length }, Mural: { label: () => "label" } },
    features: { subscriptions: true, relationshipSorting: true, filters: { String, ID: { MATCHES: true } } },
  });
}

export function createIndexes() {
  return seed(
    "CREATE FULLTEXT INDEX names FOR (m:Mural) ON EACH [m.name]",
    "CREATE VECTOR INDEX looks FOR (m:Mural) ON m.look OPTIONS { indexConfig: { `vector.dimensions`: 1, `vector.similarity_function`: 'euclidean' } }",
    "CALL db.awaitIndexes()",
  );
}

/** Replaces the graph. Each field has something to find, and each type a node that is not yet connected. */
export function furnish() {
  return cypher(`CALL () { MATCH (n) DETACH DELETE n }
    CREATE (room:Room {name: 'old', door: 'old', wing: 'old'}), (artist:Artist {name: 'old'}), (:Artist {name: 'old'}),
      (mural:Mural {name: 'old', code: 'hung', price: 1, look: [1.0]}), (:Mural {name: 'old', code: 'old', price: 1}),
      (easel:Easel {name: 'old', price: 1}), (:Easel {name: 'old', price: 1}),
      (room)-[:HOLDS {height: 1.0}]->(mural), (room)-[:HOLDS {height: 1.0}]->(easel),
      (artist)-[:MADE {share: 1}]->(mural), (artist)-[:MADE {share: 1}]->(easel),
      (room)-[:CENTRES]->(mural), (room)-[:LIGHTS]->(mural), (room)-[:BORROWS]->(mural)`);
}

/** Every node and relationship, as sorted text. */
export async function graph() {
  const [{ nodes, relationships }] = await cypher(`RETURN
    COLLECT { MATCH (n) RETURN [labels(n), properties(n)] } AS nodes,
    COLLECT { MATCH (a)-[r]->(b) RETURN [labels(a), type(r), properties(r), labels(b), b.code] } AS relationships`);
  const keys = ["name", "code", "door", "wing", "price", "look", "height", "share"];
  const sorted = (rows) => rows.map((row) => JSON.stringify(row, keys)).sort();
  return { nodes: sorted(nodes), relationships: sorted(relationships) };
}
