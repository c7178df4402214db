export const SIDES = { kit: "neo4j-subgraph-kit", 5.12: "neo4j-graphql-5", 7.6: "neo4j-graphql-7" };

export const LINK = 'extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key"])';

/** One set of type definitions. Only the rule's spelling differs, and 7.6 cannot connect along a to-one field. */
export function typeDefs(side, subgraph = false) {
  const key = subgraph ? '@key(fields: "id")' : "";
  const mine = side === "7.6" ? '{ eq: "$jwt.sub" }' : '"$jwt.sub"';
  return `${subgraph ? LINK : ""}
    interface Named { name: String! }
    type Product implements Named @node ${key} { id: ID!  name: String!  price: Float!  stock: Int!  createdAt: DateTime! }
    type Customer implements Named @node {
      id: ID!  rank: Int!  name: String!  email: String!  city: String!  createdAt: DateTime!
      orders: [Order!]! @relationship(type: "PLACED", direction: OUT)
    }
    type Account @node(labels: ["Customer"]) @authorization(filter: [{ where: { node: { email: ${mine} } } }]) { id: ID!  name: String!  email: String! }
    type Order @node {
      number: Int!  status: String!  createdAt: DateTime! @timestamp(operations: [CREATE])
      buyers: [Customer!]! @relationship(type: "PLACED", direction: IN)
      products: [Product!]! @relationship(type: "CONTAINS", direction: OUT)
      total: Float! @customResolver(requires: "products { price }")
    }
    type Parcel @node {
      id: ID!  note: String!  items: Int!  weight: Float!  fragile: Boolean!  barcode: BigInt!  sentAt: DateTime!  dueOn: Date!
      scannedAt: LocalDateTime!  opensAt: LocalTime!  closesAt: Time!  transit: Duration!  address: Point!  shelf: CartesianPoint!
    }`;
}

export const resolvers = { Order: { total: ({ products }) => products.reduce((sum, { price }) => sum + price, 0) } };

/** A workload in one side's spelling. */
export function requestOf(side, { five, seven = five, variables, variablesOfSeven = variables }) {
  return side === "7.6" ? { query: seven, variables: variablesOfSeven } : { query: five, variables };
}

export async function schemaOf(side, driver, { subgraph = false, from = SIDES[side] } = {}) {
  const { Neo4jGraphQL } = await import(from);
  const library = new Neo4jGraphQL({
    typeDefs: typeDefs(side, subgraph),
    resolvers,
    driver,
    features: { authorization: { key: "unused" } },
  });
  return subgraph ? library.getSubgraphSchema() : library.getSchema();
}
