import { buildSubgraphSchema } from "@apollo/subgraph";
import { parse } from "graphql";
import { SignJWT } from "jose";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { build } from "../support/api.js";
import { seed } from "../support/database.js";
import { startSupergraph } from "../support/supergraph.js";

const KEY = "a secret that is long enough for HS256";
const CACHE = "directive @cacheControl(maxAge: Int) on OBJECT | FIELD_DEFINITION";

const LIBRARY = `
  extend schema
    @link(url: "https://specs.apollo.dev/federation/v2.5", import: ["@key", "@shareable", "@inaccessible", "@tag", "@composeDirective"])
    @link(url: "https://example.com/shelving/v1.0", import: ["@shelved"]) @composeDirective(name: "@shelved")
  directive @shelved on OBJECT
  ${CACHE}
  interface Item @key(fields: "code") { code: ID!  title: String }
  type Book implements Item @key(fields: "code") @shelved @cacheControl(maxAge: 60) {
    code: ID!
    title: String @shareable
    pages: Int @tag(name: "public")
    cost: Int @inaccessible
    status: String
    price(tax: Int = 0): Int @cypher(statement: "RETURN this.cost + $tax AS price")
    inserts: [Extra!]! @relationship(type: "WITH", direction: OUT)
    extras: [Extra!]! @computed(from: "extras: inserts { __typename }")
  }
  type Disc implements Item @key(fields: "code") { code: ID!  title: String @shareable }
  union Extra = Chart | Poster
  type Chart @shareable { scale: Int }
  type Poster @shareable { motif: String }`;

const LOANS = `
  ${CACHE}
  extend type Book @key(fields: "code") @node(labels: ["LentBook"]) @cacheControl(maxAge: 20) {
    code: ID! @external
    title: String @external
    pages: Int @external
    cost: Int @external
    price(tax: Int = 0): Int @external
    extras: [Extra!]! @external
    status: String @override(from: "library")
    loans: [Loan!]! @relationship(type: "OF", direction: IN)
    days: Int @requires(fields: "pages") @cypher(statement: "RETURN external.pages / 10 AS days")
    deposit: Int @customResolver(requires: "cost gross: price(tax: 5) loansAggregate { count }")
    checklist: String @customResolver(requires: "extras { ... on Chart { size: scale } ... on Poster { motif } }")
  }
  union Extra = Chart | Poster
  type Chart @shareable { scale: Int }
  type Poster @shareable { motif: String }
  type Member @extends @key(fields: "card") { card: ID! }
  type Loan @key(fields: "nr") @authorization(filter: [{ requireAuthentication: false, where: { OR: [{ node: { open: true } }, { node: { member: { card: "$jwt.sub" } } }] } }]) {
    nr: Int!
    open: Boolean
    book: Book! @relationship(type: "OF", direction: OUT) @provides(fields: "title")
    member: Member @relationship(type: "BY", direction: OUT)
    fine: Int @customResolver(requires: "nr book { cost }")
  }`;

const RATINGS = `type Item @key(fields: "code") @interfaceObject @node(labels: ["Rated"]) { code: ID!  stars: Int }`;

const members = buildSubgraphSchema({
  typeDefs: parse(`
    extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key"])
    type Query { whoAmI: String }
    type Member @key(fields: "card") { card: ID!  name: String }`),
  resolvers: {
    Query: { whoAmI: (_source, _args, { token }) => token },
    Member: { __resolveReference: ({ card }) => ({ card, name: card.toUpperCase() }) },
  },
});

/** Does what usage reporting does: has the gateway ask its subgraphs for traces, and takes the joined one. */
const traces = [];
const tracing = {
  async requestDidStart({ metrics }) {
    metrics.captureTraces = true;
    return { willSendResponse: async () => void traces.push(metrics.queryPlanTrace) };
  },
};

let supergraph;
const books = (selection) => `{ books(options: { sort: [{ code: ASC }] }) { ${selection} } }`;

beforeAll(async () => {
  await seed(`
    CREATE (atlas:Book {code: 'b1', title: 'Atlas', pages: 300, cost: 40, status: 'old'})-[:WITH]->(:Chart {scale: 25}),
      (:Book {code: 'b2', title: 'Odes', pages: 90, cost: 8})-[:WITH]->(:Poster {motif: 'urn'}), (:Disc {code: 'd1', title: 'Fugues'}),
      (lent:LentBook {code: 'b1', title: 'Atlas (copy)', status: 'out'})<-[:OF]-(:Loan {nr: 1, open: true})-[:BY]->(:Member {card: 'ann'}),
      (lent)<-[:OF]-(:Loan {nr: 2})-[:BY]->(:Member {card: 'bo'}), (:Rated {code: 'd1', stars: 5})`);
  const resolvers = {
    Book: {
      deposit: ({ cost, gross, loansAggregate }) => cost + gross + loansAggregate.count,
      checklist: ({ extras }) => JSON.stringify(extras),
    },
    Loan: { fine: ({ nr, book }) => nr * book.cost },
  };
  const schemaOf = async (subgraph, typeDefs, options = {}) => (await build(typeDefs, { subgraph, ...options })).schema;
  supergraph = await startSupergraph(
    {
      library: await schemaOf("library", LIBRARY),
      loans: await schemaOf("loans", LOANS, { resolvers, features: { authorization: { key: KEY } } }),
      ratings: await schemaOf("ratings", RATINGS),
      members,
    },
    [tracing],
  );
});
afterAll(() => supergraph?.stop());

describe("through the gateway", () => {
  test("@key joins subgraphs with one statement in each, and @override moves a field", async () => {
    const { data, statements } = await supergraph.send(books("title status loans { member { name } }"));
    expect(data.books).toEqual([
      { title: "Atlas", status: "out", loans: [{ member: { name: "ANN" } }] },
      { title: "Odes", status: null, loans: [] },
    ]);
    expect(statements).toHaveLength(2);
  });

  test("@requires and @external bring values to a statement and to resolvers", async () => {
    expect((await supergraph.data(books("days deposit checklist"))).books).toEqual([
      { days: 30, deposit: 86, checklist: `[{"size":25}]` },
      { days: null, deposit: 21, checklist: `[{"motif":"urn"}]` },
    ]);
    expect(await supergraph.data("{ loans { fine } }")).toEqual({ loans: [{ fine: 40 }] });
  });

  test("@provides spares a visit to the owner", async () => {
    const { data, statements } = await supergraph.send("{ loans { book { title } } }");
    expect([data.loans, statements.length]).toEqual([[{ book: { title: "Atlas (copy)" } }], 1]);
  });

  test("@interfaceObject adds to each implementation", async () => {
    expect(
      (await supergraph.data("{ items(options: { sort: [{ code: DESC }], limit: 2 }) { __typename stars } }")).items,
    ).toEqual([
      { __typename: "Disc", stars: 5 },
      { __typename: "Book", stars: null },
    ]);
  });

  test("@inaccessible hides a field and its filters, and @tag and @composeDirective reach the supergraph", async () => {
    for (const operation of ["{ books { cost } }", "{ books(where: { cost_GT: 1 }) { code } }"])
      expect((await supergraph.send(operation)).errors[0].extensions.code).toBe("GRAPHQL_VALIDATION_FAILED");
    expect(supergraph.supergraphSdl).toMatch(/pages_GT: Int @tag\(name: "public"\)/);
    expect(supergraph.supergraphSdl).toMatch(/type Book [^{]*@shelved/);
  });

  test("the Authorization header reaches each subgraph's context", async () => {
    const token = await new SignJWT({ sub: "bo" }).setProtectedHeader({ alg: "HS256" }).sign(Buffer.from(KEY));
    const authorization = `Bearer ${token}`;
    expect(
      await supergraph.data(`{ whoAmI books(where: { code: "b1" }) { loansAggregate { count } } }`, { authorization }),
    ).toEqual({ whoAmI: authorization, books: [{ loansAggregate: { count: 2 } }] });
  });

  test("@cacheControl on an entity limits how long the answer may be kept", async () => {
    expect((await supergraph.send(books("title"))).headers.get("cache-control")).toBe("max-age=60, public");
    expect((await supergraph.send(books("title status"))).headers.get("cache-control")).toBe("max-age=20, public");
  });

  test("each subgraph's ftv1 trace has its fields", async () => {
    await supergraph.data(books("title deposit"));
    const fields = ({ parentType, responseName, child }) => [
      ...(responseName ? [`${parentType}.${responseName}`] : []),
      ...child.flatMap(fields),
    ];
    const fetches = traces.at(-1).sequence.nodes.map((node) => (node.flatten?.node ?? node).fetch);
    expect(fetches.map(({ serviceName, trace }) => [serviceName, fields(trace.root)])).toEqual([
      ["library", expect.arrayContaining(["Query.books", "Book.title"])],
      ["loans", ["Query._entities", "Book.deposit", "Book.deposit"]],
    ]);
  });

  test("a mutation's response crosses subgraphs", async () => {
    const data = await supergraph.data(`mutation {
      createLoans(input: [{ nr: 3, open: true, book: { connectOrCreate: { where: { node: { code: "b2" } }, onCreate: { node: { code: "b2" } } } } }]) {
        loans { fine book { pages days stars } } } }`);
    expect(data.createLoans.loans).toEqual([{ fine: 24, book: { pages: 90, days: 9, stars: null } }]);
  });

  test("a subgraph that is down fails its own fields", async () => {
    await supergraph.stopSubgraph("ratings");
    const { data, errors } = await supergraph.send(`{ books(where: { code: "b1" }) { title status stars } }`);
    expect(data.books).toEqual([{ title: "Atlas", status: "out", stars: null }]);
    expect(errors.map(({ message }) => message)).toEqual([expect.stringContaining("ECONNREFUSED")]);
  });
});
