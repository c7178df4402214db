export const SIDES = { kit: "neo4j-subgraph-kit", 5.12: "neo4j-graphql-5", 7.6: "neo4j-graphql-7" };

export const LINK = 'extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key"])';

/** One set of type definitions. Only the rule's spelling differs, and 7.6 cannot connect along a to-one field. */
export function typeDefs(side, subgraph = false) {
  const key = subgraph ? '@key(fields: "id")' : "";
  const mine = side === "7.6" ? '{ eq: "$jwt.sub" }' : '"$jwt.sub"';
  return `${subgraph ? LINK : ""}
    interface Named { name: String! }
    type Product implements Named @node ${key} { id: ID!  name: String!  price: Float!  stock: Int! }
    type Customer implements Named @node {
      id: ID!  rank: Int!  name: String!  email: String!  city: String!
      orders: [Order!]! @relationship(type: "PLACED", direction: OUT)
    }
    type Account @node(labels: ["Customer"]) @authorization(filter: [{ where: { node: { email: ${mine} } } }]) { id: ID!  name: String!  email: String! }
    type Order @node {
      number: Int!  status: String!
      buyers: [Customer!]! @relationship(type: "PLACED", direction: IN)
      products: [Product!]! @relationship(type: "CONTAINS", direction: OUT)
      total: Float! @customResolver(requires: "products { price }")
    }`;
}

export const sum = (prices) => prices.reduce((total, price) => total + price, 0);
export const resolvers = { Order: { total: ({ products }) => sum(products.map(({ price }) => price)) } };

export async function schemaOf(side, driver, subgraph = false) {
  const { Neo4jGraphQL } = await import(SIDES[side]);
  const library = new Neo4jGraphQL({
    typeDefs: typeDefs(side, subgraph),
    resolvers,
    driver,
    features: { authorization: { key: "unused" } },
  });
  return subgraph ? library.getSubgraphSchema() : library.getSchema();
}
