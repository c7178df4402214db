import neo4j from "neo4j-driver";

/** At scale 1: 20,000 products, 10,000 customers, 100,000 orders and 300,000 lines. */
export async function load(driver, scale = 1) {
  const session = driver.session();
  const sizes = Object.fromEntries(
    Object.entries({ products: 20_000, customers: 10_000, orders: 100_000 }).map(([name, size]) => [
      name,
      neo4j.int(size * scale),
    ]),
  );
  const inBatches = (size, body) =>
    `UNWIND range(0, $${size} - 1) AS i CALL (i) { ${body} } IN TRANSACTIONS OF 5000 ROWS`;
  const keys = { Product: "id", Customer: "id", Order: "number" };
  const statements = [
    "MATCH (n) CALL (n) { DETACH DELETE n } IN TRANSACTIONS OF 5000 ROWS",
    ...Object.entries(keys).map(
      ([label, key]) => `CREATE CONSTRAINT IF NOT EXISTS FOR (n:${label}) REQUIRE n.${key} IS UNIQUE`,
    ),
    "CREATE INDEX IF NOT EXISTS FOR (n:Customer) ON n.rank",
    inBatches(
      "products",
      "CREATE (:Product {id: 'p' + i, name: 'Product ' + i, price: 1 + (i * 37 % 400) / 4.0, stock: i % 90})",
    ),
    inBatches(
      "customers",
      "CREATE (:Customer {id: 'c' + i, rank: i, name: 'Customer ' + i, email: 'c' + i + '@example.com', city: 'City ' + i % 70})",
    ),
    inBatches(
      "orders",
      `MATCH (c:Customer {id: 'c' + i / 10}) CREATE (c)-[:PLACED]->(o:Order {number: i, status: ['open', 'sent', 'paid'][i % 3]})
       WITH i, o UNWIND range(0, 2) AS line MATCH (p:Product {id: 'p' + (i * 7 + line * 13) % $products}) CREATE (o)-[:CONTAINS]->(p)`,
    ),
    "CALL db.prepareForReplanning()",
  ];
  for (const statement of statements) await session.run(statement, sizes);
  await session.close();
}
