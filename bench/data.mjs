import neo4j from "neo4j-driver";

/** At scale 1: 20,000 products, 10,000 customers, 100,000 orders, 300,000 lines and 1,000 parcels. */
export async function load(driver, scale = 1) {
  const session = driver.session();
  const sizes = Object.fromEntries(
    Object.entries({ products: 20_000, customers: 10_000, orders: 100_000, parcels: 1000 }).map(([name, size]) => [
      name,
      neo4j.int(size * scale),
    ]),
  );
  const inBatches = (size, body) =>
    `UNWIND range(0, $${size} - 1) AS i CALL (i) { ${body} } IN TRANSACTIONS OF 5000 ROWS`;
  // Instants as `@timestamp` leaves them, a few minutes apart.
  const instant = "datetime({ epochMillis: 1700000000000 + i * 317123 })";
  const keys = { Product: "id", Customer: "id", Order: "number" };
  const statements = [
    "MATCH (n) CALL (n) { DETACH DELETE n } IN TRANSACTIONS OF 5000 ROWS",
    ...Object.entries(keys).map(
      ([label, key]) => `CREATE CONSTRAINT IF NOT EXISTS FOR (n:${label}) REQUIRE n.${key} IS UNIQUE`,
    ),
    "CREATE INDEX IF NOT EXISTS FOR (n:Customer) ON n.rank",
    inBatches(
      "products",
      `CREATE (:Product {id: 'p' + i, name: 'Product ' + i, price: 1 + (i * 37 % 400) / 4.0, stock: i % 90, createdAt: ${instant}})`,
    ),
    inBatches(
      "customers",
      `CREATE (:Customer {id: 'c' + i, rank: i, name: 'Customer ' + i, email: 'c' + i + '@example.com', city: 'City ' + i % 70, createdAt: ${instant}})`,
    ),
    inBatches(
      "orders",
      `MATCH (c:Customer {id: 'c' + i / 10}) CREATE (c)-[:PLACED]->(o:Order {number: i, status: ['open', 'sent', 'paid'][i % 3], createdAt: ${instant}})
       WITH i, o UNWIND range(0, 2) AS line MATCH (p:Product {id: 'p' + (i * 7 + line * 13) % $products}) CREATE (o)-[:CONTAINS]->(p)`,
    ),
    inBatches(
      "parcels",
      `WITH i, ${instant} AS at CREATE (:Parcel {
        id: randomUUID(), note: 'Leave it at door ' + i, items: i % 12, weight: 0.25 + i / 40.0, fragile: i % 3 = 0,
        barcode: 9007199254740993 + i * 7919, sentAt: at, dueOn: date(at), scannedAt: localdatetime(at), opensAt: localtime(at),
        closesAt: time({ time: localtime(at), timezone: '+01:00' }), transit: duration({ days: i % 5, seconds: i * 61 }),
        address: point({ longitude: i / 100.0, latitude: 50 + i / 1000.0 }), shelf: point({ x: i % 40, y: i % 7 })
      })`,
    ),
    "CALL db.prepareForReplanning()",
  ];
  for (const statement of statements) await session.run(statement, sizes);
  await session.close();
}
