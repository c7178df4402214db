import { buildSubgraphSchema, printSubgraphSchema } from "@apollo/subgraph";
import { MapperKind, mapSchema, printSchemaWithDirectives } from "@graphql-tools/utils";
import { parse } from "graphql";
import { describe, expect, test } from "vitest";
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

const matching = (paths, pattern) =>
  (Array.isArray(paths) ? paths : Object.keys(paths)).filter((path) => pattern.test(path));
const without = (sdl, pattern, directive) => {
  const paths = matching(sdl, pattern);
  expect(paths).not.toEqual([]);
  return paths.filter((path) => !sdl[path].includes(directive));
};
const features = { subscriptions: true };

/** Something of every kind that is generated. `marks` puts directives on its parts. */
const theatre = (marks = {}) => `
  interface Show ${marks.Show ?? ""} { title: String!  cast: [Actor!]! @declareRelationship }
  type Play implements Show @key(fields: "title") @fulltext(indexes: [{ indexName: "plays", fields: ["title"] }]) {
    title: String!
    budget: Int! ${marks.budget ?? ""}
    code: String @unique ${marks.code ?? ""}
    cast: [Actor!]! @relationship(type: "IN", direction: IN, properties: "Role")
    backers: [Actor!]! @relationship(type: "BACKS", direction: IN) ${marks.backers ?? ""}
  }
  type Revue implements Show @key(fields: "title") ${marks.Revue ?? ""}
    @fulltext(indexes: [{ indexName: "revues", fields: ["title"] }])
    @vector(indexes: [{ indexName: "near", embeddingProperty: "v", queryName: "revuesNear" }]) {
    title: String!
    cast: [Actor!]! @relationship(type: "IN", direction: IN, properties: "Role")
  }
  union Work = Play | Revue
  type Role @relationshipProperties { part: String  wage: Int! ${marks.wage ?? ""} }
  type Actor {
    name: String!
    plays: [Play!]! @relationship(type: "IN", direction: OUT, properties: "Role")
    shows: [Show!]! @relationship(type: "IN", direction: OUT, properties: "Role")
    works: [Work!]! @relationship(type: "WROTE", direction: OUT)
    ${marks.more ?? ""}
  }`;

describe("the link", () => {
  test.each([
    ["", "2.3", `"@key", "@requires", "@shareable"`],
    [`@override(from: "old", label: "percent(5)")`, "2.7", `"@key", "@override", "@requires", "@shareable"`],
    ["@cost(weight: 2) @authenticated", "2.9", `"@authenticated", "@cost", "@key", "@requires", "@shareable"`],
  ])("is added for %j", async (directives, version, imports) => {
    const typeDefs = `type Seat @key(fields: "id") { id: ID!  row: Int ${directives} }`;
    const sdl = await published(typeDefs);
    expect(sdl.schema.replace(/\s+/g, " ").replace(/\( /, "(").replace(/ \)/, ")")).toContain(
      `federation/v${version}"`,
    );
    expect(sdl.schema).toContain(`[${imports}]`);
    expect(await publicApi({ seats: typeDefs })).toContain("Seat.row");
  });

  test("is one that has subscriptions, where the schema does", async () => {
    expect((await published("type Seat { row: Int }", { features })).schema).toContain("federation/v2.4");
  });

  test("may rename directives and the namespace, and what is generated follows", async () => {
    const typeDefs = `
      extend schema @link(url: "https://specs.apollo.dev/federation/v2.5", as: "fed", import: [{ name: "@key", as: "@by" }, { name: "@inaccessible", as: "@hidden" }])
      type Seat @by(fields: "id") @fed__authenticated {
        id: ID!  wear: Int @hidden  row: Int @fed__external  price: Int @computed(from: "row")
      }`;
    expect(await published(typeDefs)).toMatchObject({
      Seat: `@by(fields: "id") @fed__authenticated`,
      "Seat.price": `@requires(fields: "row")`,
      "SeatWhere.wear_GT": "@hidden",
      "Query.seats": "@fed__authenticated",
      PageInfo: "@shareable",
    });
  });

  test("must import what is used, and Federation's own checks apply", async () => {
    expect(await faultsOf(subgraph(`${link("2.3", `"@key"`)} type Seat @shareable { id: ID }`))).toEqual([
      `Unknown directive "@shareable".`,
    ]);
    expect(await faultsOf(subgraph(`type Seat @key(fields: "nr") { id: ID }`))).toEqual([
      expect.stringContaining(`Cannot query field "nr" on type "Seat"`),
    ]);
  });
});

describe("subgraphs compose", () => {
  const everything = (type) => ({
    features,
    typeDefs: `
      type ${type} @key(fields: "code") @mutation(operations: [CREATE, UPDATE, DELETE, UPSERT])
        @fulltext(indexes: [{ indexName: "${type}Text", fields: ["name"] }])
        @vector(indexes: [{ indexName: "${type}Near", embeddingProperty: "v", queryName: "near${type}" }]) {
        code: ID! ${type === "Hall" ? "@relayId" : ""}
        ${"name: String  a: Int  b: Float  c: BigInt  d: Point  e: CartesianPoint  f: DateTime  g: Date  h: LocalDateTime  i: Time  j: LocalTime  k: Duration  l: Boolean"}
        next: [${type}!]! @relationship(type: "NEXT", direction: OUT)
      }`,
  });

  test("with every built-in type, search, global ids and subscriptions", async () => {
    expect(await publicApi({ halls: everything("Hall"), foyers: everything("Foyer") })).toEqual(
      expect.arrayContaining([
        "Query.node",
        "Query.nearHall",
        "Query.foyers",
        "Mutation.upsertFoyers",
        "Point.latitude",
      ]),
    );
  });

  test("with version 7's API", async () => {
    const modern = (type) => ({
      api: 7,
      features,
      typeDefs: `
        enum ${type}Kind { OLD NEW }
        type ${type} @node @subscription @key(fields: "code") {
          code: ID!  kind: ${type}Kind  a: Int  b: Float  c: BigInt  d: Point  f: DateTime  k: Duration  tags: [String!]
          margin: Int @inaccessible
          next: [${type}!]! @relationship(type: "NEXT", direction: OUT)
          secrets: [${type}Secret!]! @relationship(type: "KEEPS", direction: OUT)
        }
        type ${type}Secret @node @authenticated { text: String }`,
    });
    const api = await publicApi({ halls: modern("Hall"), foyers: modern("Foyer") });
    expect(api).toEqual(expect.arrayContaining(["Query.hallsConnection", "Query.foyers", "HallWhere.kind"]));
    expect(matching(api, /margin|^HallWhere\.secrets/)).toEqual([]);
  });

  test("when both write a type as @shareable, and only one has its subscriptions", async () => {
    const towns = (directive) => ({
      features,
      typeDefs: `type Town @shareable ${directive} { name: String  twins: [Town!]! @relationship(type: "TWIN", direction: OUT) }`,
    });
    expect(await publicApi({ a: towns(""), b: towns("@subscription(events: [])") })).toEqual(
      expect.arrayContaining(["Query.townsConnection", "Subscription.townCreated"]),
    );
  });

  test("when an entity that is owned elsewhere asks for root fields", async () => {
    const api = await publicApi({
      halls: `type Hall @key(fields: "code") { code: ID! }`,
      ratings: `extend type Hall @key(fields: "code") @query(read: true) @mutation(operations: [CREATE]) { code: ID! @external  stars: Int }`,
    });
    expect(matching(api, /\.\w*ratings/i).sort()).toEqual([
      "CreateRatingsHallsMutationResponse.ratingsHalls",
      "Mutation.createRatingsHalls",
      "Query.ratingsHalls",
      "Query.ratingsHallsConnection",
    ]);
  });

  test("when external values have objects within them", async () => {
    const values = "type Plan @shareable { stage: Stage  seats: [Int!] }  type Stage @shareable { width: Float }";
    const halls = {
      sdl: `${link("2.3", `"@key"`, `"@shareable"`)} type Query { hall: Hall }  type Hall @key(fields: "code") { code: ID!  plan: Plan } ${values}`,
    };
    const typeDefs = `extend type Hall @key(fields: "code") { code: ID! @external  plan: Plan @external  fits: Boolean @computed(from: ["plan.stage.width"]) } ${values}`;
    expect(
      matching(
        await publicApi({ halls, tours: { features, typeDefs } }),
        /^(\w*(Plan|Stage)\w*|(Query|Mutation|Subscription)\..*)$/,
      ).sort(),
    ).toEqual(["Plan", "Query.hall", "Stage"]);
  });

  test.each([
    `extend type Hall @key(fields: "code") { code: ID! @external`,
    `type Hall @extends @key(fields: "code") { code: ID!`,
    `type Hall @key(fields: "code", resolvable: false) { code: ID!`,
  ])("around the owner's whole API, with %s }", async (hall) => {
    const halls = everything("Hall");
    const tours = {
      features,
      typeDefs: `${hall} } type Tour { halls: [Hall!]! @relationship(type: "AT", direction: OUT) }`,
    };
    const [alone, together] = [await publicApi({ halls }), new Set(await publicApi({ halls, "tour-plan": tours }))];
    expect(alone.filter((path) => !together.has(path))).toEqual([]);
    expect(together).toContain("TourPlanHallWhere.code");
    expect(matching([...together], /^(Query|Mutation|Subscription)\..*tourPlan/i)).toEqual([]);
  });

  test("when one has nothing but an extension, or extends what has no base", async () => {
    const api = await publicApi({
      halls: `type Hall @key(fields: "code") { code: ID! }`,
      ratings: `extend type Hall @key(fields: "code") { code: ID! @external  stars: Int }`,
      notes: `extend type Note { text: String }  extend type Query { hello: String }`,
    });
    expect(api).toEqual(expect.arrayContaining(["Hall.stars", "Query.notes", "Query.hello"]));
  });

  test("when an entity is only named by an external field", async () => {
    const api = await publicApi({
      halls: `type Hall @key(fields: "code") { code: ID!  town: Town @relationship(type: "IN", direction: OUT) }  type Town @key(fields: "id") { id: ID! }`,
      maps: `extend type Hall @key(fields: "code") { code: ID! @external  town: Town @external  map: String @computed(from: "town { id }") }
        type Town @key(fields: "id") { id: ID! }`,
    });
    expect(api).toEqual(expect.arrayContaining(["Hall.map", "Query.towns"]));
  });

  test("with roots of other names", async () => {
    const typeDefs = `schema { query: Reads  mutation: Writes }  type Reads { hello: String }  type Seat @key(fields: "id") { id: ID! }`;
    expect(await publicApi({ seats: typeDefs })).toEqual(
      expect.arrayContaining(["Query.hello", "Query.seats", "Mutation.createSeats"]),
    );
  });

  test("but not when two of them have Query.node", async () => {
    const { errors } = await composition({
      a: "type Hall { code: ID! @relayId }",
      b: "type Seat { code: ID! @relayId }",
    });
    expect(errors.map(({ message }) => message)).toEqual([expect.stringContaining(`Non-shareable field "Query.node"`)]);
  });
});

describe("@inaccessible", () => {
  test.each([
    ["budget", /budget/],
    ["code", /\.code/],
    ["wage", /wage/],
    ["backers", /backers/i],
    ["Revue", /revue/i],
  ])("on %s leaves no trace in the public schema, and hides nothing else", async (part, trace) => {
    const api = await publicApi({ theatre: { features, typeDefs: theatre({ [part]: "@inaccessible" }) } });
    expect(matching(api, trace)).toEqual([]);
    expect(api).toEqual(
      expect.arrayContaining([
        "Mutation.createPlays",
        "PlayCreateInput.cast",
        "ActorCreateInput.works",
        "ActorPlaysCreateFieldInput.edge",
      ]),
    );
  });

  test("makes a required input optional", async () => {
    const schema = await subgraph(theatre({ budget: "@inaccessible" }));
    expect(String(schema.getType("PlayCreateInput").getFields().budget.type)).toBe("Int");
  });

  test("on all that a subgraph can write does not hide the mutations of others", async () => {
    const api = await publicApi({
      books: { features, typeDefs: "type Ledger @inaccessible { sum: Int }" },
      seats: { features, typeDefs: "type Seat { row: Int }" },
    });
    expect(matching(api, /ledger/i)).toEqual([]);
    expect(api).toContain("Mutation.createSeats");
  });

  test("on a flat property reaches the edge", async () => {
    const typeDefs = `interface Link { since: Int  cost: Int! @inaccessible }
      type Town { name: String  twins: [Town!]! @relationship(type: "TWIN", direction: OUT, properties: "Link") }`;
    const api = await publicApi({ towns: typeDefs });
    expect([matching(api, /cost/), api.includes("TownTwinsRelationship.since")]).toEqual([[], true]);
  });
});

test.each([
  ["budget", /^\w+\.budget/],
  ["wage", /^\w+\.wage/],
  ["backers", /^(\w+\.backers[^.]*|\w*Backers\w*)$/],
  ["Revue", /^(\w*Revue\w*|\w+\.\w*[rR]evue\w*)$/],
])("a @tag on %s passes to all that is generated from it", async (part, generated) => {
  const theatres = { features, typeDefs: theatre({ [part]: `@tag(name: "staff")` }) };
  const sdl = await published(theatres.typeDefs, { features });
  const untagged = without(sdl, generated, `@tag(name: "staff")`);
  expect(untagged.filter((path) => !sdl[path.split(".")[0]].includes("@tag"))).toEqual([]);
  expect(await publicApi({ theatres })).toContain("Query.plays");
});

describe("a router's guard", () => {
  const guarded = async (marks) => {
    const theatres = { features, typeDefs: theatre(marks) };
    await publicApi({ theatres });
    return published(theatres.typeDefs, { features });
  };

  test("on a type passes to every field that reaches it, and the way to it leaves the inputs", async () => {
    const sdl = await guarded({ Revue: "@authenticated" });
    expect(without(sdl, /^(Query|Mutation|Subscription)\.\w*(revue|shows|works)\w*$/i, "@authenticated")).toEqual([]);
    expect(without(sdl, /^Actor\.(shows|works)(Connection|Aggregate)$/, "@authenticated")).toEqual([]);
    expect(matching(sdl, /^Actor\w*(Where|Input)\.(shows|works)/)).toEqual([]);
    expect([sdl["Query.plays"], sdl["ActorWhere.plays_SOME"], sdl.Show]).toEqual(["", "", ""]);
  });

  test("on a relationship passes to its connection and aggregate", async () => {
    const sdl = await guarded({ backers: `@policy(policies: [["board"]])` });
    const fields = matching(sdl, /^\w+\.backers[^.]*$/);
    expect(fields).toEqual(expect.arrayContaining(["Play.backers", "Play.backersConnection", "Play.backersAggregate"]));
    expect(fields.filter((path) => sdl[path] !== `@policy(policies: [["board"]])`)).toEqual([]);
  });

  test.each(["budget", "code", "wage"])("on the property %s stays, and it can only be set", async (name) => {
    const sdl = await guarded({ [name]: "@authenticated" });
    const open = matching(sdl, new RegExp(`^\\w+\\.${name}`)).filter((path) => !sdl[path].includes("@authenticated"));
    expect(open.filter((path) => !/(Create|Update|Upsert)\w*Input\./.test(path))).toEqual([]);
  });

  test("on an enum keeps its properties out of filters", async () => {
    const sdl = await published("enum Grade @authenticated { A B }  type Seat { row: Int  grade: Grade }");
    expect(matching(sdl, /^Seat(Where|Sort)\.grade/)).toEqual([]);
  });

  test("joins another of its kind", async () => {
    const sdl = await guarded({
      Revue: `@requiresScopes(scopes: [["a"], ["b"]])`,
      more: `revues: [Revue!]! @relationship(type: "SAW", direction: OUT) @requiresScopes(scopes: [["c"]])`,
    });
    expect(sdl["Actor.revuesAggregate"]).toBe(`@requiresScopes(scopes: [["c", "a"], ["c", "b"]])`);
  });

  test("never passes to an interface or an interface object", async () => {
    const theatres = `
      interface Venue @key(fields: "id") { id: ID!  safes: [Safe!]! @declareRelationship }
      type Hall implements Venue @key(fields: "id") { id: ID!  safes: [Safe!]! @relationship(type: "HAS", direction: OUT) }
      type Safe @authenticated { cash: Int }`;
    const audits = `type Venue @key(fields: "id") @interfaceObject { id: ID!  audits: [Audit!]! @relationship(type: "OF", direction: IN) }
      type Audit @authenticated { year: Int }`;
    expect(await published(theatres)).toMatchObject({
      "Venue.safesConnection": "",
      "Hall.safesConnection": "@authenticated",
    });
    expect(await published(audits)).toMatchObject({ "Venue.auditsConnection": "", "Venue.auditsAggregate": "" });
    expect(await publicApi({ theatres, audits })).toContain("Hall.audits");
  });
});

describe("other tools see what _service says", () => {
  const typeDefs = `
    directive @cacheControl(maxAge: Int) on OBJECT | FIELD_DEFINITION
    ${theatre({ budget: "@inaccessible", Revue: `@authenticated @tag(name: "new") @cacheControl(maxAge: 5)`, code: "@cacheControl(maxAge: 9)" })}
    extend type Hall @key(fields: "id") { id: ID! @external  seats: Int @external  size: String @computed(from: "seats") }`;
  const marks = (sdl) =>
    Object.entries(directivesIn(sdl.replace(/(?<!directive) @federation__extends/, "")))
      .filter(([path, found]) => path !== "schema" && /@(?!deprecated)/.test(found))
      .map(([path, found]) => `${path} ${found.match(/@(?!deprecated)\w+/g).sort()}`)
      .sort();

  test.each([
    ["printSubgraphSchema", printSubgraphSchema],
    ["printSchemaWithDirectives", printSchemaWithDirectives],
    [
      "printSubgraphSchema after mapSchema",
      (schema) => printSubgraphSchema(mapSchema(schema, { [MapperKind.OBJECT_FIELD]: (field) => field })),
    ],
    ["printSchemaWithDirectives after mapSchema", (schema) => printSchemaWithDirectives(mapSchema(schema, {}))],
    ["_service after mapSchema", (schema) => sdlOf(mapSchema(schema, {}))],
    ["buildSubgraphSchema", async (schema) => sdlOf(buildSubgraphSchema(parse(await sdlOf(schema))))],
  ])("%s", async (_name, printed) => {
    const expected = marks(await sdlOf(await subgraph(typeDefs)));
    expect(expected).toEqual(
      expect.arrayContaining(["PlayWhere.budget_GT @inaccessible", "Play.code @cacheControl", "Hall.size @requires"]),
    );
    expect(marks(await printed(await subgraph(typeDefs)))).toEqual(expected);
  });

  test("printSubgraphSchema, with no root field", async () => {
    expect(
      printSubgraphSchema(await subgraph(`extend type Hall @key(fields: "id") { id: ID! @external  stars: Int }`)),
    ).toContain("stars: Int");
  });
});

test("a to-one field has no arguments in a subgraph", async () => {
  const schema = await subgraph(`type Seat { row: Int  next: Seat @relationship(type: "NEXT", direction: OUT) }`);
  expect(schema.getType("Seat").getFields().next.args).toEqual([]);
});

test("an entity with a nested key can be extended without @external", async () => {
  const item = `Item @key(fields: "nr shop { code }") { nr: Int!  shop: Shop! @relationship(type: "AT", direction: OUT)`;
  const shop = 'Shop @key(fields: "code") { code: ID! }';
  const api = await publicApi({
    shops: `type ${shop}  type ${item} }`,
    notes: `extend type ${shop}  extend type ${item}  note: String }`,
  });
  expect(api).toEqual(expect.arrayContaining(["Item.note", "Item.shopConnection"]));
});
