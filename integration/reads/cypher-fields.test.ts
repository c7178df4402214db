import { beforeAll, expect, test } from "vitest";
import { build } from "../support/api.js";
import { seed } from "../support/database.js";
import { codes, graph, names, typeDefs } from "./harbour.js";

let api;
beforeAll(async () => {
  await seed(graph);
  api = await build(`${typeDefs}
    type Tally @query(read: false) @mutation(operations: []) { label: String  total: Int  dock: Dock }
    extend type Dock {
      load(over: Int = 0): Int @cypher(statement: "MATCH (this)-->(v) WHERE v.tons > $over RETURN sum(v.tons)")
      size: Int @cypher(statement: "MATCH (this)-->(v) RETURN count(v) AS n", columnName: "n")
      itself: Dock @cypher(statement: "RETURN this AS d", columnName: "d")
      staged: Int @cypher(statement: "MATCH (this)-->(v) WITH count(v) AS n RETURN n", columnName: "n")
      weights: [Int!] @cypher(statement: "MATCH (this)-->(v) RETURN collect(v.tons) AS w", columnName: "w")
      first: String @cypher(statement: "MATCH (this)-->(v:Tug) RETURN v.name ORDER BY v.name")
      byWeight: [Vessel!]! @cypher(statement: "MATCH (this)-->(v) RETURN v ORDER BY v.tons DESC", columnName: "v")
      either: [String!]! @cypher(statement: "MATCH (this)-->(v:Barge) RETURN v.title AS s UNION RETURN this.code AS s", columnName: "s")
      tally: Tally @cypher(statement: "RETURN { label: this.code, total: 3, dock: this } AS t", columnName: "t")
      quoted(n: Int): String @cypher(columnName: "s", statement: """
        // $absent
        RETURN 'a $n
          b' + toString($n) + $suffix AS s""")
    }
    type Query { heavy(over: Int!): [Tug!]! @cypher(statement: "MATCH (t:Tug) WHERE t.tons > $over RETURN t", columnName: "t") }`);
});

const north = async (selection, context) =>
  (await api.data(`{ docks(where: { code: "north" }) { ${selection} } }`, {}, context)).docks[0];

test("each call has its own arguments, and a statement with one column needs no columnName", async () => {
  expect(await north("load  heavy: load(over: 15)")).toEqual({ load: 60, heavy: 50 });
});

test("a statement with many rows or none neither repeats nor drops its node", async () => {
  const { docks } = await api.data("{ docks(options: { sort: [{ code: ASC }] }) { first } }");
  expect(docks).toEqual([{ first: null }, { first: "Ajax" }, { first: "Echo" }]);
});

test("a statement that aggregates over nothing gives its one row", async () => {
  const { docks } = await api.data(`{ docks(where: { staged: 0 }) { code size staged } }`);
  expect(docks).toEqual([{ code: "dry", size: 0, staged: 0 }]);
});

test("an abstract result keeps the statement's order, a map serves as an object, and every part of a UNION knows `this`", async () => {
  expect(await north("byWeight { name }  tally { label total }  either")).toEqual({
    byWeight: names("Ajax", "Coal", "Brig"),
    tally: { label: "north", total: 3 },
    either: ["Coal", "north"],
  });
});

test("a node inside a map gets its selection", async () => {
  expect(await north("tally { dock { size } }")).toEqual({ tally: { dock: { size: 3 } } });
});

test("strings and comments stay as written, and cypherParams are bound", async () => {
  expect(await north("quoted(n: 4)", { cypherParams: { suffix: "!" } })).toEqual({ quoted: "a $n\n  b4!" });
});

test("a statement that aggregates can be filtered and sorted by", async () => {
  const data = await api.data(`{ a: docks(where: { size_GT: 0 }, options: { sort: [{ size: ASC }], limit: 5 }) { code }
    b: docks(where: { weights_INCLUDES: 20, byWeight_SOME: { tons: 30 } }) { code } }`);
  expect(data).toEqual({ a: codes("south", "north"), b: codes("north") });
});

test.each([
  ["all_NONE: { tons: 10 }", ["dry"]],
  ["all_SINGLE: { tons: 10 }", ["north"]],
  ["NOT: { all_SINGLE: { tons: 10 } }", ["dry"]],
  ["NOT: { all_SOME: { tons: 30 } }", ["dry"]],
  ["NOT: { all_ALL: { tons: 10 } }", ["north"]],
  ["top: { tons: 10 }", []],
  ["top: { tons: null }", ["dry", "south"]],
  ["top_NOT: { tons: 10 }", ["north"]],
  ["top_NOT: { tons_IN: [] }", ["dry", "north", "south"]],
])("a filter on a statement's nodes is null where a property is: %s", async (where, expected) => {
  const heaviestFirst = `@cypher(columnName: "v", statement: """
    MATCH (v:Tug) WHERE (this)-->(v) OR (this.code = 'south' AND v.tons IS NULL) RETURN v ORDER BY v.tons DESC""")`;
  const own = await build(`${typeDefs} extend type Dock { all: [Tug!]! ${heaviestFirst}  top: Tug ${heaviestFirst} }`);
  const { docks } = await own.data(`{ docks(where: { ${where} }, options: { sort: { code: ASC } }) { code } }`);
  expect(docks).toEqual(codes(...expected));
});

test("a field in a mutation's response may write", async () => {
  const own = await build(`${typeDefs}
    type Mutation { dock(code: String!): Dock @cypher(statement: "MATCH (d:Dock {code: $code}) RETURN d") }
    extend type Tug {
      note: String
      annotate(text: String!): Tug @cypher(statement: "SET this.note = $text RETURN this")
      forget: [String!]! @cypher(statement: "WITH this, this.note AS note REMOVE this.note RETURN note")
    }`);
  expect(await own.data('mutation { dock(code: "south") { tugs { annotate(text: "slow") { note } } } }')).toEqual({
    dock: { tugs: [{ annotate: { note: "slow" } }] },
  });
  expect(await own.data('mutation { updateTugs(where: { name: "Echo" }) { tugs { forget } } }')).toEqual({
    updateTugs: { tugs: [{ forget: ["slow"] }] },
  });
  expect(await own.data("{ tugs(where: { note_NOT: null }) { name } }")).toEqual({ tugs: [] });
});

test("a root statement's nodes get their selection in the same statement", async () => {
  const { data, statements } = await api.send("{ heavy(over: 20) { name dock { size } } }");
  expect([data, statements.length]).toEqual([{ heavy: [{ name: "Ajax", dock: { size: 3 } }] }, 1]);
});

test("a filter on a statement can be negated, and can hold an aggregate", async () => {
  const data = await api.data(`{ a: docks(where: { size_NOT_IN: [0, 3] }) { code }
    b: docks(where: { itself: { tugsAggregate: { node: { tons_SUM_GT: 15 } } } }) { code } }`);
  expect(data).toEqual({ a: codes("south"), b: codes("north") });
});
