// To add a workload, give it a name in WORKLOADS and these members:
//
//   title                         its row in the tables
//   five, seven                   the operation for the kit and 5.12, and for 7.6 where that differs
//   variables, variablesOfSeven   likewise
//   context                       what each request's context holds
//   subgraph                      it needs the subgraph's schema
//   undo                          a statement that runs, untimed, after each call
//   atOnce                        a call is this many requests at the same time
//   served                        it is also measured over HTTP, where `undo` runs only after each burst

const range = (length, make) => Array.from({ length }, (_, index) => make(index));
const NEW_ORDERS = "MATCH (o:Order) WHERE o.number >= 1000000 DETACH DELETE o";

function page(direction, title) {
  const five = `{ ordersConnection(first: 20, sort: [{ number: ${direction} }]) { totalCount edges { node { number status } } } }`;
  return { title, five };
}

function hundredCustomers(title, orderFields) {
  const selection = `{ name orders { ${orderFields} products { name price } } }`;
  return {
    title,
    five: `{ customers(where: { rank_LT: 100 }) ${selection} }`,
    seven: `{ customers(where: { rank: { lt: 100 } }) ${selection} }`,
  };
}

function byId(field, id, selection) {
  return {
    five: `query ($id: ID) { ${field}(where: { id: $id }) ${selection} }`,
    seven: `query ($id: ID) { ${field}(where: { id: { eq: $id } }) ${selection} }`,
    variables: { id },
  };
}

export const flatRows = (count) => ({
  title: `${count.toLocaleString("en")} flat rows`,
  five: `{ customers(options: { limit: ${count} }) { id name email city } }`,
  seven: `{ customers(limit: ${count}) { id name email city } }`,
});

export const entities = (count) => ({
  title: `\`_entities\`, ${count.toLocaleString("en")} representations`,
  subgraph: true,
  five: "query ($keys: [_Any!]!) { _entities(representations: $keys) { ... on Product { id name price } } }",
  variables: { keys: range(count, (index) => ({ __typename: "Product", id: `p${(index * 13) % 20_000}` })) },
});

export function creates(count) {
  const input = (spell) =>
    range(count, (index) => ({
      number: 1_000_000 + index,
      status: "new",
      buyers: { connect: [{ where: { node: { id: spell(`c${index}`) } } }] },
    }));
  return {
    title: `${count.toLocaleString("en")} creates, each with a \`connect\``,
    five: "mutation ($input: [OrderCreateInput!]!) { createOrders(input: $input) { orders { number } } }",
    variables: { input: input((id) => id) },
    variablesOfSeven: { input: input((eq) => ({ eq })) },
    undo: NEW_ORDERS,
  };
}

const customer = byId("customers", "c7", "{ name orders { number createdAt total products { name price } } }");

const update = {
  five: `mutation { updateCustomers(where: { id: "c9000" }, update: { city: "Moved", orders: [
    { where: { node: { number: 90001 } }, update: { node: { status: "held" } } }
    { create: [{ node: { number: 1000000, status: "new", products: { connect: [{ where: { node: { id: "p1" } } }] } } }] }
  ] }) { customers { city orders { status } } } }`,
  seven: `mutation { updateCustomers(where: { id: { eq: "c9000" } }, update: { city: { set: "Moved" }, orders: [
    { update: { where: { node: { number: { eq: 90001 } } }, node: { status: { set: "held" } } } }
    { create: [{ node: { number: 1000000, status: "new", products: { connect: [{ where: { node: { id: { eq: "p1" } } } }] } } }] }
  ] }) { customers { city orders { status } } } }`,
};

export const WORKLOADS = {
  lookup: { title: "One product by key", ...byId("products", "p1234", "{ id name price }"), served: true },
  customer: { title: "A customer, 10 dated orders with a computed total, 30 products", ...customer, served: true },
  nested: {
    ...hundredCustomers("100 customers, 1,000 dated orders, 3,000 products", "number createdAt"),
    served: true,
  },
  undated: hundredCustomers("The same, without the dates", "number"),
  flat: { ...flatRows(10_000), served: true },
  scalars: {
    title: "1,000 rows with every built-in scalar",
    five: `{ parcels { id note items weight fragile barcode sentAt dueOn scannedAt opensAt closesAt transit
      address { longitude latitude } shelf { x y } } }`,
    served: true,
  },
  totals: {
    title: "1,000 orders with a total that requires related prices",
    five: "{ orders(where: { number_LT: 1000 }) { number total } }",
    seven: "{ orders(where: { number: { lt: 1000 } }) { number total } }",
  },
  rule: {
    title: "A lookup under a `filter` rule",
    ...byId("accounts", "c77", "{ id name }"),
    context: { jwt: { sub: "c77@example.com" } },
  },
  page: page("ASC", "First 20 of 100,000, ascending, with `totalCount`"),
  descending: page("DESC", "The same page, descending"),
  related: {
    title: "A filter through a relationship to an indexed property",
    five: "query ($id: ID) { orders(where: { products_SOME: { id: $id } }) { status } }",
    seven: "query ($id: ID) { orders(where: { products: { some: { id: { eq: $id } } } }) { status } }",
    variables: { id: "p1234" },
  },
  count: { title: "A count over an interface", five: "{ namedsConnection { totalCount } }" },
  entities: entities(1000),
  creates: creates(200),
  update: { title: "An update with nested writes", ...update, undo: NEW_ORDERS, waits: true },
  contended: {
    title: "16 concurrent updates of the same 3 products",
    five: `mutation { updateProducts(where: { id_IN: ["p7", "p8", "p9"] }, update: { stock_INCREMENT: 1 }) { products { id } } }`,
    seven: `mutation { updateProducts(where: { id: { in: ["p7", "p8", "p9"] } }, update: { stock: { add: 1 } }) { products { id } } }`,
    atOnce: 16,
    waits: true,
    served: true,
  },
  "first-read": {
    title: "First run of a new shape: the customer's orders",
    ...customer,
    undo: "CALL db.clearQueryCaches()",
  },
  "first-write": {
    title: "First run of a new shape: the nested update",
    ...update,
    undo: `CALL () { ${NEW_ORDERS} } CALL db.clearQueryCaches() YIELD value RETURN value`,
  },
};
