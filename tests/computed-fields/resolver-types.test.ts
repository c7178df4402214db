import { beforeAll, expect, test } from "vitest";
import { Neo4jGraphQL } from "../../src/index.js";
import { compileErrors } from "../support/compile.js";

const typeDefs = `
  scalar Json
  enum Mood { CALM BUSY }
  input Range { from: DateTime!, step: Int! = 1, within: Range }
  fragment Titled on Work { title }
  interface Work { title: String! }
  type Book implements Work { title: String!, pages: Int, label: String! @customResolver(requires: "title") }
  type Film implements Work { title: String!, minutes: Int! }
  interface Wrote @relationshipProperties { year: Int!, age: Int! @customResolver(requires: "year") }
  type Author @key(fields: "id") {
    id: ID!
    name: String!
    slug: String @populatedBy(callback: "slug")
    secret: String @private
    born: DateTime
    sales: BigInt!
    home: Point
    mood: Mood!
    extra: Json
    rank: Int @external
    works: [Work!]! @relationship(type: "MADE", direction: OUT)
    books: [Book!]! @relationship(type: "WROTE", direction: OUT, properties: "Wrote")
    greeting(polite: Boolean! = true, range: Range, where: BookWhere): String! @customResolver(requires: "name")
    profile: String @customResolver(requires: "code: secret born sales home { latitude } mood extra rank greeting")
    summary: String @customResolver(requires: "works { __typename ...Titled ... on Book { pages } } booksAggregate { count }")
    years(all: Boolean!): [Int!]! @customResolver(
      requires: "booksConnection { edges { year } } name @include(if: $all) mood @skip(if: true)"
    )
    longest: Book @customResolver(requires: "books { title: pages } works { __typename title }")
    constant: Int @customResolver
  }
  type Query { find(text: String!): [Work!]! }
  type Mutation { rename(id: ID!, name: String): Author! }
  type Subscription { ticks(every: Int!): Int! }
`;

const SOURCES = {
  'Author"]["greeting': "{ name: string }",
  'Author"]["profile': `{
    code: string | null; born: string | null; sales: string; home: { latitude: number } | null;
    mood: "CALM" | "BUSY"; extra: unknown; rank: number | null; greeting: string }`,
  'Author"]["summary': `{
    works: ({ __typename: "Book"; title: string; pages: number | null } | { __typename: "Film"; title: string })[];
    booksAggregate: { count: number } | null }`,
  'Author"]["years': "{ booksConnection: { edges: { year: number }[] }; name?: string }",
  'Author"]["constant': "{}",
  'Wrote"]["age': "{ year: number }",
};

const CASES = {
  right: `{
    Author: {
      greeting: ({ name }, { polite, range, where }, { user }) =>
        polite ? name + user + range?.from.year.toFixed() + range?.within?.step.toFixed() + where?.pages_GT : name,
      longest: async ({ books }) => books[0],
      years: { resolve: ({ booksConnection }) => booksConnection.edges.map(({ year }) => year) },
      name: ({ name }) => name.toUpperCase(),
      __resolveReference: ({ id }) => ({ id, name: "Anonymous", born: new Date() }),
    },
    Work: { __resolveType: () => "Book" },
    Query: { find: (_, { text }) => [node, { __typename: "Film", title: text }] },
    Mutation: { rename: async () => node },
    Subscription: { ticks: { subscribe: async function* (_, { every }) { yield every; }, resolve: (n) => n } },
  }`,
  unrequired: "{ Author: { greeting: (source) => source.id } }",
  unrequiredBeneath: "{ Author: { longest: ({ books }) => (books[0].label ? null : null) } }",
  unknownArgument: "{ Author: { greeting: (_, args) => args.rude } }",
  unknownContext: "{ Author: { greeting: (_, __, context) => context.account } }",
  wrongResult: "{ Author: { greeting: () => 5 } }",
  nullResult: "{ Author: { greeting: () => null } }",
  wrongNode: "{ Author: { longest: ({ works }) => works.find((work) => work.__typename === 'Film') } }",
  wrongObject: "{ Author: { longest: () => ({ title: 5 }) } }",
  unknownKey: "{ Author: { __resolveReference: (key) => (key.name ? null : null) } }",
};

let errors;
const errorsIn = (name) => errors.filter((error) => error.startsWith(`${name}.ts`));

beforeAll(async () => {
  const modules = Object.entries(CASES).map(([name, resolvers]) => [
    `${name}.ts`,
    `import { Neo4jGraphQL } from "neo4j-subgraph-kit";
     import type { Resolvers } from "./types.js";
     declare const node: import("neo4j-driver").Node;
     const resolvers: Resolvers<{ user: string }> = ${resolvers};
     new Neo4jGraphQL({ typeDefs: "", resolvers });`,
  ]);
  errors = compileErrors({
    "types.ts": await new Neo4jGraphQL({ typeDefs }).generateTypes(),
    "sources.ts": `import type { Sources } from "./types.js";
      type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : [A, B];
      ${Object.entries(SOURCES)
        .map(([path, type], index) => `const same${index}: Same<Sources["${path}"], ${type}> = true;`)
        .join("\n")}`,
    ...Object.fromEntries(modules),
  });
}, 120_000);

test("the module compiles, and is made with no resolvers, callbacks or driver", () => {
  expect(errorsIn("types")).toEqual([]);
});

test("each source is exactly its requirement", () => {
  expect(errorsIn("sources")).toEqual([]);
});

test("resolvers that keep to their requirements compile", () => {
  expect(errorsIn("right")).toEqual([]);
});

test.each([
  ["unrequired", "Property 'id' does not exist on type '{ name: string; }'"],
  ["unrequiredBeneath", "Property 'label' does not exist"],
  ["unknownArgument", "Property 'rude' does not exist"],
  ["unknownContext", "Property 'account' does not exist"],
  ["wrongResult", "Type 'number' is not assignable"],
  ["nullResult", "Type 'null' is not assignable"],
  ["wrongNode", "is not assignable"],
  ["wrongObject", "is not assignable"],
  ["unknownKey", "Property 'name' does not exist"],
])("%s is a compile error", (name, message) => {
  expect(errorsIn(name)).toEqual([expect.stringContaining(message)]);
});

test("a mistake in a requirement rejects", async () => {
  const library = new Neo4jGraphQL({ typeDefs: `type Tea { name: String, a: Int @customResolver(requires: "nme") }` });
  await expect(library.generateTypes()).rejects.toThrow('Cannot query field "nme"');
});
