import { beforeAll, describe, expect, test } from "vitest";
import { build } from "../support/api.js";
import { seed } from "../support/database.js";

const from = (statement) => `@cypher(statement: "${statement}", columnName: "x")`;
const SEATS = "MATCH (s:Seat) WITH s ORDER BY s.nr WITH s.row AS row, collect(s) AS seats ORDER BY row";
const THINGS =
  "MATCH (s:Seat) WITH s ORDER BY s.nr UNWIND CASE s.nr WHEN 1 THEN [{ text: 'aisle', at: datetime('2031-02-01T10:00Z'), near: s }, s, null, { width: 2 }] ELSE s END AS x RETURN x";

const typeDefs = (version) => `
  type Seat @node @authorization(filter: [{ requireAuthentication: false, where: { node: { ${version === 5 ? "open: true" : "open: { eq: true }"} } } }]) {
    nr: Int!
    open: Boolean!
    twice: Int! ${from("RETURN this.nr * 2 AS x")}
  }
  type Hall @node {
    name: String!
    rows: [[Seat!]!]! ${from(`${SEATS} RETURN seats AS x`)}
    sizes: [[Int!]!]! ${from("UNWIND [1, 2] AS i RETURN [i, size(this.name)] AS x")}
    things: [Thing!]! ${from(THINGS)}
    summary: String @customResolver(requires: "rows { n: nr } sizes things { __typename ... on Sign { t: text near { nr } } ... on Seat { n: nr } }")
  }
  interface Mark { text: String }
  type Sign implements Mark { text: String  at: DateTime  near: Seat }
  type Gap implements Mark { text: String  width: Int }
  union Thing = Seat | Sign | Gap
  type Query {
    given(rows: Any): [[Int]] ${from("UNWIND $rows AS x RETURN x")}
    cube(rows: Any): [[[Int]]] ${from("UNWIND $rows AS x RETURN x")}
    plan: [[Seat!]!]! ${from(`${SEATS} RETURN collect(seats) AS x`)}
    floors: [[[Seat!]!]!]! ${from(`${SEATS} RETURN [seats, []] AS x`)}
    signs: [[Sign!]!]! ${from("UNWIND ['in', 'out'] AS text RETURN [{ text: text }] AS x")}
    grid: [[Thing!]!]! ${from("MATCH (s:Seat {nr: 1}) RETURN [[s, { width: 1 }], []] AS x")}
    marks: [Mark!]! ${from("RETURN [{ __typename: 'Sign', text: 'exit' }, { __typename: 'Gap', width: 3 }] AS x")}
    mark: Mark ${from("RETURN { __typename: 'Gap', width: 3 } AS x")}
    copies: [Thing] ${from("MATCH (s:Seat {nr: 2}) RETURN s { .* } AS x")}
  }
  type Mutation { stack: [[Hall!]!]! ${from("UNWIND ['a', 'b'] AS name CREATE (h:Annex { name: name }) RETURN [h] AS x")} }
  scalar Any`;

const resolvers = {
  Thing: { __resolveType: (map) => ("text" in map ? "Sign" : "width" in map ? "Gap" : "Seat") },
  Hall: { summary: ({ rows, sizes, things }) => JSON.stringify({ rows, sizes, things }) },
};
const seats = (...numbers) => numbers.map((nr) => ({ nr }));

beforeAll(() =>
  seed(`CREATE (:Hall {name: 'Great'}), (:Seat {nr: 1, row: 1, open: true}), (:Seat {nr: 2, row: 1, open: false}),
    (:Seat {nr: 3, row: 2, open: false}), (:Seat {nr: 4, row: 3, open: true})`),
);

describe.each([5, 7])("under version %i", (version) => {
  let api;
  beforeAll(async () => {
    api = await build(typeDefs(version), { api: version, resolvers, features: { authorization: { key: "secret" } } });
  });

  // prettier-ignore
  test.each([
    ["given", [[1, 2], [3]], [[1, 2], [3]]],
    ["given", [[[1, 2], [3]]], [[1, 2], [3]]],
    ["given", [[1, 2]], [[1, 2]]],
    ["given", [[], [null, 1], []], [[], [null, 1], []]],
    ["given", [[[], null, [1]]], [[], null, [1]]],
    ["given", [[], []], [[], []]],
    ["given", [[[]]], [[]]],
    ["given", [[]], []],
    ["given", [], []],
    ["cube", [[[1], [2]], [[]]], [[[1], [2]], [[]]]],
    ["cube", [[[[1], [2]]]], [[[1], [2]]]],
  ])("a list of lists (%s) from the rows %j is %j", async (field, rows, expected) => {
    expect(await api.data(`query ($rows: Any) { lists: ${field}(rows: $rows) }`, { rows })).toEqual({ lists: expected });
  });

  test("nodes and maps in lists of lists get their selection and their rules, in one statement each", async () => {
    const { data, statements } = await api.send(`{ plan { nr twice }  floors { nr }  signs { text }
      grid { __typename }  halls { sizes rows { nr } } }`);
    expect(data).toEqual({
      plan: [[{ nr: 1, twice: 2 }], [], [{ nr: 4, twice: 8 }]],
      floors: [
        [seats(1), []],
        [[], []],
        [seats(4), []],
      ],
      signs: [[{ text: "in" }], [{ text: "out" }]],
      grid: [[{ __typename: "Seat" }, { __typename: "Gap" }], []],
      halls: [
        {
          sizes: [
            [1, 5],
            [2, 5],
          ],
          rows: [seats(1), [], seats(4)],
        },
      ],
    });
    expect(statements).toHaveLength(5);
  });

  test("a list of lists of nodes can be filtered by, and can come from a write", async () => {
    const some = (nr) => (version === 5 ? `rows_SOME: { nr: ${nr} }` : `rows: { some: { nr: { eq: ${nr} } } }`);
    expect(
      await api.data(`{ a: halls(where: { ${some(4)} }) { name }  b: halls(where: { ${some(3)} }) { name } }`),
    ).toEqual({ a: [{ name: "Great" }], b: [] });
    expect(await api.data("mutation { stack { name } }")).toEqual({ stack: [[{ name: "a" }], [{ name: "b" }]] });
  });

  test("a union or interface takes maps, by `__resolveType` or `__typename`, beside the nodes that may be read", async () => {
    const data = await api.data(`{ marks { __typename text }  mark { ... on Gap { width } }
      halls { things { ... on Seat { nr } ... on Sign { says: text at near { twice } } ... on Gap { width } } } }`);
    const sign = { says: "aisle", at: "2031-02-01T10:00:00.000Z", near: { twice: 2 } };
    expect(data).toEqual({
      marks: [
        { __typename: "Sign", text: "exit" },
        { __typename: "Gap", text: null },
      ],
      mark: { width: 3 },
      halls: [{ things: [sign, { nr: 1 }, { width: 2 }, { nr: 4 }] }],
    });
  });

  test("a map cannot stand for a member that has rules", async () => {
    const { data, errors } = await api.send("{ copies { ... on Seat { nr } } }");
    expect([data, errors[0].extensions.code]).toEqual([{ copies: [null] }, "FORBIDDEN"]);
  });

  test("both can be required", async () => {
    const { halls } = await api.data("{ halls { summary } }");
    expect(JSON.parse(halls[0].summary)).toEqual({
      rows: [[{ n: 1 }], [], [{ n: 4 }]],
      sizes: [
        [1, 5],
        [2, 5],
      ],
      things: [
        { __typename: "Sign", t: "aisle", near: { nr: 1 } },
        { __typename: "Seat", n: 1 },
        { __typename: "Gap" },
        { __typename: "Seat", n: 4 },
      ],
    });
  });
});
