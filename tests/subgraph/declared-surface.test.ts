// Under `surface: DECLARED`, the published schema is the type definitions less the kit's directives.
import fc from "fast-check";
import { parse, print } from "graphql";
import { expect, test } from "vitest";
import { sdlOf, subgraph } from "../support/subgraphs.js";

const IMPORTS = ["@key", "@shareable", "@external", "@requires", "@tag", "@inaccessible", "@cost", "@authenticated"];
const LINK = `extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ${JSON.stringify(IMPORTS)})`;

/** Names that the kit would generate, or treats specially, under `FULL`. */
const NAMES = ["Jug", "JugWhere", "Jugs", "PageInfo", "Node", "JugEdge", "Point", "CreateInfo"];

/** What stands between ⟦ and ⟧ is the kit's: it is in the type definitions, and not in what is expected. */
const kit = (text) => `⟦${text}⟧`;
const maybe = (...texts) => fc.constantFrom("", ...texts);
const joined = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part))).map((all) => all.join(" "));
const wrapped = (names) =>
  fc
    .tuple(fc.constantFrom(...names), fc.constantFrom("_", "_!", "[_]", "[_!]", "[_]!", "[_!]!"))
    .map(([name, form]) => form.replace("_", name));

const description = maybe('"Größe, 大きさ"', '"""\nTwo\n  lines\n"""');
const marks = joined(
  maybe('@tag(name: "a")'),
  maybe("@deprecated", '@deprecated(reason: "Old.")'),
  maybe("@audit(level: 2)"),
);
const args = maybe(
  "(first: Int = 10)",
  '("Which." range: Range = { from: 1 }, glaze: [Glaze!] = [ASH] @tag(name: "b"))',
);
const leaf = wrapped(["ID", "Int", "String", "Boolean", "Glaze", "DateTime", "Url"]);
const statement = kit('@cypher(statement: "RETURN null AS n", columnName: "n")');

function field(name, targets) {
  const stored = maybe(
    ...["@unique", '@alias(property: "p")', "@settable(onCreate: true)", "@filterable", "@authentication"].map(kit),
  );
  const relationship = fc
    .constantFrom("IN", 'OUT, properties: "Credit"')
    .map((rest) => kit(`@relationship(type: "${name}", direction: ${rest})`));
  const anything = fc.oneof(leaf, wrapped(targets));
  return joined(
    description,
    fc.oneof(
      joined(`${name}:`, leaf, stored, maybe("@shareable", "@inaccessible", "@authenticated")),
      joined(`${name}:`, wrapped(targets), relationship, maybe("@cost(weight: 3)", "@shareable")),
      joined(name, args, ":", anything, maybe(statement, kit('@computed(from: "code")'))),
      joined(`${name}Source:`, leaf, `@external ${name}: Int @requires(fields: "${name}Source")`, maybe(statement)),
    ),
    marks,
  );
}

function objectType(name, targets) {
  const head = fc.oneof(joined(description, `type ${name}`), fc.constant(`extend type ${name}`));
  const ours = fc.subarray([
    "@limit(max: 5)",
    '@plural(value: "many")',
    "@authentication",
    "@exclude(operations: [CREATE])",
  ]);
  return joined(
    head,
    name === targets[0] ? "implements Ware" : maybe("implements Ware"),
    fc.constantFrom(
      '@key(fields: "code")',
      '@key(fields: "code", resolvable: false)',
      '@key(fields: "code") @key(fields: "lot code")',
    ),
    kit("@node"),
    ours.map((all) => kit(all.join(" "))),
    maybe(kit('@fulltext(indexes: [{ indexName: "i", queryName: "search", fields: ["code"] }])')),
    maybe('@tag(name: "c")', "@audit"),
    "{ code: ID!",
    maybe(kit("@id"), kit("@relayId")),
    "lot: Int",
    ...["one", "two", "oneConnection"].map((each) =>
      fc.oneof(fc.constant(""), field(each, targets), field(each, targets)),
    ),
    "}",
  );
}

const schemas = fc.shuffledSubarray(NAMES, { minLength: 1, maxLength: 3 }).chain((names) => {
  const targets = [...names, "Ware", "Stock"];
  const root = (name) =>
    fc.oneof(fc.constant(""), joined(`type ${name} {`, description, "run", args, ":", wrapped(targets), marks, "}"));
  return joined(
    LINK,
    fc
      .constantFrom("", "api: 7", 'prefix: "Shop"', "subscriptions: true")
      .map((more) => kit(`@generate(surface: DECLARED, ${more})`)),
    "directive @audit(level: Int = 1) on OBJECT | FIELD_DEFINITION",
    description,
    "scalar DateTime",
    maybe('@specifiedBy(url: "https://example.com/time")'),
    'scalar Url  enum Glaze { ASH "Blue." COBALT @deprecated }  input Range { from: Int! = 0  to: Int }',
    `type Credit ${kit("@relationshipProperties")} { share: Int }  interface Ware { code: ID! }  union Stock = ${names.join(" | ")}`,
    ...names.map((name) => objectType(name, targets)),
    maybe(`extend type ${names[0]} @shareable { more: Int ${kit("@unique")} }`),
    maybe("extend enum Glaze { TIN }", "extend input Range { by: Int }", 'extend interface Ware @tag(name: "d")'),
    ...["Query", "Mutation", "Subscription"].map(root),
  );
});

/** The definitions in one order, with each description as a plain string. */
function normalised(sdl) {
  const plainly = (key, value) => (key === "block" ? false : value);
  const { definitions } = JSON.parse(JSON.stringify(parse(sdl, { noLocation: true }), plainly));
  return definitions.map(print).sort();
}

test("any type definitions are published as they are written, less the kit's directives", async () => {
  await fc.assert(
    fc.asyncProperty(schemas, async (text) => {
      const sdl = await sdlOf(await subgraph(text.replace(/[⟦⟧]/g, "")));
      expect(normalised(sdl)).toEqual(normalised(text.replace(/⟦.*?⟧/gs, "")));
    }),
    { numRuns: 60 },
  );
}, 60_000);
