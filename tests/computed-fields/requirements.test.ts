import { describe, expect, test } from "vitest";
import { Neo4jGraphQL } from "../../src/index.js";
import { faultsOf, published, subgraph } from "../support/subgraphs.js";

const ORCHARD = `
  type Orchard {
    name: String
    trees: [Tree!]! @relationship(type: "IN", direction: IN)
    rainfall(year: Int): Int @cypher(statement: "RETURN $year AS mm")
  }
  type Tree { height: Int  orchard: Orchard @relationship(type: "IN", direction: OUT) }`;

const build = (more, options = {}) => new Neo4jGraphQL({ typeDefs: `${ORCHARD} ${more}`, ...options }).getSchema();
const onOrchard = (fields, options = {}) => faultsOf(build(`extend type Orchard { ${fields} }`, options));
const invalid = (place, reason) => `Invalid selection set provided to the computed field on ${place}: ${reason}`;

describe("a requirement is checked when the schema is built", () => {
  test.each([
    [
      `: Int @computed(from: ["trees.heigth"])`,
      `Cannot query field "heigth" on type "Tree". Did you mean "height"? A stored property that the API does not show can be declared with @private.`,
    ],
    [
      `: Int @ignore(dependsOn: "rainfall(yaer: 1)")`,
      `Unknown argument "yaer" on field "Orchard.rainfall". Did you mean "year"?`,
    ],
    [`: Int @custom(from: "rainfall(year: $when)")`, `$when is no argument of crop.`],
    [
      `(when: String): Int @custom(from: "rainfall(year: $when)")`,
      `Variable "$when" of type "String" used in position expecting type "Int".`,
    ],
    [
      `(when: Int): Int @custom(from: "fragment F($when: ID) on Orchard { rainfall(year: $when) }")`,
      `$when is declared as ID, and the argument is Int.`,
    ],
    [
      `: Int @custom(from: "fragment F($when: Int) on Orchard { rainfall(year: $when) }")`,
      `$when is no argument of crop.`,
    ],
    [
      `: Int @custom(from: "fragment F on Tree { height }")`,
      `Fragment "F" cannot be spread here as objects of type "Orchard" can never be of type "Tree".`,
    ],
    [`: Int @custom(from: "...Missing")`, `Unknown fragment "Missing".`],
    [
      `: Int @custom(from: "fragment F on Orchard { trees { orchard { ...F } } }")`,
      `Cannot spread fragment "F" within itself.`,
    ],
    [
      `: Int @computed(from: ["trees"])`,
      `Field "trees" of type "[Tree!]!" must have a selection of subfields. Did you mean "trees { ... }"?`,
    ],
    [`: Int @computed(from: "trees { height")`, `Syntax Error: Expected Name, found <EOF>.`],
    [`: Int @computed(from: [3])`, `it must be a string or a list of strings.`],
  ])("crop%s", async (rest, reason) => {
    expect(await onOrchard(`crop${rest}`)).toEqual([invalid("Orchard.crop", reason)]);
  });

  test("all faults come together", async () => {
    expect(
      await onOrchard(`a: Int @customResolver(requires: "name { x }")  b: Int @computed(from: "rainfall(year: $y)")`),
    ).toEqual([
      "Custom resolver for a has not been provided. Add Orchard.a to the resolvers.",
      `Invalid selection set provided to @customResolver on Orchard.a: Field "name" must not have a selection since type "String" has no subfields.`,
      invalid("Orchard.b", "$y is no argument of b."),
    ]);
  });

  test("a misspelt resolver is named", async () => {
    expect(await onOrchard("crop: Int @customResolver", { resolvers: { Orchard: { cropp: () => 1 } } })).toEqual([
      "Custom resolver for crop has not been provided. The resolvers have Orchard.cropp, which is no field.",
    ]);
  });

  test("a root field can require nothing", async () => {
    expect(await faultsOf(build(`type Query { best: Int @computed(from: "orchards { name }") }`))).toEqual([
      invalid("Query.best", "a root field has no node to require anything of."),
    ]);
  });
});

describe("a cycle", () => {
  const cycle = (...members) =>
    invalid(members[0], `its requirements form a cycle: ${[...members, members[0]].join(" requires ")}.`);

  test.each([{}, { validate: false }, { config: { startupValidation: false } }])(
    "fails the build with %j",
    async (options) => {
      const more = `extend type Orchard { crop: Int @computed(from: "trees { share }") }
      extend type Tree { share: Int @computed(from: "orchard { crop }") }`;
      expect(await faultsOf(build(more, options))).toEqual([cycle("Orchard.crop", "Tree.share")]);
    },
  );

  test("has every member named", async () => {
    expect(
      await onOrchard(
        `a: Int @computed(from: "b c")  b: Int @computed(from: "a")  c: Int @computed(from: "b")  d: Int @computed(from: "a")`,
      ),
    ).toEqual([cycle("Orchard.a", "Orchard.b"), cycle("Orchard.c", "Orchard.b", "Orchard.a")]);
  });

  test("may be one field, unless that is stored", async () => {
    expect(
      await onOrchard(`a: Int @computed(from: "a")  b: Int @computed(from: "b") @settable(onCreate: true)`),
    ).toEqual([cycle("Orchard.a")]);
  });

  test("is reported in a subgraph with external fields", async () => {
    const typeDefs = `type Crate @key(fields: "id") { id: ID!  mass: Int @external  a: Int @computed(from: "b mass")  b: Int @computed(from: "a") }`;
    expect(await faultsOf(subgraph(typeDefs))).toEqual([cycle("Crate.a", "Crate.b")]);
  });
});

describe("an @external field in a requirement", () => {
  const crate = (fields, more = "") => `
    extend type Crate @key(fields: "id") {
      id: ID! @external
      price(currency: String): Int @external
      label: String
      pallet: Pallet @relationship(type: "ON", direction: OUT)
      former: [Pallet!]! @relationship(type: "WAS_ON", direction: OUT)
      anchor: Int @computed(from: "pallet { depot }")
      ${fields}
    }
    extend type Pallet @key(fields: "id") { id: ID! @external  depot: String @external  slats: Int } ${more}`;
  const PRICE = `cost: Int @computed(from: "price")`;

  test.each([
    [`"id label price"`, `price`],
    [`"euros: price(currency: \\"EUR\\")"`, `price(currency: \\"EUR\\")`],
    [`"anchor price"`, `pallet { depot } price`],
    [`["price", "pallet.slats", "pallet.depot"]`, `price pallet { depot }`],
    [
      `"fragment A on Crate { price pallet { ...B } } fragment B on Pallet { at: depot slats }"`,
      `price pallet { depot }`,
    ],
  ])("%s is published as @requires", async (from, fields) => {
    expect((await published(crate(`cost: Int @computed(from: ${from})`)))["Crate.cost"]).toBe(
      `@requires(fields: "${fields}")`,
    );
  });

  test("joins what is required by hand, also by a @cypher field", async () => {
    const sdl = await published(
      crate(`
        duty: Int @requires(fields: "price") @cypher(statement: "RETURN external.price AS duty")
        a: Int @computed(from: "duty")
        b: Int @requires(fields: "price") @computed(from: "pallet { depot }")
        c: Int @computed(from: "id label")`),
    );
    expect([sdl["Crate.a"], sdl["Crate.b"], sdl["Crate.c"]]).toEqual([
      `@requires(fields: "price")`,
      `@requires(fields: "price pallet { depot }")`,
      "",
    ]);
  });

  test("loses its aliases at every level, and asks for the type of an abstract value", async () => {
    const sdl = await published(
      crate(
        `${PRICE}  goods: [Goods!] @external  summary: String @computed(from: "all: goods { ... on Fruit { name: kind } }")`,
        "union Goods = Fruit | Nut  type Fruit @shareable { kind: String }  type Nut @shareable { shell: Boolean }",
      ),
    );
    expect(sdl["Crate.summary"]).toBe(`@requires(fields: "goods { __typename ... on Fruit { kind } }")`);
    expect(
      Object.keys(sdl)
        .filter((path) => /fruit|nut|goods/i.test(path))
        .sort(),
    ).toEqual(["Crate.goods", "Fruit", "Fruit.kind", "Goods", "Nut", "Nut.shell"]);
  });

  const UNREACHABLE =
    "the @external field Pallet.depot can only be reached directly, or through computed fields and to-one relationships.";
  test.each([
    [`${PRICE} x: Int @computed(from: "former { depot }")`, UNREACHABLE],
    [`${PRICE} x: Int @computed(from: "palletConnection { edges { node { depot } } }")`, UNREACHABLE],
    [
      `x(in: String): Int @computed(from: "price(currency: $in)")`,
      "the @external field Crate.price takes literal arguments only, and $in is a variable.",
    ],
    [
      `${PRICE} x: Int @computed(from: "price(currency: \\"EUR\\")")`,
      `the @external field Crate.price must have the same arguments in every requirement, and has () and (currency: "EUR").`,
    ],
    [
      `y: Int @requires(fields: "price") @cypher(statement: "RETURN 1 AS y")  x: Int @computed(from: "price(currency: \\"EUR\\")")`,
      `the @external field Crate.price must have the same arguments in every requirement, and has () and (currency: "EUR").`,
    ],
    [
      `${PRICE} owner: ID @external @authenticated  x: Int @computed(from: "owner")`,
      "the @external field Crate.owner has @authenticated, which x must repeat.",
    ],
    [
      `${PRICE} owner: ID @external @policy(policies: [["a"]])  x: Int @computed(from: "owner") @policy(policies: [["a"], ["b"]])`,
      `the @external field Crate.owner has @policy(policies: [["a"]]), which x must repeat.`,
    ],
  ])("fails the build: %s", async (fields, reason) => {
    expect(await faultsOf(subgraph(crate(fields)))).toEqual([invalid("Crate.x", reason)]);
  });

  test("may have a stricter guard", async () => {
    const fields = `${PRICE} owner: ID @external @policy(policies: [["a"], ["b"]])  x: Int @computed(from: "owner") @policy(policies: [["a", "c"]])`;
    expect((await published(crate(fields)))["Crate.x"]).toBe(
      `@policy(policies: [["a", "c"]]) @requires(fields: "owner")`,
    );
  });

  test("needs a type with a key, unless a provided copy is stored", async () => {
    const load = (provides) =>
      crate(
        PRICE,
        `type Load { pallet: Pallet @relationship(type: "OF", direction: OUT) ${provides}  x: Int @computed(from: "pallet { depot }") }`,
      );
    expect(await faultsOf(subgraph(load("")))).toEqual([
      invalid("Load.x", "the @external field Pallet.depot can only be sent by the gateway to a type with a @key."),
    ]);
    expect((await published(load(`@provides(fields: "depot")`)))["Load.x"]).toBe("");
  });
});
