import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { inferDraft } from "../../src/inspect/infer/infer.js";
import { printDraft } from "../../src/inspect/infer/print.js";
import { dataFrom, project } from "../../tests/support/cli.js";
import { build } from "../support/api.js";
import { driver, seed, uri } from "../support/database.js";

const NURSERY = [
  "CREATE CONSTRAINT plant_sku FOR (p:Plant) REQUIRE p.sku IS UNIQUE",
  "CREATE CONSTRAINT plant_tag FOR (p:Plant) REQUIRE p.tag IS UNIQUE",
  "CREATE CONSTRAINT FOR (b:flower_bed) REQUIRE (b.row, b.place) IS UNIQUE",
  `CREATE (ada:Gardener:Staff { gardenerId: 1, email: 'ada@example.com', town: 'Ås', password_hash: 'x', \`first seen\`: date('2020-01-02') }),
    (ben:Gardener { gardenerId: 2, email: 'ben@example.com', town: 'Bø' }), (:Gardener { gardenerId: 3, email: 'cy@example.com', town: 'Bø' }),
    (fern:Plant { sku: 'F', tag: 'f', price: 4, seeds: 3000000000, sizes: [1, 2], code: 1, batchId: 7, from: point({ longitude: 5, latitude: 60 }) }),
    (moss:Plant { sku: 'M', price: 2.5, seeds: 1, sizes: [], code: 'one', batchId: 'b7' }),
    (bed:flower_bed { row: 1, place: 1, corner: point({ x: 1, y: 2 }) }), (fern)-[:GROWS_IN]->(bed), (:Nothing), ()-[:NEAR]->(bed),
    (ada)-[:PLACED]->(one:Order { serial: 'A1', at: datetime('2024-05-01T10:00Z') }), (ada)-[:PLACED]->(two:Order { serial: 'A2', at: datetime('2024-05-02T10:00Z') }),
    (one)-[:CONTAINS { quantity: 2, note: 'gift' }]->(fern), (one)-[:CONTAINS { quantity: 5 }]->(moss), (two)-[:CONTAINS { quantity: 1 }]->(fern),
    (ben)-[:REPORTS_TO]->(ada)`,
];

const inferred = async () => printDraft(await inferDraft(driver, () => {}), {});

describe("from a nursery's graph", () => {
  let typeDefs;
  beforeAll(async () => {
    await seed(...NURSERY);
    typeDefs = await inferred();
  });

  /** The lines of a type, with its heading first. */
  const linesOf = (name) => new RegExp(`^type ${name} [^]*?(?=\n})`, "m").exec(typeDefs)[0].split(/\n */);

  test("each property gets the narrowest type that holds its values, and ! if it is always there", () => {
    expect(linesOf("Plant")).toEqual(
      expect.arrayContaining([
        "price: Float!",
        "seeds: BigInt!",
        "sizes: [Int!]!",
        "batchId: ID!",
        "from: Point",
        '# "code" is left out: it is stored as Int and String.',
      ]),
    );
    expect(linesOf("ContainsProperties").slice(1)).toEqual(["note: String", "quantity: Int!"]);
    expect(linesOf("FlowerBed")).toContain("corner: CartesianPoint!");
    expect(linesOf("Gardener")).toContain('firstSeen: Date @alias(property: "first seen")');
  });

  test("a relationship is to one node where no node has two, and says that this is a guess", () => {
    expect(linesOf("Order").slice(-2)).toEqual([
      'plants: [Plant!]! @relationship(type: "CONTAINS", direction: OUT, properties: "ContainsProperties")',
      'staff: Staff! @relationship(type: "PLACED", direction: IN) # Guess: each has exactly one.',
    ]);
    expect(linesOf("Plant")).toContain(
      'flowerBed: FlowerBed @relationship(type: "GROWS_IN", direction: OUT) # Guess: each has at most one.',
    );
  });

  test("there is a type for each label, which also has the labels that always come with it", () => {
    expect(typeDefs.match(/^type \w+/gm).join()).toBe(
      "type Gardener,type Order,type Plant,type Staff,type FlowerBed,type ContainsProperties",
    );
    expect(linesOf("Staff")[0]).toBe('type Staff @node(labels: ["Staff", "Gardener"]) {');
  });

  test("constraints give keys and @unique", () => {
    expect(linesOf("Plant")).toEqual(
      expect.arrayContaining([
        'type Plant @node @key(fields: "sku") {',
        'sku: String! @unique(constraintName: "plant_sku")',
        'tag: String @unique(constraintName: "plant_tag")',
      ]),
    );
    expect(linesOf("FlowerBed")[0]).toContain('@key(fields: "row place")');
  });

  test("values that are merely unique give proposals, which work once their # is taken away", async () => {
    expect(linesOf("Gardener")).toContain("email: String! # Guess: could be @unique, since no two are the same.");
    expect(linesOf("Gardener")).toContain("town: String!");
    const { data } = await build(typeDefs.replaceAll("# extend", "extend"), { subgraph: true });
    expect(
      await data(`{ _entities(representations: [{ __typename: "Gardener", gardenerId: 2 }, { __typename: "Order", serial: "A2" }]) {
        ... on Gardener { email } ... on Order { at } } }`),
    ).toEqual({ _entities: [{ email: "ben@example.com" }, { at: "2024-05-02T10:00:00.000Z" }] });
  });

  test.each([5, 7])(
    "under version %i the data agrees with the result, and a password is not in the API",
    async (api) => {
      const { library, schema } = await build(typeDefs, { api, subgraph: true });
      expect(await library.checkData()).toEqual([]);
      expect(Object.keys(schema.getType("Gardener").getFields())).not.toContain("passwordHash");
    },
  );

  test("two commands lead from an empty folder to a project that passes check and answers its first query", async () => {
    const folder = project();
    const env = { NEO4J_URI: uri, NEO4J_PASSWORD: "it's #1 $ecret" };
    expect(await folder.run(["init", "--from-database", "--read-only", "--api", "7"], env)).toMatchObject({ code: 0 });
    if (process.platform !== "win32") expect(statSync(join(folder.path, ".env")).mode & 0o077).toBe(0);
    expect(folder.read("graph/schema.graphql")).toContain("@generate(api: 7)");

    expect(await folder.run(["check", "--strict"])).toMatchObject({ code: 0 });

    const url = await folder.start(["dev", "--port", "0"]).address();
    expect((await dataFrom(url, folder.read("tour.graphql"))).gardeners).toHaveLength(3);
    const query = `{ orders(where: { serial: { eq: "A2" } }) { staff { email } plantsConnection { edges { properties { quantity } } } }
      __schema { mutationType { name } } }`;
    expect(await dataFrom(url, query)).toEqual({
      orders: [{ staff: { email: "ada@example.com" }, plantsConnection: { edges: [{ properties: { quantity: 1 } }] } }],
      __schema: { mutationType: null },
    });
  });

  test("a password is not written where git would take it", async () => {
    const folder = project({ ".gitignore": "node_modules\n" });
    const { stdout } = await folder.run(["init", "--from-database"], { NEO4J_URI: uri, NEO4J_PASSWORD: "secret" });
    expect(stdout).toContain("Set NEO4J_PASSWORD in .env");
    expect(folder.read(".env")).toBe(`NEO4J_URI='${uri}'\n`);
  });
});

test("awkward names still give a schema that builds and agrees with the data", async () => {
  await seed(`CREATE (a:Query { \`1st\`: 1, \`__proto__\`: 'p', AND: true, a_b: 1, aB: 2, 名前: 'x', 住所: 'y', toolsConnection: 1 }),
    (a)-[:\`a"b\`]->(:Tool { n: 1 }), (a)-[:R]->(:\`本\` { n: 1 }), (:\`Back\`\`tick\`:\`$context.x\` { n: 1 }), (:Tools { n: 1 }), (:ToolWhere { n: 1 })`);
  const { library, data } = await build(await inferred(), { subgraph: true });
  expect(await library.checkData()).toEqual([]);
  expect(await data("{ queryNodes { aB aB2 proto } backTicks { n } }")).toEqual({
    queryNodes: [{ aB: 2, aB2: 1, proto: "p" }],
    backTicks: [{ n: 1 }],
  });
});

test("an empty database is one message, and nothing is written", async () => {
  await seed();
  const folder = project();
  const result = await folder.run(["init", "--from-database"], { NEO4J_URI: uri });
  expect(result).toMatchObject({ code: 1, stderr: expect.stringMatching(/^The database has no labelled node/) });
  expect(existsSync(join(folder.path, "supergraph.yaml"))).toBe(false);
});
