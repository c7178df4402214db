import { sum } from "./sides.mjs";

const range = (length, make) => Array.from({ length }, (_, index) => make(index));
const objects = (keys) => (rows) => rows.map((row) => Object.fromEntries(keys.map((key, index) => [key, row[index]])));
const products = objects(["id", "name", "price"]);

/** The driver decodes a long list fastest in slices, one to a record. */
const inSlices = (rows, row, size) =>
  `${rows} WITH collect(${row}) AS rows UNWIND range(0, size(rows) - 1, ${size}) AS at RETURN rows[at..at + ${size}]`;

function page(direction, title, target) {
  const operation = `{ ordersConnection(first: 20, sort: [{ number: ${direction} }]) { totalCount edges { node { number status } } } }`;
  return {
    title,
    target,
    five: operation,
    seven: operation,
    // The floor takes it as known that every order has a number.
    cypher: `RETURN [COUNT { (:Order) }, COLLECT { MATCH (o:Order) WHERE o.number IS NOT NULL WITH o ORDER BY o.number ${direction} LIMIT 20 RETURN [o.number, o.status] }]`,
    answer: ([count, rows]) => ({
      ordersConnection: {
        totalCount: Number(count),
        edges: rows.map(([number, status]) => ({ node: { number: Number(number), status } })),
      },
    }),
  };
}

export const lookup = {
  title: "One product by key",
  target: 1.8,
  five: "query ($id: ID) { products(where: { id: $id }) { id name price } }",
  seven: "query ($id: ID) { products(where: { id: { eq: $id } }) { id name price } }",
  variables: { id: "p1234" },
  cypher: "MATCH (p:Product {id: $id}) RETURN collect([p.id, p.name, p.price])",
  answer: (rows) => ({ products: products(rows) }),
};

export const firstPage = page("ASC", "First 20 of 100,000, ascending, with `totalCount`", 20);

export const flatRows = (count) => ({
  title: `${count.toLocaleString("en")} flat rows`,
  target: 1.2,
  five: `{ customers(options: { limit: ${count} }) { id name email city } }`,
  seven: `{ customers(limit: ${count}) { id name email city } }`,
  cypher: inSlices(`MATCH (c:Customer) WITH c LIMIT ${count}`, "[c.id, c.name, c.email, c.city]", 256),
  answer: (rows) => ({ customers: rows.map(([id, name, email, city]) => ({ id, name, email, city })) }),
});

export function entities(count) {
  const operation =
    "query ($keys: [_Any!]!) { _entities(representations: $keys) { ... on Product { id name price } } }";
  const ids = range(count, (index) => `p${(index * 13) % 20_000}`);
  return {
    title: `\`_entities\`, ${count.toLocaleString("en")} representations`,
    target: 15,
    subgraph: true,
    five: operation,
    seven: operation,
    variables: { keys: ids.map((id) => ({ __typename: "Product", id })) },
    parameters: { ids },
    cypher: inSlices("UNWIND $ids AS id MATCH (p:Product {id: id})", "[p.id, p.name, p.price]", 256),
    answer: (rows) => ({ _entities: rows.map(([id, name, price]) => ({ __typename: "Product", id, name, price })) }),
  };
}

export function creates(count) {
  const operation = "mutation ($input: [OrderCreateInput!]!) { createOrders(input: $input) { orders { number } } }";
  const rows = range(count, (index) => ({ number: 1_000_000 + index, status: "new", buyer: `c${index}` }));
  const input = (spell) =>
    rows.map(({ buyer, ...order }) => ({ ...order, buyers: { connect: [{ where: { node: { id: spell(buyer) } } }] } }));
  return {
    title: `${count.toLocaleString("en")} creates, each with a \`connect\``,
    target: 2.5,
    five: operation,
    seven: operation,
    variables: { input: input((id) => id) },
    variablesOfSeven: { input: input((eq) => ({ eq })) },
    parameters: { rows },
    cypher: `UNWIND $rows AS row CREATE (o:Order {number: toInteger(row.number), status: row.status})
      WITH row, o MATCH (c:Customer {id: row.buyer}) CREATE (c)-[:PLACED]->(o) RETURN collect(o.number)`,
    answer: (numbers) => ({ createOrders: { orders: numbers.map((number) => ({ number: Number(number) })) } }),
    undo: "MATCH (o:Order) WHERE o.number >= 1000000 DETACH DELETE o",
  };
}

/** Each has the operation in both spellings, and the floor: the statement written by hand, and its answer's shape. */
export const WORKLOADS = [
  lookup,
  {
    title: "100 customers, their 1,000 orders and 3,000 products",
    target: 1.4,
    five: "{ customers(where: { rank_LT: 100 }) { name orders { number products { name price } } } }",
    seven: "{ customers(where: { rank: { lt: 100 } }) { name orders { number products { name price } } } }",
    cypher:
      "MATCH (c:Customer) WHERE c.rank < 100 RETURN [[c.name, [(c)-[:PLACED]->(o) | [o.number, [(o)-[:CONTAINS]->(p) | [p.name, p.price]]]]]]",
    answer: (rows) => ({
      customers: rows.map(([name, orders]) => ({
        name,
        orders: orders.map(([number, lines]) => ({
          number: Number(number),
          products: lines.map(([name, price]) => ({ name, price })),
        })),
      })),
    }),
  },
  flatRows(10_000),
  firstPage,
  {
    title: "1,000 orders with a total that requires related prices",
    target: 1.4,
    five: "{ orders(where: { number_LT: 1000 }) { number total } }",
    seven: "{ orders(where: { number: { lt: 1000 } }) { number total } }",
    cypher: inSlices("MATCH (o:Order) WHERE o.number < 1000", "[o.number, [(o)-[:CONTAINS]->(p) | p.price]]", 128),
    answer: (rows) => ({ orders: rows.map(([number, prices]) => ({ number: Number(number), total: sum(prices) })) }),
  },
  entities(1000),
  creates(200),
  page("DESC", "The same page, descending", 1),
  {
    title: "A lookup under a `filter` rule",
    target: 1,
    five: "query ($id: ID) { accounts(where: { id: $id }) { id name } }",
    seven: "query ($id: ID) { accounts(where: { id: { eq: $id } }) { id name } }",
    variables: { id: "c77" },
    context: { jwt: { sub: "c77@example.com" } },
    parameters: { id: "c77", sub: "c77@example.com" },
    cypher: "MATCH (c:Customer {id: $id}) WHERE c.email = $sub RETURN collect([c.id, c.name])",
    answer: (rows) => ({ accounts: objects(["id", "name"])(rows) }),
  },
  {
    title: "A filter through a relationship to an indexed property",
    target: 1,
    five: "query ($id: ID) { orders(where: { products_SOME: { id: $id } }) { status } }",
    seven: "query ($id: ID) { orders(where: { products: { some: { id: { eq: $id } } } }) { status } }",
    variables: { id: "p1234" },
    cypher: "MATCH (:Product {id: $id})<-[:CONTAINS]-(o) WITH DISTINCT o RETURN collect([o.status])",
    answer: (rows) => ({ orders: objects(["status"])(rows) }),
  },
  {
    title: "A count over an interface",
    target: 1,
    five: "{ namedsConnection { totalCount } }",
    seven: "{ namedsConnection { totalCount } }",
    cypher: "RETURN COUNT { (:Product) } + COUNT { (:Customer) }",
    answer: (count) => ({ namedsConnection: { totalCount: Number(count) } }),
  },
  {
    title: "An update with nested writes",
    target: 1,
    five: `mutation { updateCustomers(where: { id: "c9000" }, update: { city: "Moved", orders: [
      { where: { node: { number: 90001 } }, update: { node: { status: "held" } } }
      { create: [{ node: { number: 1000000, status: "new", products: { connect: [{ where: { node: { id: "p1" } } }] } } }] }
    ] }) { customers { city orders { status } } } }`,
    seven: `mutation { updateCustomers(where: { id: { eq: "c9000" } }, update: { city: { set: "Moved" }, orders: [
      { update: { where: { node: { number: { eq: 90001 } } }, node: { status: { set: "held" } } } }
      { create: [{ node: { number: 1000000, status: "new", products: { connect: [{ where: { node: { id: { eq: "p1" } } } }] } } }] }
    ] }) { customers { city orders { status } } } }`,
    cypher: `MATCH (c:Customer {id: 'c9000'})-[:PLACED]->(held:Order {number: 90001}), (p:Product {id: 'p1'}) SET c.city = 'Moved', held.status = 'held'
      CREATE (c)-[:PLACED]->(:Order {number: 1000000, status: 'new'})-[:CONTAINS]->(p) RETURN [c.city, [(c)-[:PLACED]->(o) | [o.status]]]`,
    answer: ([city, rows]) => ({ updateCustomers: { customers: [{ city, orders: objects(["status"])(rows) }] } }),
    undo: "MATCH (o:Order) WHERE o.number >= 1000000 DETACH DELETE o",
  },
];
