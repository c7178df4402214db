import { getIntrospectionQuery, parse } from "graphql";
import { beforeAll, describe, expect, test } from "vitest";
import { Neo4jGraphQL } from "../../src/index.js";

const typeDefs = `
  interface Stop { name: String }
  type Halt implements Stop { name: String }
  type Depot implements Stop { name: String }
  type Town @key(fields: "name") {
    name: String
    next: [Town!]! @relationship(type: "NEXT", direction: OUT)
    stops: [Stop!]! @relationship(type: "HAS", direction: OUT)
    near: [Town!]! @cypher(statement: "MATCH (this)--(t:Town) RETURN t", columnName: "t")
  }`;
const times = (count, item) => Array.from({ length: count }, (_, at) => item(at)).join(" ");
const nest = (levels, field, core) => `{ ${field}: `.repeat(levels) + core + " }".repeat(levels);
const chain = (length) =>
  `${times(length, (at) => `fragment F${at} on Town { ...F${at + 1} }`)} fragment F${length} on Town { name }`;
const names = (count) => Array.from({ length: count }, (_, at) => `town ${at}`);

const library = new Neo4jGraphQL({ typeDefs });
beforeAll(() => library.getSubgraphSchema());

function limitOf(on, ...request) {
  try {
    return on.checkLimits(...request);
  } catch (error) {
    expect(error.extensions?.code, error.message).toBe("LIMIT_EXCEEDED");
    return error.extensions.limit;
  }
}
const limitedTo = (limits) => new Neo4jGraphQL({ typeDefs, features: { limits } });

describe("checkLimits refuses", () => {
  test.each([
    ["5,000 chained fragments", "depth", `{ towns { ...F0 } } ${chain(5000)}`],
    ["a chain that no operation uses", "depth", `{ towns { name } } ${chain(5000)}`],
    ["a fragment within itself", "depth", "{ towns { ...F } } fragment F on Town { next { ...F } }"],
    [
      "a cycle in introspection",
      "depth",
      "{ __schema { types { ...A } } } fragment A on __Type { ...B } fragment B on __Type { ofType { ...A } }",
    ],
    ["one field 5,000 times", "fields", `{ towns { ${times(5000, () => "name")} } }`],
    ["one field with arguments 500 times", "fields", `{ ${times(500, () => `towns(where: { name: "a" }) { name }`)} }`],
    ["repeats in another operation", "fields", `query A { __typename } query B { ${times(5000, () => "x")} }`, {}, "A"],
    [
      "3,000 fragments side by side",
      "fields",
      `{ towns { ${times(3000, (at) => `...F${at}`)} } } ${times(3000, (at) => `fragment F${at} on Town { a${at}: name }`)}`,
    ],
    ["5,000 unknown fragments", "fields", `{ towns { ${times(5000, (at) => `...F${at}`)} } }`],
    [
      "aliases of __schema",
      "fields",
      `{ ${times(150, (at) => `s${at}: __schema { ...S }`)} } fragment S on __Schema { ${times(150, (at) => `t${at}: types { name }`)} }`,
    ],
    [
      "few fields with a large introspection answer",
      "values",
      `{ ${times(40, (at) => `s${at}: __schema { ...S }`)} } fragment S on __Schema { ${times(40, (at) => `t${at}: types { inputFields { name } }`)} }`,
    ],
    ["aliases of _service", "values", `{ ${times(4000, (at) => `s${at}: _service { sdl }`)} }`],
    ["_SINGLE on a @cypher list", "fields", `{ towns(where: ${nest(4, "near_SINGLE", `{ name: "a" }`)}) { name } }`],
    ["_NONE on a @cypher list", "fields", `{ towns(where: ${nest(8, "near_NONE", `{ name: "a" }`)}) { name } }`],
    [
      "_SOME on a @cypher list beneath NOT",
      "fields",
      `{ towns(where: { NOT: ${nest(8, "near_SOME", `{ name: "a" }`)} }) { name } }`,
    ],
    [
      "a large filter that many fields use",
      "fields",
      `query ($where: TownWhere) { ${times(200, (at) => `t${at}: towns(where: $where) { name }`)} }`,
      { where: { OR: names(5000).map((name) => ({ name })) } },
    ],
    [
      "a default value",
      "depth",
      `query ($where: TownWhere = ${nest(17, "next_SOME", "{}")}) { towns(where: $where) { name } }`,
    ],
    ["text too deep to parse", "inputDepth", `{ towns(where: ${nest(50_000, "NOT", "{}")}) { name } }`],
    [
      "the second of two operations",
      "depth",
      `query A { __typename } query B { towns { ${"next { ".repeat(17)} name ${"}".repeat(19)}`,
    ],
  ])("%s: %s", (_, limit, ...request) => {
    expect(limitOf(library, ...request)).toBe(limit);
  });

  test("a long list or text that many fields use", () => {
    const strict = limitedTo({ values: 10_000 });
    const uses = (count) =>
      `query ($names: [String]) { ${times(count, (at) => `t${at}: towns(where: { name_IN: $names }) { name }`)} }`;
    for (const given of [names(20_000), "a".repeat(1_000_000)]) {
      expect(limitOf(strict, uses(1), { names: given })).toBeUndefined();
      expect(limitOf(strict, uses(2), { names: given })).toBe("values");
    }
  });
});

describe("checkLimits lets through", () => {
  test.each([
    ["the introspection query", parse(getIntrospectionQuery({ inputValueDeprecation: true }))],
    ["200 chained fragments", `{ towns { ...F0 } } ${chain(200)}`],
    [
      "200 fragments that select the same fields",
      `{ towns { ${times(200, (at) => `...F${at}`)} } } ${times(200, (at) => `fragment F${at} on Town { name next { name } }`)}`,
    ],
    ["4,000 aliases", `{ ${times(4000, (at) => `t${at}: towns(where: { name: "a" }) { name }`)} }`],
    ["_SOME on a @cypher list", `{ towns(where: ${nest(8, "near_SOME", `{ name: "a" }`)}) { name } }`],
    ["mistakes, which validation reports", "query ($a: No) { no(x: $b) { ...No } __type(name: $a) { no } }", { a: {} }],
    [
      "an operation beside one that is too deep",
      `query A { __typename } query B { towns { ${"next { ".repeat(17)} name ${"}".repeat(19)}`,
      null,
      "A",
    ],
  ])("%s", (_, ...request) => {
    expect(limitOf(library, ...request)).toBeUndefined();
  });

  test("the introspection query of a large schema, whatever `values` is", () => {
    const large = new Neo4jGraphQL({
      typeDefs: times(
        40,
        (at) => `type T${at} { a: String  b: Int  to: [T0!]! @relationship(type: "R", direction: OUT) }`,
      ),
      features: { limits: { values: 10, fields: 250 } },
    });
    expect(limitOf(large, getIntrospectionQuery())).toBeUndefined();
  });
});

describe("a value that is written for a list counts as the list of one in a variable", () => {
  test("in its depth", () => {
    const source = `{ towns(where: { name_IN: "Ash" }) { name } }`;
    expect([2, 1].map((inputDepth) => limitOf(limitedTo({ inputDepth }), source))).toEqual([undefined, "inputDepth"]);
  });

  test("in its copies", () => {
    // The innermost filter is planned 128 times: as a subquery of 20 fields, and with one more object in it.
    const fields = 2 + 128 * 20 + 128;
    for (const core of [`{ OR: { name: "a" } }`, `{ OR: [{ name: "a" }] }`]) {
      const source = `{ towns(where: ${nest(7, "next_ALL", core)}) { name } }`;
      expect([fields, fields - 1].map((fields) => limitOf(limitedTo({ fields }), source))).toEqual([
        undefined,
        "fields",
      ]);
    }
  });
});

test("a document with many operations must name one", () => {
  const source = times(21, (at) => `query Q${at} { __typename }`);
  expect([limitOf(library, source), limitOf(library, source, {}, "Q20")]).toEqual(["fields", undefined]);
});
