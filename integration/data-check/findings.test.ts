import { describe, expect, test } from "vitest";
import { findRepeats } from "../../src/data-check/repeated-keys.js";
import { Neo4jGraphQL } from "../../src/index.js";
import { cypher, driver, seed } from "../support/database.js";

/** Plants a graph, and gives the check of it. */
async function plant(typeDefs, graph, options = {}) {
  await seed(...[graph].flat());
  const library = new Neo4jGraphQL({ typeDefs, driver, ...options });
  return (checkOptions = {}) => library.checkData(checkOptions);
}

/** Runs the printed statements, as a user would. */
async function mend(findings) {
  const session = driver.session();
  for (const { statement } of findings) if (statement) await session.run(statement);
  await session.close();
}

const brief = (findings) =>
  findings.map(({ kind, type, field, count, statement }) =>
    [kind, `${type}.${field}`, count, statement && "mends"].filter(Boolean).join(" "),
  );

describe("a missing property", () => {
  test("has its position, a count and the nodes' ids, and is mended by storing it", async () => {
    const check = await plant(
      'type Book {\n  title: String\n  "Its number."\n  isbn: String!\n}',
      "CREATE (:Book { isbn: '1' }), (:Book), (:Book), (:Film)",
    );
    const lacking = await cypher("MATCH (b:Book) WHERE b.isbn IS NULL RETURN elementId(b) AS id");
    const [finding, ...others] = await check();
    expect(others).toEqual([]);
    expect(finding).toMatchObject({ severity: "error", file: "typeDefs", line: 4, column: 3, count: 2 });
    expect(finding.message).toBe("Book.isbn is required, and is missing on 2 nodes.");
    expect(finding.elementIds.toSorted()).toEqual(lacking.map(({ id }) => id).sort());
    expect(finding.statement).toBeUndefined();
    await cypher("MATCH (b:Book) WHERE elementId(b) IN $ids SET b.isbn = 'x'", { ids: finding.elementIds });
    expect(await check()).toEqual([]);
  });

  test("is filled with what a create would store", async () => {
    const typeDefs = String.raw`enum Size { SMALL LARGE }
      type Box @node(labels: ["Tin ${"`"}box"]) {
        id: ID! @id
        note: String! @default(value: "茶 \"'\\u0022\n") @alias(property: "a note")
        count: Int! @default(value: -3)
        big: BigInt! @default(value: "9007199254740993")
        weight: Float! @default(value: 2)
        open: Boolean! @default(value: false)
        size: Size! @default(value: LARGE)
        sizes: [Size!]! @default(value: [SMALL])
        tags: [String!]!
        at: DateTime! @default(value: "2024-02-29T10:00:00+01:00")
        on: Date! @default(value: "2024-02-29")
      }`;
    const resolvers = { Size: { SMALL: "s", LARGE: "l" } };
    const check = await plant(typeDefs, "CREATE (:`Tin ``box`)", { resolvers });
    await mend(await check());
    expect(await check()).toEqual([]);
    await new Neo4jGraphQL({ typeDefs, resolvers, driver })
      .ogm()
      .model("Box")
      .create({ input: [{ tags: [] }] });
    const [filled, created] = await cypher(
      "MATCH (n) RETURN n { .*, id: size(n.id) } AS box, [k IN ['count', 'big', 'weight', 'at', 'on'] | valueType(n[k])] AS types",
    );
    expect(filled).toEqual(created);
  });

  test("is not filled where that would repeat a key", async () => {
    const check = await plant('type Book { isbn: String! @unique @default(value: "") }', "CREATE (:Book), (:Book)");
    expect(brief(await check())).toEqual(["missing-property Book.isbn 2", "missing-index Book.isbn mends"]);
  });

  test("is renamed, and not filled, where it is stored in another spelling", async () => {
    const check = await plant(
      'type Person { firstName: String! @default(value: "?")  born: Int @alias(property: "year") }',
      "CREATE (:Person { first_name: 'Åsa', born: 1990 }), (:Person)",
    );
    const findings = await check();
    expect(brief(findings)).toEqual([
      "misnamed-property Person.firstName 1 mends",
      "missing-property Person.firstName 1 mends",
      "misnamed-property Person.born 1 mends",
    ]);
    expect(findings.map(({ severity }) => severity)).toEqual(["error", "error", "warning"]);
    await mend(findings.toReversed());
    expect(await check()).toEqual([]);
    expect(await cypher("MATCH (p) RETURN properties(p) AS p ORDER BY p.firstName")).toEqual([
      { p: { firstName: "?" } },
      { p: { firstName: "Åsa", year: 1990 } },
    ]);
  });
});

describe("a value of the wrong type", () => {
  // A type, values that are right, values that convert with what they become, and values that must be left alone.
  test.each([
    ["String", ["''"], { "7": "'7'", "date('2020-01-02')": "'2020-01-02'", "['a']": "'a'" }, ["['a', 'b']"]],
    ["ID", ["'a'", "7"], {}, ["true", "1.5"]],
    ["Boolean", ["true"], { "'TRUE'": "true", "0": "false" }, ["2", "'maybe'"]],
    ["Int", ["-2147483648", "3.0"], { "'-12'": "-12" }, ["'007'", "1.5", "2147483648", "'2147483648'", "''"]],
    ["BigInt", ["9007199254740993"], { "'9007199254740993'": "9007199254740993" }, ["'99999999999999999999'"]],
    ["Float", ["1", "1.5"], { "'18.00'": "18.0" }, ["'1,5'", "0.0 / 0", "1.0 / 0", "'0.12345678901234567890'"]],
    [
      "Date",
      ["date()"],
      { "'2024-02-29'": "date('2024-02-29')", "'1996-07-04 00:00:00.000'": "date('1996-07-04')" },
      ["'2023-02-29'", "'1900-02-29'", "'01/02/2024'", "datetime('2020-01-01T10:00Z')"],
    ],
    [
      "DateTime",
      ["datetime({ timezone: 'Asia/Tokyo' })"],
      {
        "'2020-01-02T03:04:05.123456+09:00'": "datetime('2020-01-02T03:04:05.123456+09:00')",
        "localdatetime('2020-01-02T03:04')": "datetime('2020-01-02T03:04Z')",
        "'2020-01-02'": "datetime('2020-01-02T00:00Z')",
      },
      ["1600000000", "'2020-04-31T00:00Z'"],
    ],
    ["LocalDateTime", [], { "'2020-01-02 03:04'": "localdatetime('2020-01-02T03:04')" }, ["datetime()"]],
    ["Time", ["time()"], { "'09:30+01:00'": "time('09:30+01:00')" }, ["'09:30'"]],
    ["LocalTime", ["localtime()"], { "'09:30:01'": "localtime('09:30:01')" }, ["'25:00'"]],
    ["Duration", ["duration('P1D')"], { "'P1DT1.5S'": "duration('P1DT1.5S')" }, ["'P'", "90"]],
    ["Point", ["point({ latitude: 1, longitude: 2 })"], {}, ["point({ x: 1, y: 2 })", "'1,2'"]],
    ["[Int!]", ["[]", "[1, 2]"], { "['1', '2']": "[1, 2]", "3": "[3]" }, ["['1', 'x']"]],
    ["Size", ["'SMALL'"], { "'extra large'": "'EXTRA_LARGE'" }, ["'HUGE'", "3"]],
    ["[Size!]", ["['SMALL']"], { "['SMALL', 'small']": "['SMALL', 'SMALL']" }, ["['SMALL', 'HUGE']"]],
  ])("%s", async (type, right, convertible, others) => {
    const pairs = [...[...right, ...others].map((value) => [value, value]), ...Object.entries(convertible)];
    const check = await plant(
      `type Thing { value: ${type} } enum Size { SMALL EXTRA_LARGE }`,
      `CREATE ${pairs.map(([value, wanted]) => `(:Thing { value: ${value}, wanted: ${wanted}, other: ${others.includes(value)} })`).join(", ")}`,
    );
    const total = (findings) => findings.reduce((sum, { count }) => sum + count, 0);
    const findings = await check();
    expect(new Set(findings.map(({ kind }) => kind))).toEqual(
      new Set([/Size/.test(type) ? "outside-enum" : "wrong-type"]),
    );
    expect(total(findings.filter(({ statement }) => statement))).toBe(Object.keys(convertible).length);

    await mend(findings);
    const stored = await cypher(
      "MATCH (t) RETURN [t.value, valueType(t.value)] AS value, [t.wanted, valueType(t.wanted)] AS wanted",
    );
    for (const { value, wanted } of stored) expect(value).toEqual(wanted);
    const [left, ...more] = await check();
    expect([left.count, left.statement, more]).toEqual([others.length, undefined, []]);
    await cypher("MATCH (t { other: true }) REMOVE t.value");
    expect(await check()).toEqual([]);
  });

  test("the message shows stored types, and values only of an enum", async () => {
    const check = await plant(
      "type Tea { year: Int  style: Style } enum Style { GREEN }",
      "CREATE (:Tea { year: 'secret', style: 'PUER' })",
    );
    expect((await check()).map(({ message }) => message)).toEqual([
      "Tea.year is no Int on 1 node (found STRING).",
      'Tea.style is no Style on 1 node (found "PUER").',
    ]);
  });
});

describe("relationships", () => {
  const BOOKS = `
    type Book { author: Author! @relationship(type: "WROTE", direction: IN, properties: "Wrote") }
    type Author { books: [Book!]! @relationship(type: "WROTE", direction: OUT, properties: "Wrote") }
    type Wrote @relationshipProperties { year: Int  share: Int! @default(value: 100) }`;

  test("a required one that is missing", async () => {
    const check = await plant(BOOKS, "CREATE (:Book)<-[:WROTE]-(:Robot), (:Author)");
    expect(brief(await check())).toEqual(["missing-relationship Book.author 1"]);
    await cypher("MATCH (b:Book), (a:Author) CREATE (a)-[:WROTE { share: 1 }]->(b)");
    expect(await check()).toEqual([]);
  });

  test("a to-one field with two nodes", async () => {
    const check = await plant(
      BOOKS,
      "CREATE (:Author)-[:WROTE { share: 1 }]->(:Book)<-[:WROTE { share: 2 }]-(:Author)",
    );
    expect(brief(await check())).toEqual(["too-many-relationships Book.author 1"]);
    await cypher("MATCH ()-[r { share: 2 }]->() DELETE r");
    expect(await check()).toEqual([]);
  });

  test("one that runs the other way is turned, with its properties", async () => {
    const check = await plant(BOOKS, "CREATE (:Book)-[:WROTE { share: 5 }]->(:Author)-[:WROTE { share: 6 }]->(:Book)");
    const findings = await check();
    expect(brief(findings)).toEqual([
      "reversed-relationship Book.author 1 mends",
      "reversed-relationship Author.books 1 mends",
    ]);
    await mend(findings);
    expect(await check()).toEqual([]);
    expect(await cypher("MATCH (a)-[r]->() RETURN a:Author AS author, r.share AS share ORDER BY share")).toEqual([
      { author: true, share: 5 },
      { author: true, share: 6 },
    ]);
  });

  test("their properties are checked once, though both ends have a field", async () => {
    const check = await plant(BOOKS, "CREATE (:Author)-[:WROTE { year: '1999' }]->(:Book)");
    const findings = await check();
    expect(brief(findings)).toEqual(["wrong-type Wrote.year 1 mends", "missing-property Wrote.share 1 mends"]);
    await mend(findings);
    expect(await check()).toEqual([]);
  });

  test("a field of a union counts its members together", async () => {
    const check = await plant(
      `union Owner = Person | Firm  type Person { name: ID }  type Firm { name: ID }
      type Car { owner: Owner! @relationship(type: "OWNS", direction: IN) }`,
      "CREATE (:Person)-[:OWNS]->(:Car)<-[:OWNS]-(:Firm), (:Car)-[:OWNS]->(:Firm), (:Car)<-[:OWNS]-(:Firm)",
    );
    const findings = await check();
    expect(brief(findings)).toEqual(["reversed-relationship Car.owner 1 mends", "too-many-relationships Car.owner 1"]);
    await mend(findings);
    expect(brief(await check())).toEqual(["too-many-relationships Car.owner 1"]);
  });
});

describe("keys and indexes", () => {
  test("a repeated key, and then its missing constraint", async () => {
    const check = await plant(
      'type Tea @key(fields: "sku") { sku: ID }',
      "UNWIND [7, '7', 'a', 'a', 'a', 'b', null, null] AS sku CREATE (:Tea { sku: sku })",
    );
    const [repeated, index] = await check();
    expect(repeated.message).toBe("Tea.sku must be unique, and 5 nodes share 2 values.");
    expect(repeated.elementIds).toHaveLength(4);
    expect(index).toMatchObject({ kind: "missing-index", severity: "warning" });
    await cypher("MATCH (t:Tea) SET t.sku = elementId(t)");
    await mend([index]);
    expect(await check()).toEqual([]);
  });

  test("a key is grouped a range at a time, and no repeat falls between two ranges", async () => {
    await seed("UNWIND range(0, 999) AS i CREATE (:Tea { sku: i % 700 })");
    const statements = [];
    const read = (statement, parameters) => (statements.push(statement), cypher(statement, parameters));
    const key = { field: { name: "sku", owner: { name: "Tea" } }, title: "Tea.sku", parts: ["n.sku"] };
    const [finding] = await findRepeats(key, { nodes: "MATCH (n:Tea)", size: 1000, read, keysAtOnce: 100 });
    expect(finding.message).toBe("Tea.sku must be unique, and 600 nodes share 300 values.");
    expect(statements.length).toBeGreaterThan(5);
  });

  test("compound and nested keys", async () => {
    const check = await plant(
      `type Shop { id: ID! }
      type Till @key(fields: "row seat") @key(fields: "number shop { id }") {
        row: Int  seat: Int  number: Int!
        shop: Shop! @relationship(type: "IN", direction: OUT)
      }`,
      `CREATE (a:Shop { id: "a" }), (b:Shop { id: "b" }), (:Till { row: 1, seat: 11, number: 1 })-[:IN]->(a),
      (:Till { row: 11, seat: 1, number: 1 })-[:IN]->(b), (:Till { row: 1, seat: 11, number: 1 })-[:IN]->(b)`,
    );
    expect((await check()).map(({ message }) => message)).toEqual([
      "Till.row, seat must be unique, and 2 nodes share 1 value.",
      "Till's key { number shop { id } } must be unique, and 2 nodes share 1 value.",
      "Missing constraint for Till.row, seat.",
    ]);
  });

  test("a missing constraint and full-text index", async () => {
    const check = await plant(
      'type Tea @fulltext(indexes: [{ indexName: "teas", fields: ["name"] }]) { name: String @unique }',
      [],
    );
    const findings = await check();
    expect(findings.map(({ kind, severity }) => `${kind} ${severity}`)).toEqual(Array(2).fill("missing-index error"));
    await mend(findings);
    expect(await check()).toEqual([]);
  });
});

test("what the API reads without fault is no finding", async () => {
  const check = await plant(
    `scalar Json
    type Person {
      nick: String!
      data: Json!
      score: Int! @cypher(statement: "RETURN 1 AS score", columnName: "score")
      follows: [Person!]! @relationship(type: "FOLLOWS", direction: OUT)
      blocks: [Club!]! @relationship(type: "BLOCKS", direction: OUT)
      club: Club! @relationship(type: "LINKED", direction: OUT, queryDirection: UNDIRECTED_ONLY)
    }
    type Club { blocks: [Person!]! @relationship(type: "BLOCKS", direction: OUT) }`,
    `CREATE (a:Person { data: 1 })-[:FOLLOWS]->(b:Person { data: [1] })<-[:BLOCKS]-(c:Club), (a)-[:LINKED]->(c)-[:LINKED]->(b)`,
    { resolvers: { Person: { nick: () => "you" } } },
  );
  expect(await check()).toEqual([]);
});

test("sample bounds the nodes, types chooses the types, and progress names each label once", async () => {
  const check = await plant(
    `type Tea { name: ID! }  type Leaf @node(labels: ["Tea"]) { size: Int }  type Pot { name: ID! }
    type Cup @node(labels: ["$context.tenant"]) { name: ID! }`,
    "UNWIND range(1, 40) AS i CREATE (:Tea), (:Pot)",
  );
  const progress = [];
  const findings = await check({ sample: 30, onProgress: (step) => progress.push(step) });
  expect(brief(findings).slice(1)).toEqual(["missing-property Tea.name 30", "missing-property Pot.name 30"]);
  expect(findings[0]).toMatchObject({ kind: "not-checked", type: "Cup", severity: "warning" });
  expect(findings[1].elementIds).toHaveLength(5);
  expect(progress).toEqual([
    { label: "Tea", nodes: 30, done: 0, total: 2 },
    { label: "Pot", nodes: 30, done: 1, total: 2 },
  ]);
  expect(brief(await check({ types: ["Pot"] }))).toEqual(["missing-property Pot.name 40"]);
  await expect(check({ types: ["Pots"] })).rejects.toThrow('There is no type "Pots". Did you mean "Pot"?');
  await expect(check({ sample: 0 })).rejects.toThrow("sample must be a whole number from 1 up");
});
