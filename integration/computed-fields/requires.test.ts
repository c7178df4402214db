import { MapperKind, mapSchema } from "@graphql-tools/utils";
import { GraphQLScalarType } from "graphql";
import { applyMiddleware } from "graphql-middleware";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { build, clientOf } from "../support/api.js";
import { cypher, driver, seed } from "../support/database.js";

const BAKERY = `
  type Loaf {
    name: String!
    price: Int
    parts: [Part!]! @relationship(type: "HAS", direction: OUT, properties: "Amount")
    oven: Oven @relationship(type: "IN", direction: OUT)
    times(by: Int = 2): Int @cypher(statement: "RETURN this.price * $by AS n")
  }
  interface Amount { grams: Int! }
  interface Part { name: String! }
  type Flour implements Part { name: String!  protein: Int }
  type Seed implements Part { name: String! }
  type Oven { name: String!  heat: Int  loaves: [Loaf!]! @relationship(type: "IN", direction: IN) }`;

const bakery = (more, resolvers = {}, options = {}) => build(`${BAKERY} ${more}`, { resolvers, ...options });
const onLoaf = (fields, Loaf, options = {}) => bakery(`extend type Loaf { ${fields} }`, { Loaf }, options);
const rye = (selection) => `{ loaves(where: { name: "Rye" }) { ${selection} } }`;
const ofRye = async (client, selection) => (await client.data(rye(selection))).loaves[0];
const echo = (source) => JSON.stringify(source);
const BY_NAME = "(options: { sort: [{ name: ASC }] })";

beforeAll(() =>
  seed(`
    CREATE (oven:Oven {name: 'Stone', heat: 240}), (rye:Loaf {name: 'Rye', price: 4})-[:IN]->(oven), (:Loaf {name: 'Bun', price: 1})-[:IN]->(oven),
      (rye)-[:HAS {grams: 500}]->(:Flour {name: 'Dark', protein: 9}), (rye)-[:HAS {grams: 20}]->(:Seed {name: 'Caraway'}),
      (:Batch {code: 7, label: 12, size: 'L', mass: 1500, tins: 9007199254740993, baked: datetime('2024-03-05T09:30:00+01:00'),
        rest: duration('PT90M'), at: point({x: 1, y: 2}), days: [date('2024-03-05')]})`),
);

describe("source", () => {
  test.each([
    `@customResolver(requires: "name oven { heat }")`,
    `@customResolver(requires: ["name", "oven.heat"])`,
    `@computed(requires: "{ name oven { heat } }")`,
    `@ignore(dependencies: ["name", "oven { heat }"])`,
    `@ignore(require: "... on Loaf { name } oven { ...Hot }")`,
    `@custom(from: "fragment A on Loaf { name oven { ...B } } fragment B on Oven { heat }")`,
  ])("is the same with %s", async (directive) => {
    const client = await bakery(`fragment Hot on Oven { heat } extend type Loaf { seen: String ${directive} }`, {
      Loaf: { seen: echo },
    });
    expect(JSON.parse((await ofRye(client, "seen")).seen)).toEqual({ name: "Rye", oven: { heat: 240 } });
  });

  test("holds each value as a client gets it", async () => {
    const selection = "code label size mass tins baked rest at { x z } days";
    const Kilos = new GraphQLScalarType({ name: "Kilos", serialize: (grams) => `${grams / 1000} kg` });
    let source;
    const client = await build(
      `scalar Kilos  enum Size { LARGE }
      type Batch { code: ID  label: String  size: Size  mass: Kilos  tins: BigInt  baked: DateTime  rest: Duration  at: CartesianPoint  days: [Date!]
        seen: Int @customResolver(requires: "${selection}") }`,
      { resolvers: { Kilos, Size: { LARGE: "L" }, Batch: { seen: (given) => void (source = given) } } },
    );
    await client.data("{ batches { seen } }");
    expect(source).toStrictEqual((await client.data(`{ batches { ${selection} } }`)).batches[0]);
    expect(source).toMatchObject({ code: "7", label: "12", size: "LARGE", mass: "1.5 kg", tins: "9007199254740993" });
  });

  test("may be changed by its resolver without harm to anyone", async () => {
    const client = await onLoaf(`a: Int @computed(from: "parts { name }")  b: Int @computed(from: "parts { name }")`, {
      a: ({ parts }) => parts.splice(0).length,
      b: ({ parts }) => parts.length,
    });
    expect(await ofRye(client, "a again: a b parts { __typename }")).toMatchObject({
      a: 2,
      again: 2,
      b: 2,
      parts: [{}, {}],
    });
  });

  test("follows each alias's own arguments, their defaults and @include", async () => {
    const client = await onLoaf(
      `seen(by: Int = 3, hot: Boolean! = false): String @computed(from: "times(by: $by) oven @include(if: $hot) { heat }")`,
      { seen: echo },
    );
    expect(await ofRye(client, "a: seen  b: seen(by: 5, hot: true)")).toEqual({
      a: `{"times":12}`,
      b: `{"times":20,"oven":{"heat":240}}`,
    });
  });

  test("needs no resolver, when the requirement has the field's name", async () => {
    const client = await onLoaf(
      `triple: Int @computed(from: "triple: times(by: 3)")  seen: String @computed(from: "triple")`,
      { seen: echo },
    );
    expect(await ofRye(client, "triple seen")).toEqual({ triple: 12, seen: `{"triple":12}` });
  });
});

describe("a computed field works", () => {
  test.each(["Amount", "LoafPartsRelationship"])("on a flat edge, with its resolver on %s", async (owner) => {
    const client = await bakery(
      `extend interface Amount { kilos: Float @computed(from: ["grams"]) }
      extend type Loaf { kilos: Float @computed(from: "partsConnection { edges { kilos } }") }`,
      {
        [owner]: { kilos: ({ grams }) => grams / 1000 },
        Loaf: { kilos: ({ partsConnection }) => Math.max(...partsConnection.edges.map((edge) => edge.kilos)) },
      },
    );
    expect(await ofRye(client, "kilos partsConnection(sort: [{ edge: { grams: ASC } }]) { edges { kilos } }")).toEqual({
      kilos: 0.5,
      partsConnection: { edges: [{ kilos: 0.02 }, { kilos: 0.5 }] },
    });
  });

  test("in a mutation's response, and on what a statement returns", async () => {
    const client = await bakery(
      `extend type Loaf { tag: String @customResolver(requires: "name oven { name }") }
      extend type Oven { dearest: Loaf @cypher(statement: "MATCH (this)<-[:IN]-(l) RETURN l ORDER BY l.price DESC") }
      type Query { sample: Oven @cypher(statement: "MATCH (o:Oven) RETURN o") }`,
      { Loaf: { tag: ({ name, oven }) => `${name}/${oven?.name}` } },
    );
    const { data, statements } = await client.send("{ sample { dearest { tag } } }");
    expect([data.sample.dearest.tag, statements.length]).toEqual(["Rye/Stone", 1]);
    expect(await client.data(`mutation { createLoaves(input: [{ name: "Roll" }]) { loaves { tag } } }`)).toEqual({
      createLoaves: { loaves: [{ tag: "Roll/undefined" }] },
    });
    await cypher("MATCH (l:Loaf {name: 'Roll'}) DELETE l");
  });

  test("on an object that a resolver made, which is then its source", async () => {
    const client = await bakery(
      `extend type Loaf { tag: String @customResolver(requires: "name") } type Query { idea: Loaf }`,
      { Loaf: { tag: ({ name }) => name.toUpperCase() }, Query: { idea: () => ({ name: "spelt" }) } },
    );
    expect(await client.send("{ idea { tag } }")).toEqual({ data: { idea: { tag: "SPELT" } }, statements: [] });
  });
});

describe("a required computed field", () => {
  const CHAIN = `base: Int @computed(from: "price")  a: Int @computed(from: "base")  b: Int @computed(from: "a base")`;
  const chain = (base) =>
    onLoaf(CHAIN, { base, a: (source) => source.base + 1, b: (source) => source.a + source.base });

  test.each([
    ["returns", (value) => value],
    ["promises", (value) => Promise.resolve(value)],
  ])("runs once for each object when it %s", async (_how, give) => {
    const base = vi.fn(({ price }) => give(price * 10));
    const { loaves } = await (await chain(base)).data(`{ loaves${BY_NAME} { b a base again: base } }`);
    expect(loaves).toEqual([
      { b: 21, a: 11, base: 10, again: 10 },
      { b: 81, a: 41, base: 40, again: 40 },
    ]);
    expect(base).toHaveBeenCalledTimes(2);
  });

  const soldOut = Object.assign(new Error("Sold out"), { extensions: { code: "GONE" } });
  test.each([
    [
      "throws",
      () => {
        throw soldOut;
      },
    ],
    ["rejects", () => Promise.reject(soldOut)],
    ["returns an error", () => soldOut],
  ])("fails those that require it, on that object alone, when it %s", async (_how, fail) => {
    const { data, errors } = await (
      await chain(({ price }) => (price === 1 ? fail() : price))
    ).send(`{ loaves${BY_NAME} { name a b } }`);
    expect(data.loaves).toEqual([
      { name: "Bun", a: null, b: null },
      { name: "Rye", a: 5, b: 9 },
    ]);
    expect(errors.map(({ message, path, extensions }) => `${path} ${extensions.code} ${message}`).sort()).toEqual([
      "loaves,0,a GONE Sold out",
      "loaves,0,b GONE Sold out",
    ]);
  });

  test("gets its own arguments, the context and its own info", async () => {
    const client = await onLoaf(
      `taxed(rate: Int!): String @computed  seen(rate: Int!): String @computed(from: "low: taxed(rate: 1) taxed(rate: $rate)")`,
      { taxed: (_source, { rate }, { shop }, { fieldName }) => `${fieldName} ${rate} ${shop}`, seen: echo },
    );
    const { loaves } = await client.data(rye("seen(rate: 7)"), {}, { shop: "corner" });
    expect(JSON.parse(loaves[0].seen)).toEqual({ low: "taxed 1 corner", taxed: "taxed 7 corner" });
  });

  test("is selected from, whether it returns a node or an object", async () => {
    const client = await onLoaf(
      `home: Oven @computed(from: "oven { name }")  spare: [Oven!] @computed  seen: String @computed(from: "home { heat } spare { called: name heat }")`,
      { home: ({ oven }) => oven, spare: () => [{ name: "Tin", colour: "red" }], seen: echo },
    );
    expect(JSON.parse((await ofRye(client, "seen")).seen)).toEqual({
      home: { heat: 240 },
      spare: [{ called: "Tin", heat: null }],
    });
  });
});

describe("after the build", () => {
  const FIELDS = `
    a: String @computed(from: "price times(by: 3) oven { name loaves { name } } partsAggregate { count }")
    b: String @computed(from: "oven { heat loaves { price } }")
    c: String @computed(from: "a")`;
  const replacing = (schema, resolvers) =>
    clientOf(
      mapSchema(schema, {
        [MapperKind.OBJECT_FIELD]: (field, name, type) =>
          type === "Loaf" && resolvers[name] ? { ...field, resolve: resolvers[name] } : field,
      }),
    );

  test("middleware leaves each resolver its own source, and may change its arguments", async () => {
    const { schema } = await onLoaf(
      `a(x: Int): String @computed(from: "n: name")  b: String @computed(from: "n: price")`,
      { a: (source, { x }) => `${source.n} ${x}`, b: ({ n }) => `${n}` },
    );
    const client = clientOf(
      applyMiddleware(schema, async (resolve, source, args, ...rest) =>
        resolve(source && { ...source }, "x" in args ? { x: 9 } : args, ...rest),
      ),
    );
    expect(await ofRye(client, "a(x: 1) b hot: oven { heat }")).toEqual({ a: "Rye 9", b: "4", hot: { heat: 240 } });
  });

  test("a resolver that replaces ours finds every requirement on the parent", async () => {
    const { schema } = await onLoaf(FIELDS, {});
    const client = replacing(schema, {
      a: ({ price, times, oven, partsAggregate }) => `${price} ${times} ${oven.name} ${partsAggregate.count}`,
      b: ({ oven }) => `${oven.heat} ${oven.loaves.map(({ name, price }) => name + price).sort()}`,
    });
    expect(await ofRye(client, `times(by: 9) oven(where: { heat: 1 }) { name } a b`)).toEqual({
      times: 36,
      oven: null,
      a: "4 12 Stone 2",
      b: "240 Bun1,Rye4",
    });
  });

  test("a resolver may be added to a field that another requires", async () => {
    const { schema } = await onLoaf(FIELDS, { c: ({ a }) => `${a}!` });
    expect(await ofRye(replacing(schema, { a: ({ oven }) => oven.name }), "c")).toEqual({ c: "Stone!" });
  });
});

describe("a returned node", () => {
  test("of any member is fetched in one statement for all rows, in the resolver's order", async () => {
    const client = await bakery(
      `extend interface Part { others: [Part!]! @computed(from: "loaf { parts${BY_NAME} { name } }")  loaf: Loaf @relationship(type: "HAS", direction: IN) }
      extend type Flour { others: [Part!]!  loaf: Loaf }  extend type Seed { others: [Part!]!  loaf: Loaf }`,
      Object.fromEntries(["Flour", "Seed"].map((type) => [type, { others: ({ loaf }) => loaf.parts.toReversed() }])),
    );
    const { data, statements } = await client.send("{ parts { others { __typename ... on Flour { protein } } } }");
    const others = [{ __typename: "Flour", protein: 9 }, { __typename: "Seed" }];
    expect([data.parts, statements.length]).toEqual([[{ others }, { others }], 2]);
  });

  test("may be the source itself, or stand among objects and in them, but a copy is an object", async () => {
    const client = await onLoaf(`self: Loaf @computed  ovens: [Oven] @computed(from: "name oven { name }")`, {
      self: (source) => source,
      ovens: ({ oven }) => [oven, { ...oven }, null, Promise.resolve(oven)],
    });
    expect(await ofRye(client, "self { price } ovens { name heat }")).toEqual({
      self: { price: 4 },
      ovens: [{ name: "Stone", heat: 240 }, { name: "Stone", heat: null }, null, { name: "Stone", heat: 240 }],
    });
  });

  test("from the driver is left out when it is of another type", async () => {
    const everything = async () =>
      (await driver.executeQuery("MATCH (n) RETURN n ORDER BY n.name")).records.map((record) => record.get("n"));
    const client = await bakery("union Thing = Oven | Seed  type Query { all: [Thing!]! }", {
      Query: { all: everything },
    });
    expect(await client.data("{ all { __typename ... on Oven { heat } } }")).toEqual({
      all: [{ __typename: "Seed" }, { __typename: "Oven", heat: 240 }],
    });
  });

  test("is not fetched at any depth beneath a terminating field", async () => {
    const oven = (await driver.executeQuery("MATCH (o:Oven) RETURN o")).records[0].get("o");
    const client = await onLoaf(`twin: Loaf @computed(terminating: true)`, { twin: () => ({ name: "Far", oven }) });
    const { data, statements } = await client.send(rye("twin { name oven { heat } }"));
    expect([data.loaves, statements.length]).toEqual([[{ twin: { name: "Far", oven: { heat: null } } }], 1]);
  });

  test("keeps its type when a terminating field returns it", async () => {
    const client = await onLoaf(`first: Part @computed(from: "parts${BY_NAME} { name }", terminating: true)`, {
      first: ({ parts }) => parts[1],
    });
    const { data, statements } = await client.send(rye("first { name ... on Flour { protein } }"));
    expect([data.loaves, statements.length]).toEqual([[{ first: { name: "Dark", protein: null } }], 1]);
  });
});

test.each([{ validate: false }, { config: { startupValidation: false } }, { config: { skipValidateTypeDefs: true } }])(
  "with %j, a requirement that cannot be planned fails its own field",
  async (options) => {
    const client = await onLoaf(
      `a: Int @computed(from: "crust")  b: Int @computed(from: "{ {")  c: Int @computed(from: "a")  d: Int @computed(from: "d: price")`,
      {},
      options,
    );
    const { data, errors } = await client.send(rye("a b c d"));
    expect(data.loaves).toEqual([{ a: null, b: null, c: null, d: 4 }]);
    expect(errors.map(({ path, message }) => `${path[2]} ${/Loaf\.\w/.exec(message)}`)).toEqual([
      "a Loaf.a",
      "b Loaf.b",
      "c Loaf.a",
    ]);
  },
);
