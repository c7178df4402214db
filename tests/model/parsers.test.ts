import fc from "fast-check";
import { GraphQLError, Kind, parse, visit } from "graphql";
import { describe, expect, test } from "vitest";
import { parseRequirement } from "../../src/model/requirement.js";
import { parseCypherSource } from "../../src/model/cypher-source.js";
import * as scalars from "../../src/scalars/index.js";
import { placeOf } from "../../src/scalars/literal-place.js";
import { hostileText } from "../support/hostile-text.js";

const many = { numRuns: 1000 };
/** A parser that took more than linear time over one of these would not finish. */
const long = (...pieces) => pieces.map((piece) => [piece.repeat(300_000 / piece.length)]);

const VALID = {
  BigInt: "-9223372036854775807",
  Date: "2024-02-29",
  DateTime: "2024-02-29T23:59:59.123+01:00",
  LocalDateTime: "2024-02-29T23:59:59.123456789",
  Time: "23:59:59.5-17:30",
  LocalTime: "23:59:59.5",
  Duration: "-P1Y2M3W4DT5H6M7.5S",
};

describe.each(Object.values(scalars))("$name", (scalar) => {
  const valid = VALID[scalar.name];
  const piece = fc.oneof(fc.constantFrom(..."0123456789-+:.,TZPYMDHS ", ""), fc.bigInt().map(String));
  const altered = fc
    .array(fc.tuple(fc.nat(valid.length), fc.nat(3), piece), { minLength: 1, maxLength: 3 })
    .map((edits) => edits.reduce((text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut), valid));

  test("gives a value that it can write and read again, or refuses with BAD_USER_INPUT", () => {
    const property = fc.property(fc.oneof({ weight: 5, arbitrary: altered }, hostileText(), fc.anything()), (given) => {
      let parsed;
      try {
        parsed = scalar.parseValue(given);
      } catch (error) {
        expect(error).toBeInstanceOf(GraphQLError);
        return void expect(error.extensions.code).toBe("BAD_USER_INPUT");
      }
      const written = scalar.serialize(parsed);
      expect(scalar.serialize(scalar.parseValue(written))).toBe(written);
    });
    fc.assert(property, { ...many, examples: long("1", " ", "P1", "[a", "1-") });
  });
});

test.each([
  ["P1Y2M3W4DT5H6M7.5S", "P14M25DT18367.500000000S"],
  ["-PT0.000000001S", "P0M0DT-0.000000001S"],
  ["-P1M1DT1.5S", "P-1M-1DT-1.500000000S"],
  ["PT999999999999999H", "P0M0DT3599999999999996400S"],
])("the duration %s is written as %s", (given, written) => {
  expect(scalars.GraphQLDuration.serialize(scalars.GraphQLDuration.parseValue(given))).toBe(written);
});

test("requires gives a selection or a reason", () => {
  const text = hostileText(
    "a",
    "a.b",
    "...",
    " on ",
    "fragment F on T",
    "fragment ",
    "...F",
    "(x: $y)",
    "#",
    '"""',
    ",",
  );
  const property = fc.property(fc.oneof(text, fc.array(text), fc.anything()), (given) => {
    const result = parseRequirement(given, {});
    if (typeof result === "object") expect(result.selectionSet.kind).toBe(Kind.SELECTION_SET);
    else expect(["string", "undefined"]).toContain(typeof result);
  });
  fc.assert(property, { ...many, examples: long("a{", "a.", "a ", " ", "#", "fragment ") });
});

describe("the scan of a @cypher statement", () => {
  const parameters = (source) => parseCypherSource(source, "x").parts.flatMap((part) => part.parameter ?? []);

  test("loses no text, whatever it is given", () => {
    const property = fc.property(hostileText("RETURN ", " AS ", "a", ",", "$`"), (given) => {
      const source = given.replaceAll(";", "");
      expect(parseCypherSource(source).parts.length).toBeGreaterThan(0);
      let rest = source;
      for (const part of parseCypherSource(source, "x").parts) {
        if (typeof part === "string") expect(rest.startsWith(part)).toBe(true);
        const written = typeof part === "string" ? part : /^\$(`(``|[^`])*`?|[\p{ID_Continue}$]+)/u.exec(rest)[0];
        rest = rest.slice(written.length);
      }
      expect(rest).toBe("");
    });
    fc.assert(property, { ...many, examples: long("RETURN ", "(", "'", "/*", "``", "\\", "RETURN a UNION ") });
  });

  test("finds no parameter in a string, a comment or a quoted name", () => {
    const property = fc.property(hostileText(), (text) => {
      const quoted = [
        `'${text.replace(/['\\]/g, "\\$&")}'`,
        `"${text.replace(/["\\]/g, "\\$&")}"`,
        `\`${text.replaceAll("`", "``")}\``,
        `/* ${text.replaceAll("*", "")} */`,
        `// ${text.replace(/[\r\n]/g, "")}\n`,
      ];
      for (const each of quoted) expect(parameters(`RETURN $before ${each} $after`)).toEqual(["before", "after"]);
    });
    fc.assert(property, many);
  });
});

test.each([
  [`{ f(a: "?") }`, "a"],
  [`{ x: f(a: 1, b: { c: [1, [2]], d: { e: 1 }, g: "?" }) }`, "b.g"],
  [`{ f(a: [$v, { b: 1 }, [1], # note\n { b: 2, c: [null, "?"] }]) }`, "a[3].c[1]"],
  [`query ($v: T = { a: "?" }) { f }`, undefined],
])("the place of the literal in %j is %s", (source, place) => {
  const places = [];
  visit(parse(source), { StringValue: (node) => void places.push(placeOf(node)) });
  expect(places).toEqual([place]);
});

test.each([
  [String.raw`RETURN \"ahoy $name\" AS s`, 'RETURN "ahoy $name" AS s'],
  [String.raw`RETURN \'ahoy\' AS s`, "RETURN 'ahoy' AS s"],
  [String.raw`RETURN \\\"ahoy\\\" AS s`, 'RETURN "ahoy" AS s'],
  [String.raw`RETURN \"a \\\"b\\\"\" =~ '\\\\w' AS s`, String.raw`RETURN "a \"b\"" =~ '\\w' AS s`],
  [String.raw`RETURN "a \"b\"" + '\\' AS s // \"`, String.raw`RETURN "a \"b\"" + '\\' AS s // \"`],
])("without a columnName, the statement %s is read as %s", (written, read) => {
  expect(parseCypherSource(written)).toMatchObject({ parts: [read], column: "s" });
  expect(
    parseCypherSource(written, "s")
      .parts.filter((part) => typeof part === "string")
      .join(""),
  ).toContain("\\");
});
