// `@generate`, the switches on a relationship, and the forms that let a subgraph compose with other teams'.
import { Source, isSpecifiedScalarType, printSchema } from "graphql";
import { describe, expect, test } from "vitest";
import { Neo4jGraphQL } from "../../src/index.js";
import {
  composition,
  directivesIn,
  faultsOf,
  link,
  publicApi,
  published,
  sdlOf,
  subgraph,
} from "../support/subgraphs.js";

const LINK = link(
  "2.9",
  '"@key"',
  '"@external"',
  '"@provides"',
  '"@requires"',
  '"@cost"',
  '"@listSize"',
  '"@shareable"',
);
const generate = (args) => `extend schema @generate(${args})`;
const DECLARED = generate("surface: DECLARED");
const out = (type, more = "") => `@relationship(type: "${type}", direction: OUT, ${more})`;
const plain = (typeDefs, options = {}) => new Neo4jGraphQL({ typeDefs, ...options }).getSchema();

/** A type's fields, with `()` after those that have arguments. */
const fieldsOf = (schema, name) =>
  Object.values(schema.getType(name)?.getFields() ?? {})
    .filter((field) => !field.name.startsWith("_"))
    .map((field) => field.name + (field.args?.length ? "()" : ""))
    .sort();

describe("the settings", () => {
  const TYPES = `type Kiln @node @subscription { name: String }  extend type Pot @node @key(fields: "id") @query { id: ID! }`;

  test("give the schema that the options give", async () => {
    const options = { api: 7, name: "glazes", features: { subscriptions: true } };
    const expected = await sdlOf(await subgraph(TYPES, options));
    const typeDefs = [generate('api: 7, subgraph: "glazes"'), generate("api: 7, subscriptions: true"), TYPES];
    expect(expected).toMatch(/glazesPots.*kilnCreated/s);
    expect(await sdlOf(await subgraph(typeDefs))).toBe(expected);
    expect(await sdlOf(await subgraph(typeDefs, options))).toBe(expected);
  });

  test("reach the OGM and the resolver types", async () => {
    const typeDefs = `${generate('api: 7, subgraph: "glazes"')} ${TYPES}
      type Query { shelved(where: GlazesPotWhere): Int }`;
    expect(await new Neo4jGraphQL({ typeDefs }).generateTypes()).toContain("GlazesPotWhere");
    expect(printSchema(new Neo4jGraphQL({ typeDefs: [generate("api: 7"), TYPES] }).ogm().schema)).toContain("name_EQ");
  });

  test.each([
    ["api: 7", { api: 5 }, "@generate says api: 7, but the api 5 is given too."],
    ['subgraph: "a"', { name: "b" }, '@generate says subgraph: "a", but the name "b" is given too.'],
    ["api: 7) @generate(api: 5", {}, "The api of @generate is given twice, as 7 and as 5."],
    ["api: 4", {}, /^The api of @generate must be one of 5/],
    ['prefix: "my-shop"', {}, /^The prefix of @generate must be a letter/],
    ['subgraph: ""', {}, "The subgraph of @generate must be a name."],
    ['surface: "DECLARED"', {}, /^Invalid argument "surface" of @generate/],
    ["surfce: DECLARED", {}, /Did you mean "surface"/],
  ])("%s with %j fails the build, even with the checks off", async (args, options, message) => {
    const typeDefs = new Source(`${TYPES}\n${generate(args)}`, "kilns.graphql");
    for (const validate of [true, false]) {
      const building = subgraph(typeDefs, { validate, ...options });
      expect(await faultsOf(building)).toEqual([expect.stringMatching(message)]);
      await expect(building).rejects.toThrow(/^kilns.graphql:2:/);
    }
  });

  test("a directive of the user's named @generate is theirs", async () => {
    const typeDefs = `directive @generate(api: String, surface: String) repeatable on SCHEMA | OBJECT | FIELD_DEFINITION
      extend schema @generate(api: "rest") @generate(surface: "DECLARED")
      type Kiln @generate(api: "soap") { name: String @generate }`;
    const sdl = await sdlOf(await subgraph(typeDefs));
    expect(sdl).toContain("directive @generate");
    expect(directivesIn(sdl)).toMatchObject({
      schema: expect.stringContaining('@generate(api: "rest") @generate(surface: "DECLARED")'),
      Kiln: '@generate(api: "soap")',
      "Kiln.name": "@generate",
      "Query.kilns": "",
    });
  });
});

describe("a prefix", () => {
  const types = (api) => `${LINK} ${generate(`prefix: "Shop", subscriptions: true, api: ${api}`)}
    extend schema @subscription
    interface Ware { code: ID! }  union Stock = Jug | Shelf  enum Glaze { ASH }
    type Jug implements Ware @node @key(fields: "code") @fulltext(indexes: [{ indexName: "codes", queryName: "byCode", fields: ["code"] }]) {
      code: ID! @relayId  glaze: Glaze  at: Point  fired: DateTime  makers: [Potter!]! ${out("BY", 'properties: "Credit"')}
    }
    type Shelf @node { stock: [Stock!]! ${out("HOLDS")}  wares: [Ware!]! ${out("SHOWS")} }
    type Credit @relationshipProperties { share: Int }
    enum ShopSortDirection { UP }
    extend type Potter @node @key(fields: "id") @query @mutation @subscription { id: ID! }`;

  test.each([5, 7])("goes once before every generated type of version %i", async (api) => {
    const schema = await subgraph(types(api), { name: "other" });
    const names = Object.values(schema.getTypeMap()).flatMap((type) => (isSpecifiedScalarType(type) ? [] : type.name));
    expect(
      names
        .filter((name) => !/^(Shop|_|link__|federation__)/.test(name))
        .sort()
        .join(" "),
    ).toBe(
      `Credit DateTime Glaze Jug Mutation Point PointDistance PointInput Potter Query Shelf Stock Subscription Ware`,
    );
    expect(names.filter((name) => /Shop.*Shop|Other/.test(name))).toEqual([]);
    expect(names).toEqual(expect.arrayContaining(["ShopPageInfo", "ShopPotterWhere", "ShopGeneratedSortDirection"]));
    expect(fieldsOf(schema, "Query")).toEqual(expect.arrayContaining(["jugs()", "shopNode()", "shopPotters()"]));
    expect(fieldsOf(schema, "Mutation")).toEqual(expect.arrayContaining(["createJugs()", "createShopPotters()"]));
    expect(fieldsOf(schema, "Subscription")).toEqual(expect.arrayContaining(["jugCreated()", "shopPotterCreated()"]));
  });

  test("lets two versions, each with global ids, compose", async () => {
    const potters = `${LINK} type Potter @key(fields: "id") { id: ID! }  type Kiln { name: String! @relayId }`;
    expect(await publicApi({ potters, shop: types(7) })).toEqual(
      expect.arrayContaining(["Query.node", "Query.shopNode"]),
    );
  });
});

describe("the switches of a relationship", () => {
  const shelf = (switches) =>
    `type Shelf @node { jugs: [Jug!]! ${out("HOLDS", switches)} }  type Jug @node { litres: Int }`;

  test.each([
    ["api: 5", "arguments: false", "jugs jugsAggregate() jugsConnection()"],
    ["api: 5", "connection: false", "jugs() jugsAggregate()"],
    ["api: 7", "connection: false", "jugs()"],
    ["api: 7", "connection: false, aggregate: true", "jugs() jugsConnection()", "aggregate"],
    ["surface: DECLARED", "", "jugs"],
    ["surface: DECLARED", "arguments: true", "jugs()"],
    ["surface: DECLARED", "aggregate: true", "jugs jugsAggregate()"],
    ["surface: DECLARED, api: 7", "aggregate: true", "jugs jugsConnection()", "aggregate"],
    ["surface: DECLARED, api: 7", "connection: true", "jugs jugsConnection()", "edges pageInfo totalCount"],
  ])("under %s, (%s) gives %s", async (settings, switches, fields, parts = undefined) => {
    const schema = await plain([generate(settings), shelf(switches)]);
    expect(fieldsOf(schema, "Shelf").join(" ")).toBe(fields);
    if (parts) expect(fieldsOf(schema, "ShelfJugsConnection").join(" ")).toBe(parts);
  });

  const holders = (declared, ofShelf) => `interface Holder { jugs: [Jug!]! @declareRelationship(${declared}) }
    type Shelf implements Holder @node { jugs: [Jug!]! ${out("HOLDS", ofShelf)} }  type Jug @node { litres: Int }`;

  test.each([
    [
      "surface: DECLARED",
      "arguments: true, connection: true",
      "",
      "jugs() jugsConnection()",
      "jugs() jugsConnection()",
    ],
    ["surface: DECLARED, api: 7", "aggregate: false", "connection: true", "jugs", "jugs jugsConnection()"],
    ["api: 5", "aggregate: false", "arguments: false, connection: false", "jugs", "jugs jugsAggregate()"],
  ])("under %s, an interface's (%s) and a type's (%s) agree", async (settings, declared, own, holder, ofShelf) => {
    const typeDefs = [generate(settings), holders(declared, own)];
    const schema = await subgraph(typeDefs);
    expect(["Holder", "Shelf"].map((name) => fieldsOf(schema, name).join(" "))).toEqual([holder, ofShelf]);
    expect((await composition({ a: { typeDefs }, b: { sdl: "type Query { ping: Int }" } })).errors).toBeUndefined();
  });

  test("a type cannot turn off what its interface asks for", async () => {
    expect(await faultsOf(plain(holders("arguments: true", "arguments: false")))).toEqual([
      "Shelf.jugs has arguments: false, but an interface of Shelf declares it with arguments: true.",
    ]);
  });
});

describe("a declared surface", () => {
  const JUG = `type Jug @fulltext(indexes: [{ indexName: "codes", queryName: "byCode", fields: ["code"] }]) { code: ID! @relayId }`;
  const roots = async (typeDefs) => {
    const schema = await subgraph([DECLARED, JUG, typeDefs], { features: { subscriptions: true } });
    return ["Query", "Mutation", "Subscription"].flatMap((name) => fieldsOf(schema, name)).join(" ");
  };

  test.each([
    ["extend type Jug @query(read: false)", "byCode() node()"],
    ["extend type Jug @query", "byCode() jugs() jugsConnection() node()"],
    ["extend type Jug @mutation(operations: [DELETE])", "deleteJugs()"],
    ["extend type Jug @subscription(events: [CREATED])", "jugCreated()"],
    ["extend type Jug @exclude(operations: [CREATE])", ""],
    ["extend schema @query @mutation @subscription", ""],
  ])("with `%s` has the roots: %s", async (typeDefs, expected) => {
    expect(await roots(typeDefs)).toBe(expected);
  });

  test("leaves the OGM the whole API", () => {
    const { schema } = new Neo4jGraphQL({
      typeDefs: [DECLARED, JUG, `type Shelf { jugs: [Jug] ${out("HOLDS")} }`],
    }).ogm();
    expect(fieldsOf(schema, "Shelf")).toEqual(["jugs()", "jugsAggregate()", "jugsConnection()"]);
    expect(fieldsOf(schema, "Mutation")).toContain("createShelves()");
  });

  test("takes no list of lists as a relationship", async () => {
    expect(await faultsOf(plain([DECLARED, JUG, `type Shelf { jugs: [[Jug]] ${out("HOLDS")} }`]))).toEqual([
      "Shelf.jugs is a relationship, so it cannot be a list of lists.",
    ]);
  });
});

describe("a list in a field set", () => {
  const TYPES = `${LINK} type Set @key(fields: "cups { id }") { cups: [Cup!]! ${out("HAS")}  spares: [Cup!]! ${out("SPARE")} }  type Cup { id: ID! }`;

  test("has no arguments in a subgraph, and keeps them in a plain schema", async () => {
    expect(fieldsOf(await subgraph(TYPES), "Set")).toEqual(expect.arrayContaining(["cups", "spares()"]));
    expect(fieldsOf(await plain(TYPES), "Set")).toContain("cups()");
  });

  test("composes where it is provided, also under an interface", async () => {
    const owner = `${LINK} type Query { ping: Int }  type Set @key(fields: "id") { id: ID!  cups: [Cup!]! @shareable }  type Cup @key(fields: "id") { id: ID! }`;
    const sales = `${LINK} type Sale { set: Set @provides(fields: "cups { id }") ${out("OF")} }
      interface Holder { cups: [Cup!]! @declareRelationship }
      extend type Set implements Holder @key(fields: "id") { id: ID!  cups: [Cup!]! @external ${out("HAS")} }
      extend type Cup @key(fields: "id") { id: ID! }`;
    expect(await publicApi({ owner: { sdl: owner }, sales })).toContain("Holder.cups");
  });
});

describe("a directive that the kit adds", () => {
  const POT = `extend type Pot @key(fields: "id") { id: ID!  grams: Int @external  kilos: Int @computed(from: "grams") }`;
  const imports = (sdl) => /import: \[(.*?)\]/.exec(sdl)[1].replaceAll('"', "");
  const sdlWith = async (...typeDefs) => sdlOf(await subgraph([link("2.5", '"@key"', '"@external"'), POT, typeDefs]));

  test("is imported, if it is used", async () => {
    const full = await sdlWith("type Kiln { name: String }");
    expect(imports(full)).toBe("@key, @external, @shareable, @requires");
    expect(full).not.toContain("federation__");
    expect(imports(await sdlWith(DECLARED))).toBe("@key, @external, @requires");
    expect(imports(await sdlWith(DECLARED, "type Kiln { at: Point }"))).toBe("@key, @external, @shareable, @requires");
  });

  test.each([
    "type Kiln @federation__shareable { name: String }",
    "directive @shareable on OBJECT  type Kiln @shareable { name: String }",
  ])("keeps its namespace beside `%s`", async (typeDefs) => {
    const sdl = await sdlWith(typeDefs);
    expect(imports(sdl)).toBe("@key, @external, @requires");
    expect(directivesIn(sdl).PageInfo).toBe("@federation__shareable");
  });
});

describe("costs", () => {
  const shelf = (directives, more = "") =>
    `${LINK} type Shelf @node { jugs: [Jug!]! ${out("HOLDS")} ${directives} }  type Jug @node { litres: Int } ${more}`;

  test("@cost passes to the connection and the aggregate", async () => {
    const cost = "@cost(weight: 7)";
    expect(await published(shelf(cost))).toMatchObject({ "Shelf.jugsConnection": cost, "Shelf.jugsAggregate": cost });
  });

  test("@listSize may name generated arguments and fields, and no others", async () => {
    const sized = (name) =>
      `type Query { best(first: Int): JugsConnection @listSize(slicingArguments: ["first"], sizedFields: ["${name}"]) }`;
    const sliced = (name) => `@listSize(slicingArguments: ["${name}"])`;
    expect(await publicApi({ a: { typeDefs: shelf(sliced("limit"), sized("edges")), api: 7 } })).toContain(
      "Query.best",
    );
    expect(await faultsOf(subgraph(shelf(sliced("first"), sized("nodes")), { api: 7 }))).toEqual([
      'Slicing argument "first" is not an argument of "Shelf.jugs"',
      'Sized field "nodes" is not a field on type "JugsConnection"',
    ]);
  });
});

test("only the created and updated events of a subgraph's resolvable entity have `entity`", async () => {
  const typeDefs = `${generate("subscriptions: true")} type Jug @key(fields: "id") @authenticated { id: ID! }  type Shelf { name: String }
    type Potter @key(fields: "id", resolvable: false) @subscription { id: ID! }`;
  const entities = Object.entries(await published(typeDefs)).filter(([place]) => place.endsWith(".entity"));
  expect(entities).toEqual(["Created", "Updated"].map((verb) => [`Jug${verb}Event.entity`, "@authenticated"]));
  expect(fieldsOf(await plain(typeDefs), "JugCreatedEvent")).not.toContain("entity");
});
