import { cypher, seed } from "../support/database.js";

export const typeDefs = `
  type Plot @mutation(operations: [CREATE, UPDATE, DELETE, UPSERT]) {
    name: String! @unique
    visits: Int
    trees: [Tree!]! @relationship(type: "GROWS", direction: OUT, properties: "Grows")
    neighbours: [Plot!]! @relationship(type: "BORDERS", direction: OUT, properties: "Grows")
    keeper: Keeper @relationship(type: "KEEPS", direction: IN)
    hives: [Hive!]! @relationship(type: "HOSTS", direction: OUT)
    things: [Thing!]! @relationship(type: "HOLDS", direction: OUT)
  }
  type Tree {
    name: String! @unique
    age: Int
    height: Float
    tags: [String!]
    plot: Plot @relationship(type: "GROWS", direction: IN, properties: "Grows")
  }
  type Grows @relationshipProperties { row: Int }
  interface Keeper { name: String! }
  type Farmer implements Keeper { name: String! }
  type Robot implements Keeper { name: String! }
  type Hive { name: String!  tree: Tree! @relationship(type: "HANGS_IN", direction: OUT) }
  union Thing = Robot | Tree`;

export const constrain = () =>
  seed(...["Plot", "Tree"].map((label) => `CREATE CONSTRAINT FOR (n:${label}) REQUIRE n.name IS UNIQUE`));

export async function plant() {
  await cypher("MATCH (n) DETACH DELETE n");
  await cypher(`
    CREATE (east:Plot {name: 'east', visits: 0}), (:Plot {name: 'west', visits: 0}), (:Tree {name: 'quince'}),
      (east)-[:GROWS {row: 1}]->(:Tree {name: 'apple', age: 5, height: 3.0, tags: ['a', 'b']}),
      (east)-[:GROWS {row: 2}]->(:Tree {name: 'pear', age: 9}),
      (:Farmer {name: 'farmer'})-[:KEEPS]->(east), (:Robot {name: 'robot'})`);
}

export const PLANTED = ["east GROWS apple 1", "east GROWS pear 2", "farmer KEEPS east"];

/** Every relationship, as `from TYPE to row`. */
export async function links() {
  const rows = await cypher("MATCH (a)-[r]->(b) RETURN [a.name, type(r), b.name, r.row] AS parts");
  return rows.map(({ parts }) => parts.join(" ").trim()).sort();
}

/** The stored properties of the nodes with a label, in the order of their names. */
export async function stored(label) {
  const text = "MATCH (n) WHERE $label IN labels(n) RETURN properties(n) AS node ORDER BY n.name";
  return (await cypher(text, { label })).map(({ node }) => node);
}

export const named = (name) => ({ where: { node: { name } } });

export const UPDATE_PLOT = `mutation ($name: String, $update: PlotUpdateInput) {
  updatePlots(where: { name: $name }, update: $update) { info { nodesCreated nodesDeleted relationshipsCreated relationshipsDeleted } } }`;
export const UPDATE_TREE = `mutation ($name: String, $update: TreeUpdateInput) {
  updateTrees(where: { name: $name }, update: $update) { trees { age height tags } } }`;
export const CREATE_TREES = `mutation ($input: [TreeCreateInput!]!) {
  createTrees(input: $input) { trees { name } info { nodesCreated relationshipsCreated } } }`;
