import { parse, validate } from "graphql";
import { describe, expect, test } from "vitest";
import { schemaMap } from "../../src/dev/map/schema-map.js";
import { firstQuery, queryOn } from "../../src/dev/page/queries.js";
import { resultGraph } from "../../src/dev/page/result/result-graph.js";
import { Neo4jGraphQL } from "../../src/index.js";
import { compose } from "../../src/project/composition.js";
import { sdlOf } from "../../src/project/subgraph.js";

const typeDefs = `
  interface Work { title: String! }
  union Subject = Person | Place
  type Book implements Work @node @key(fields: "isbn") {
    isbn: ID!
    title: String!
    authors: [Person!]! @relationship(type: "WROTE", direction: IN, properties: "Credit")
    subjects: [Subject!]! @relationship(type: "ABOUT", direction: OUT)
    blurb: String @customResolver(requires: "authorsConnection { edges { properties { share } node { name } } } subjects { ... on Place { name } }")
  }
  type Credit @relationshipProperties { share: Float }
  type Person @node {
    personId: Int!
    name: String!
    books: [Book!]! @relationship(type: "WROTE", direction: OUT, properties: "Credit")
    mentors: [Person!]! @relationship(type: "TAUGHT", direction: IN)
  }
  type Place @node @query(read: false, aggregate: false) { name: String }
  type Diary @node @authentication { text: String }`;
const REVIEWS = `
  extend schema @link(url: "https://specs.apollo.dev/federation/v2.5", import: ["@key", "@external", "@requires"])
  type Book @key(fields: "isbn") { isbn: ID!  title: String! @external  reviews: [Review!]! @requires(fields: "title") }
  type Review { stars: Int }`;

describe.each([5, 7])("api %i", async (api) => {
  const resolvers = { Book: { blurb: () => "" } };
  const library = new Neo4jGraphQL({ typeDefs, api, resolvers, features: { authorization: { key: "a secret" } } });
  const schema = await library.getSubgraphSchema({ name: "books" });
  const parts = [
    { name: "reviews", url: "http://reviews.example", sdl: REVIEWS },
    { name: "books", url: "http://books.example", sdl: await sdlOf(schema) },
  ];
  const map = schemaMap(
    compose(parts),
    new Map([
      ["reviews", undefined],
      ["books", library.context.model],
    ]),
  );
  const type = (name) => map.types.find((each) => each.name === name);

  test("the map has the written types with their owners, and none that is generated", () => {
    expect(map.types.map(({ name, subgraph }) => `${name} ${subgraph}`).join(", ")).toBe(
      "Book books, Diary books, Person books, Place books, Review reviews, Subject books, Work books",
    );
    expect(
      type("Book")
        .fields.map(({ name }) => name)
        .sort()
        .join(" "),
    ).toBe("authors blurb isbn reviews subjects title");
    expect(map.edges.map(({ from, kind, label, to }) => `${from} ${label || kind} ${to}`).sort()).toEqual([
      "Book ABOUT Subject",
      "Book member Work",
      "Book reviews Review",
      "Person TAUGHT Person",
      "Person WROTE Book",
      "Person member Subject",
      "Place member Subject",
    ]);
  });

  test("a requirement is followed through connections and fragments, and read from a hand-written @requires", () => {
    const requires = (name) => type("Book").fields.find((field) => field.name === name).requires;
    expect(requires("blurb")).toEqual(["Book.authors", "Credit.share", "Person.name", "Book.subjects", "Place.name"]);
    expect(requires("reviews")).toEqual(["Book.title"]);
  });

  test.each(["Book", "Person", "Subject", "Work", "Diary"])("the query on %s is valid and has a limit", (name) => {
    const query = queryOn(type(name), schema, map);
    expect(validate(schema, parse(query))).toEqual([]);
    expect(query).toContain("limit: 10");
  });

  test("the first query is on a type that has nodes and needs no token", () => {
    expect(
      firstQuery(
        schema,
        map,
        new Map([
          ["Diary", 9],
          ["Person", 2],
          ["Book", 0],
        ]),
      ),
    ).toMatch(/^query Person /);
  });

  test("a result's nodes are joined by their keys, through aliases and connections, and edges point as stored", () => {
    const document = parse(`{ people { n: personId mentors { personId name }
      booksConnection { edges { node { title subjects { ... on Place { name } } } } } } }`);
    const booksConnection = { edges: [{ node: { title: "Tea", subjects: [{ name: "Uji" }] } }] };
    const people = [
      { n: 1, mentors: [{ personId: 2, name: "Bo" }], booksConnection },
      { n: 2, mentors: [], booksConnection: { edges: [] } },
    ];
    const { nodes, edges } = resultGraph({ document, result: { data: { people } } }, schema, map);
    const names = new Map(nodes.map(({ id, type, values }) => [id, `${type.name}(${[...values.values()]})`]));
    expect(nodes).toHaveLength(4);
    expect(edges.map(({ from, label, to }) => `${names.get(from)} ${label} ${names.get(to)}`)).toEqual([
      "Person(2,Bo) TAUGHT Person(1)",
      "Person(1) WROTE Book(Tea)",
      "Book(Tea) ABOUT Place(Uji)",
    ]);
  });
});
