// A small market whose stored values are often missing or of the wrong type, and whose resolvers often fail.
import { cypher, seed } from "../support/database.js";

const SCALARS = `
  code: ID  name: String!  note: String  count: Int  rank: Int!  price: Float  open: Boolean  size: Size  big: BigInt
  at: DateTime  since: DateTime!  day: Date  hour: LocalTime  span: Duration  place: Point  tags: [String!]  days: [Date]`;

export const typeDefs = `
  extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key"])
  enum Size { SMALL LARGE }
  interface Named { name: String!  count: Int }
  union Thing = Stall | Fruit
  type Sale @relationshipProperties { count: Int  at: DateTime! }
  type Stall implements Named @node @key(fields: "id") {
    id: Int!  ${SCALARS}
    fruits: [Fruit!]! @relationship(type: "SELLS", direction: OUT, properties: "Sale")
    best: Fruit @relationship(type: "PRAISES", direction: OUT)
    near: [Named!]! @relationship(type: "NEAR", direction: OUT)
    things: [Thing!]! @relationship(type: "NEAR", direction: OUT)
    double: Int @cypher(statement: "RETURN this.count AS count", columnName: "count")
    sign: String! @customResolver(requires: "note")
    takings: Float @customResolver(requires: "fruits { price }")
    secret: String @authentication
  }
  type Fruit implements Named @node @key(fields: "id") {
    id: Int!  ${SCALARS}
    stall: Stall! @relationship(type: "PRAISES", direction: IN)
    label: String @customResolver(requires: "id name")
  }`;

export const resolvers = {
  Stall: { sign: ({ note }) => note, takings: async ({ fruits }) => fruits.reduce((sum, { price }) => sum + price, 0) },
  Fruit: { label: ({ id, name }) => (id % 5 === 0 ? Promise.reject(new Error(`No label for ${id}`)) : name) },
};

const RIGHT = {
  ...{ code: "'a1'", name: "'Plum'", note: "'ripe'", count: "7", rank: "-1", price: "2.5", open: "true" },
  ...{ size: "'SMALL'", big: "9007199254740993", at: "datetime('2024-02-29T23:30:00.5+01:00')" },
  ...{ since: "datetime('1969-12-31T23:59:59.999999Z')", day: "date('2024-02-29')", hour: "localtime('09:30')" },
  ...{ span: "duration('P1DT2.5S')", place: "point({latitude: 1.5, longitude: 2})", tags: "['a', 'b']" },
  days: "[date('2024-01-01')]",
};
const ANY = [...Object.values(RIGHT), "null", "null", "null", "0.0 / 0.0", "3000000000", "[1, 2]", "[]", "''"];

/** Nodes of each type have the ids from 0 up to this. */
export const NODES = 24;

/** `random` gives a number from 0 up to 1. */
export async function seedMarket(random) {
  const below = (limit) => Math.floor(random() * limit);
  const value = (name) => (random() < 0.85 ? RIGHT[name] : ANY[below(ANY.length)]);
  const properties = (names) => names.map((name) => `${name}: ${value(name)}`).join(", ");
  const ids = Array.from({ length: NODES }, (_, id) => id);
  const nodes = ["Stall", "Fruit"].flatMap((label) =>
    ids.map((id) => `(${label}${id}:${label} {id: ${id}, ${properties(Object.keys(RIGHT))}})`),
  );
  const some = (make) => Array.from({ length: below(3) }, make);
  const edges = ids.flatMap((id) => [
    ...some(() => `(Stall${id})-[:SELLS {${properties(["count", "at"])}}]->(Fruit${below(NODES)})`),
    ...some(() => `(Stall${id})-[:NEAR]->(${random() < 0.5 ? "Stall" : "Fruit"}${below(NODES)})`),
    ...(random() < 0.85 ? [`(Stall${id})-[:PRAISES]->(Fruit${id})`] : []),
  ]);
  await seed();
  await cypher(`CREATE ${[...nodes, ...edges].join(", ")}`);
}
