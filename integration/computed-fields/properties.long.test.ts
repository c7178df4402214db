import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { build } from "../support/api.js";
import { seed } from "../support/database.js";

/** With `strict`, lists are cut and some fields are hidden from clients. */
const garden = (strict) => `
  type Bed ${strict ? "@limit(default: 2, max: 2)" : ""} {
    nr: Int!
    soil: String
    dug: DateTime
    note: String ${strict ? "@private" : ""}
    plants: [Plant!]! @relationship(type: "IN", direction: IN, properties: "Sown")
    shed: Shed @relationship(type: "NEAR", direction: OUT)
    scaled(by: Int = 2): Int @cypher(statement: "RETURN this.nr * $by AS n")
    twice: Int @computed(from: "twice: scaled")
  }
  interface Plant ${strict ? "@limit(default: 1, max: 2)" : ""} { name: String!  height: Int }
  type Herb implements Plant { name: String!  height: Int  scent: String ${strict ? "@selectable(onRead: false)" : ""} }
  type Shrub implements Plant { name: String!  height: Int  rings: BigInt }
  type Sown @relationshipProperties { week: Int }
  type Shed { colour: String  at: Point }`;

const some = (...choices) =>
  fc
    .uniqueArray(fc.oneof(...choices), { minLength: 1, maxLength: 3, selector: ([key]) => key })
    .map((fields) => fields.map(([key, text]) => `${key}: ${text}`).join(" "));
/** A field under its own name, or under an alias that is the name of another. */
const field = (name, rest = fc.constant("")) =>
  fc.tuple(fc.constantFrom(name, name, "soil", "plants", "name"), rest).map(([key, text]) => [key, `${name}${text}`]);
const text = (parts, ...holes) => fc.tuple(...holes).map((values) => String.raw(parts, ...values));

const height = fc.constantFrom("{}", "{ height_GT: 20 }", "{ height_LT: 50 }");
const direction = fc.constantFrom("ASC", "DESC");

function selections(hidden) {
  const members = fc.constantFrom("", "... on Shrub { rings }", ...(hidden ? ["... on Herb { scent }"] : []));
  const plant = text`${some(field("name"), field("height"), field("__typename"))} ${members}`;
  return some(
    ...["nr", "soil", "dug", "twice", ...(hidden ? ["note"] : [])].map((name) => field(name)),
    field("scaled", fc.constantFrom("", "(by: 3)")),
    field(
      "shed",
      text`${fc.constantFrom("", `(where: { colour: "red" })`)} { ${some(field("colour"), field("at", fc.constant(" { latitude }")))} }`,
    ),
    field("plantsAggregate", text`(where: ${height}) { count node { height { max } } }`),
    field(
      "plantsConnection",
      text`(${fc.constantFrom("", "first: 1")} sort: [{ node: { name: ${direction} } }]) { totalCount pageInfo { hasNextPage } edges { properties { week } node { ${plant} } } }`,
    ),
    ...Array(3).fill(
      field(
        "plants",
        text`(where: ${height}, options: { sort: [{ name: ${direction} }] ${fc.constantFrom("", "", "limit: 2")} }) { ${plant} }`,
      ),
    ),
  );
}

const beds = (selection) => `{ beds(where: { nr_LT: 3 }, options: { sort: [{ nr: ASC }] }) { ${selection} } }`;
const withRequirement = (requires) =>
  build(`${garden(true)} extend type Bed { seen: String @customResolver(requires: ${JSON.stringify(requires)}) }`, {
    resolvers: { Bed: { seen: (source) => JSON.stringify(source) } },
  });
const RUNS = {
  numRuns: Number(process.env.PROPERTY_RUNS ?? 10),
  seed: Number(process.env.PROPERTY_SEED ?? 6),
  endOnFailure: true,
};

beforeAll(() =>
  seed(`
    CREATE (a:Bed {nr: 1, soil: 'clay', dug: datetime('2024-04-01T08:00:00+02:00'), note: 'wet'})-[:NEAR]->(:Shed {colour: 'green', at: point({latitude: 51, longitude: 4})}),
      (b:Bed {nr: 2}), (a)<-[:IN {week: 12}]-(:Herb {name: 'Dill', height: 40, scent: 'sharp'}), (a)<-[:IN {week: 9}]-(:Herb {name: 'Thyme', height: 10}),
      (a)<-[:IN]-(box:Shrub {name: 'Box', height: 90, rings: 9007199254740993}), (b)<-[:IN {week: 2}]-(box)`),
);

test("whatever the client selects, required data is what the requirement gives as a query of its own", async () => {
  const open = await build(garden(false));
  await fc.assert(
    fc.asyncProperty(selections(true), selections(false), async (requires, selection) => {
      const expected = (await open.data(beds(requires))).beds;
      const answer = await (await withRequirement(requires)).data(beds(`${selection} seen`));
      const required = answer.beds.map(({ seen }) =>
        Object.fromEntries(Object.keys(expected[0]).map((key) => [key, JSON.parse(seen)[key]])),
      );
      expect(required).toEqual(expected);
    }),
    RUNS,
  );
});

test("adding a computed field to an operation changes nothing else in the response", async () => {
  await fc.assert(
    fc.asyncProperty(selections(true), selections(false), fc.boolean(), async (requires, selection, first) => {
      const client = await withRequirement(requires);
      const { data, errors, statements } = await client.send(beds(first ? `seen ${selection}` : `${selection} seen`));
      expect([errors, statements.length]).toEqual([undefined, 1]);
      expect(data.beds.map(({ seen: _seen, ...rest }) => rest)).toEqual((await client.data(beds(selection))).beds);
    }),
    RUNS,
  );
});
