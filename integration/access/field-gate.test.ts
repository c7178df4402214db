import { beforeEach, describe, expect, test } from "vitest";
import { build } from "../support/api.js";
import { cypher, seed } from "../support/database.js";
import { follow, open } from "../support/subscriber.js";

const [ADA, BEN] = [{ jwt: { sub: "ada" } }, { jwt: { sub: "ben" } }];
const own = (kind, operation) =>
  `@authorization(${kind}: [{ operations: [${operation}], where: { node: { owner: "$jwt.sub" } } }])`;

const choir = ({ onSingers = "", onEmail = "", onSinger = "" }, options = {}) =>
  build(
    `type Choir { name: String  owner: ID  singers: [Singer!]! @relationship(type: "HAS", direction: OUT) ${onSingers} }
    type Singer @key(fields: "email") @mutation(operations: [CREATE, UPDATE, UPSERT]) ${onSinger} {
      name: String
      owner: ID
      email: String! @relayId ${onEmail}
    }`,
    { subgraph: true, features: { subscriptions: true }, ...options },
  );

const graph = () =>
  cypher("MATCH (n) RETURN properties(n) AS node, COUNT { (n)--() } AS links ORDER BY n.name, n.email");
let untouched;
beforeEach(async () => {
  await seed(`CREATE (:Choir {name: 'Lark', owner: 'ada'})-[:HAS]->(:Singer {name: 'Íde', owner: 'ada', email: 'ide@example.com'}),
    (:Singer {name: 'Оля', owner: 'ada', email: 'olya@example.com'})`);
  untouched = await graph();
});

const NEW = '{ name: "Rui", email: "rui@example.com" }';
const inUpdate = (write) => `mutation { updateChoirs(update: { singers: { ${write} } }) { __typename } }`;

describe.each([
  [`create: { node: ${NEW} }`, "CREATE_RELATIONSHIP"],
  ['connect: { where: { node: { name: "Оля" } } }', "CREATE_RELATIONSHIP"],
  [
    `connectOrCreate: { where: { node: { email: "rui@example.com" } }, onCreate: { node: ${NEW} } }`,
    "CREATE_RELATIONSHIP",
  ],
  ["disconnect: {}", "DELETE_RELATIONSHIP"],
  ["delete: {}", "DELETE_RELATIONSHIP"],
  ['update: { node: { name: "Ita" } }', "UPDATE"],
])("through a relationship field, %s asks its %s rules", (write, operation) => {
  test.each([
    [`@authentication(operations: [${operation}])`, {}, "UNAUTHENTICATED"],
    [own("validate", operation), BEN, "FORBIDDEN"],
    [own("filter", operation), BEN, undefined],
  ])("%s", async (onSingers, caller, code) => {
    const api = await choir({ onSingers });
    expect((await api.send(inUpdate(write), undefined, caller)).errors?.[0].extensions.code).toBe(code);
    expect(await graph()).toEqual(untouched);
    await api.data(inUpdate(write), undefined, ADA);
    expect(await graph()).not.toEqual(untouched);
  });
});

describe("beneath a node that is being created", () => {
  const create = (owner, singer) =>
    `mutation { createChoirs(input: { owner: "${owner}", singers: { create: { node: { name: "${singer}", email: "x" } } } }) { info { nodesCreated } } }`;
  const created = async (api, ...args) =>
    (await api.data(create(...args), undefined, ADA)).createChoirs.info.nodesCreated;

  test("a field's filter rule is asked of the properties that the node was given", async () => {
    const api = await choir({ onSingers: own("filter", "CREATE_RELATIONSHIP") });
    expect([await created(api, "ben", "Rui"), await created(api, "ada", "Rui")]).toEqual([1, 2]);
  });

  test("a condition on its relationships is asked once they are all there", async () => {
    const api = await choir({
      onSingers: '@authorization(filter: [{ where: { node: { singers_SOME: { name: "$jwt.sub" } } } }])',
    });
    expect(await api.error(create("ada", "Rui"), undefined, ADA)).toBe("FORBIDDEN Forbidden");
    expect(await created(api, "ada", "ada")).toBe(2);
  });
});

test("a relationship's AGGREGATE rule is asked by its aggregate, and not by its list", async () => {
  const api = await choir({ onSingers: own("validate", "AGGREGATE") });
  expect(await api.error("{ choirs { singersAggregate { count } } }", undefined, BEN)).toBe("FORBIDDEN Forbidden");
  await api.data("{ choirs { singers { name } } }", undefined, BEN);
});

const OLYA = 'email: "olya@example.com"';
describe.each([
  `mutation { upsertSingers(input: { where: { ${OLYA} } }) { singers { name } } }`,
  `mutation { updateChoirs(update: { singers: { connectOrCreate: { where: { node: { ${OLYA} } }, onCreate: { node: ${NEW} } } } }) { choirs { singers { name } } } }`,
  `{ node(id: "${btoa("Singer:email:olya@example.com")}") { ... on Singer { name } } }`,
  `{ singers(where: { id: "${btoa("Singer:email:olya@example.com")}" }) { name } }`,
  `{ _entities(representations: { __typename: "Singer", ${OLYA} }) { ... on Singer { name } } }`,
])("a lookup needs the right to read its field: %s", (source) => {
  test.each([
    ["@authentication(operations: [READ])", {}, "UNAUTHENTICATED"],
    [own("validate", "READ"), BEN, "FORBIDDEN"],
    [own("filter", "READ"), BEN, undefined],
  ])("%s", async (onEmail, caller, code) => {
    const api = await choir({ onEmail });
    const { data, errors } = await api.send(source, undefined, caller);
    expect(errors?.[0].extensions.code).toBe(code);
    expect(JSON.stringify(data)).not.toContain("Оля");
    expect(await graph()).toEqual(untouched);
    expect(JSON.stringify(await api.data(source, undefined, ADA))).toContain("Оля");
  });
});

describe("a subscriber", () => {
  const onLinks = (where, selection = "event") =>
    `subscription { choirRelationshipCreated(where: { ${where} }) { ${selection} } }`;
  const FILTERS = onLinks('createdRelationship: { singers: { node: { email: "olya@example.com" } } }');
  const SELECTS = onLinks("", "createdRelationship { singers { node { email } } }");

  describe.each(["READ", "SUBSCRIBE"])("who lacks %s", (operation) => {
    test.each(["onSingers", "onEmail", "onSinger"])("%s can neither select nor filter on it", async (place) => {
      const { schema } = await choir({ [place]: `@authentication(operations: [${operation}])` });
      for (const source of [FILTERS, SELECTS]) {
        expect((await open(schema, source)).errors?.[0].extensions.code).toBe("UNAUTHENTICATED");
        expect((await open(schema, source, ADA)).errors).toBeUndefined();
      }
    });
  });

  test("hears nothing of a relationship whose field they may not read", async () => {
    const api = await choir({ onSingers: "@authentication(operations: [READ])" });
    const source = onLinks("", "relationshipFieldName");
    const [guest, ada] = [await follow(api.schema, source), await follow(api.schema, source, ADA)];
    await api.data(inUpdate(`create: { node: ${NEW} }`));
    expect([await guest.take(), await ada.take()]).toEqual([[], [{ relationshipFieldName: "singers" }]]);
  });
});
