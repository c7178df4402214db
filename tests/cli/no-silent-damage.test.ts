import { describe, expect, test } from "vitest";
import { allOf, compose, compositionWarnings, offlinePart } from "../../src/project/composition.js";
import { misnamed } from "../../src/project/diagnosis/subgraph-name.js";
import { diagnosticsOf, formatDiagnostic } from "../../src/project/diagnostics.js";
import { build, offlineOptions, readSubgraph } from "../../src/project/subgraph.js";
import { readSupergraph } from "../../src/project/supergraph.js";
import { project } from "../support/cli.js";

const LINK = 'extend schema @link(url: "https://specs.apollo.dev/federation/v2.5", import: ["@key", "@shareable"])\n';

/** Each subgraph is generated, unless its text is given as `{ handWritten }`. */
function projectOf(subgraphs) {
  const entries = Object.entries(subgraphs);
  const listed = entries.map(
    ([name]) => `  ${name}: { routing_url: "http://${name}", schema: { file: ${name}/sdl.graphql } }`,
  );
  const files = entries.map(([name, text]) =>
    text.handWritten ? [`${name}/sdl.graphql`, LINK + text.handWritten] : [`${name}/schema.graphql`, text],
  );
  return project({ "supergraph.yaml": `subgraphs:\n${listed.join("\n")}`, ...Object.fromEntries(files) });
}

/** The errors of composition, or else its warnings, as they are printed. */
async function told(subgraphs) {
  const { path } = projectOf(subgraphs);
  const parts = await allOf(readSupergraph(path).members.map((member) => offlinePart(member, {})));
  const diagnostics = await Promise.resolve(parts)
    .then(compose)
    .then(() => compositionWarnings(parts), diagnosticsOf);
  return diagnostics.map((each) => formatDiagnostic(each).replaceAll(`${path}/`, ""));
}

/** The type definitions with each `@generate` that a diagnostic advises. */
const withAdvice = (typeDefs, diagnostic) =>
  [...diagnostic.matchAll(/`(extend schema @generate.*?)`/g)].map(([, advice]) => `${typeDefs}\n${advice}`);

async function expectMended(count, typeDefs, diagnostic, tell) {
  const mended = withAdvice(typeDefs, diagnostic);
  expect(mended).toHaveLength(count);
  for (const each of mended) expect(await tell(each)).toEqual([]);
}

const COLONY = 'type Colony @key(fields: "id") {\n  id: ID!\n  name: String\n}';

describe("input fields that composition drops", () => {
  const visits = (keyword, roots = "") => `type Visit {
  colony: Colony @relationship(type: "AT", direction: OUT, nestedOperations: [CONNECT])
}
${keyword} Colony @key(fields: "id") ${roots} { id: ID! }`;
  const ROOTS_OFF = "@query(read: false) @mutation(operations: [])";

  test("are told at the line of the second subgraph, and each fix mends them", async () => {
    const [warning, ...others] = await told({ visits: visits("type", ROOTS_OFF), hives: COLONY });
    expect(others).toEqual([]);
    expect(warning).toMatch(/^visits\/schema.graphql:4:6\nhives\/schema.graphql:1:6\n {2}Warning: Composition drops/);
    expect(warning).toContain("ColonyWhere loses name, ");
    expect(warning).toContain('In "visits", write it as `extend type Colony`, if "hives" owns it; or add');
    expect(await told({ visits: visits("extend type"), hives: COLONY })).toEqual([]);
    await expectMended(2, visits("type", ROOTS_OFF), warning, (mended) => told({ visits: mended, hives: COLONY }));
  });

  test("are told of the user's own inputs too", async () => {
    const own = (name, fields) => ({
      handWritten: `input Page { ${fields} }\ntype Query { ${name}(page: Page): Int }`,
    });
    const [warning] = await told({ a: own("a", "size: Int  after: ID"), b: own("b", "size: Int") });
    expect(warning).toMatch(/^a\/sdl.graphql:2:7\nb\/sdl.graphql:2:7\n[^]*Page loses after\n.*the same fields/);
  });
});

describe("a generated name that clashes", () => {
  const HIVES = `type Colonial { id: ID }
type Colony @key(fields: "id") {
  id: ID!
  bees: [Bee!]! @relationship(type: "IN", direction: IN)
}
type Bee { name: String }`;
  const beside = (handWritten, hives = HIVES) => told({ hives, other: { handWritten } });
  const QUERY = "type Query { ping: Int }\n";

  test.each([
    ["ColonyBeesConnection", "4:3", "Colony.bees"],
    ["ColoniesConnection", "2:6", "Colony"],
    ["CreateBeesMutationResponse", "6:6", "Bee"],
    ["PageInfo", "\\d:\\d", "\\S+"],
  ])("the type %s is traced to its line, and each fix mends it", async (name, line, cause) => {
    const [error, ...others] = await beside(`${QUERY}enum ${name} { A }`);
    expect(others).toEqual([]);
    expect(error).toMatch(new RegExp(`^hives/schema.graphql:${line}\nother/sdl.graphql:3:6\n`));
    expect(error).toMatch(
      new RegExp(`"hives" generates ${name} from ${cause}\\.\n.*@generate\\(prefix: "Hives"\\).*DECLARED`),
    );
    await expectMended(2, HIVES, error, (hives) => beside(`${QUERY}enum ${name} { A }`, hives));
  });

  test("a root field is not mended by a prefix", async () => {
    const [error] = await beside("type Query { bees: Int }");
    expect(error).toMatch(/^hives\/schema.graphql:6:6\n[^]*"hives" generates Query.bees from Bee\./);
    expect(error).toMatch(/Fix: .*@plural.*DECLARED/);
    expect(error).not.toMatch(/prefix|extend type/);
    await expectMended(1, HIVES, error, (hives) => beside("type Query { bees: Int }", hives));
    expect(await beside("type Query { bees: Int }", `${HIVES} extend type Bee @plural(value: "workers")`)).toEqual([]);
  });

  test("DECLARED is not advised against what a type asks for", async () => {
    const [error] = await beside("type Query { bees: Int }", `${HIVES} extend type Bee @query`);
    expect(error).toMatch(/Fix: In "hives", rename the root fields with `@plural\(value:\)`\.$/);
  });

  test("an entity that two subgraphs generate from is mended by `extend type` or DECLARED", async () => {
    const stock = (keyword) => `${keyword} Colony @key(fields: "id") { id: ID!  jars: Int }`;
    const [error, ...others] = await told({ hives: COLONY, stock: stock("type") });
    expect(others).toEqual([]);
    expect(error).toContain('In "stock", write it as `extend type Colony`');
    expect(await told({ hives: COLONY, stock: stock("extend type") })).toEqual([]);
    await expectMended(1, stock("type"), error, (mended) => told({ hives: COLONY, stock: mended }));
  });

  test("a field beside a relationship is mended by DECLARED alone", async () => {
    const other = `${QUERY}type Colony @key(fields: "id") { id: ID!  beesConnection: Int }`;
    const [error] = await beside(other);
    expect(error).toMatch(/^hives\/schema.graphql:4:3\n[^]*generates Colony.beesConnection from Colony.bees\./);
    await expectMended(1, HIVES, error, (hives) => beside(other, hives));
  });

  test("a point is mended by neither", async () => {
    const [error] = await told({ a: "type Pin {\n  at: Point\n}", b: { handWritten: `${QUERY}scalar Point` } });
    expect(error).toMatch(/^a\/schema.graphql:2:3\n[^]*Rename the other type/);
  });
});

describe("writes under the label of another subgraph's entity", () => {
  const BOOKS = 'type Book @key(fields: "isbn") { isbn: ID!  title: String }';
  const reviews = (options = "", directives = "") => `type Review {
  book: Book @relationship(type: "OF", direction: OUT${options})
}
extend type Book @key(fields: "isbn") ${directives} { isbn: ID! }`;

  test("through a relationship, and each fix mends it", async () => {
    const [warning, ...others] = await told({ books: BOOKS, reviews: reviews() });
    expect(others).toEqual([]);
    expect(warning).toMatch(/^reviews\/schema.graphql:2:3\nbooks\/schema.graphql:1:6\n/);
    expect(warning).toContain(
      'Review.book, "reviews" can create, change and delete nodes with the label Book, and "books" owns',
    );
    const [, operations, label] = /`(nestedOperations: .*?)`.*`(@node.*?)`/.exec(warning);
    expect(await told({ books: BOOKS, reviews: reviews(`, ${operations}`) })).toEqual([]);
    expect(await told({ books: BOOKS, reviews: reviews("", label) })).toEqual([]);
  });

  test("through the root fields of a type with another name", async () => {
    const stock = (more) => `type Item @node(labels: ["Book"]) ${more} { count: Int }`;
    const [warning] = await told({ books: BOOKS, stock: stock("@mutation(operations: [DELETE])") });
    expect(warning).toMatch(/the mutations of Item, "stock" can delete nodes[^]*`@mutation\(operations: \[\]\)`/);
    expect(await told({ books: BOOKS, stock: stock("@mutation(operations: [])") })).toEqual([]);
  });

  test("are none where no mutation leads there, or the owner is not in Neo4j", async () => {
    expect(await told({ books: BOOKS, reviews: `${reviews()}\nextend schema @mutation(operations: [])` })).toEqual([]);
    expect(await told({ books: { handWritten: BOOKS }, reviews: reviews() })).toEqual([]);
  });
});

describe("a subgraph that is served under another name", () => {
  const REVIEWS = `type Review { book: Book @relationship(type: "OF", direction: OUT) }
    extend type Book @key(fields: "isbn") { isbn: ID! }`;
  async function warningFor(typeDefs, name) {
    const { path } = projectOf({ reviews: typeDefs });
    const subgraph = readSubgraph(`${path}/reviews`, { name });
    return misnamed(subgraph, await build(await offlineOptions(subgraph, {}), subgraph.name));
  }

  test.each([undefined, "ratings"])("is told of it with --name %s", async (name) => {
    expect(await warningFor(REVIEWS, name)).toMatchObject({
      file: expect.stringMatching(/supergraph.yaml$/),
      line: 2,
      message: expect.stringMatching(name ? /such as RatingsBook/ : /such as RefBook/),
      fix: expect.stringContaining("--name reviews"),
    });
  });

  test("is not told where the name is right, or changes nothing", async () => {
    expect(await warningFor(REVIEWS, "reviews")).toBeUndefined();
    expect(await warningFor(`${REVIEWS} extend schema @generate(subgraph: "reviews")`, undefined)).toBeUndefined();
    expect(await warningFor(`${REVIEWS} extend schema @generate(prefix: "R")`, undefined)).toBeUndefined();
    expect(await warningFor("type Review { stars: Int }", undefined)).toBeUndefined();
  });
});
