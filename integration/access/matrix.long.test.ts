// What exactly a rule on a type or a property does on each path to it. every-use/ shows that no use forgets a rule.
import { beforeAll, describe, expect, test } from "vitest";
import { ADA, CURATOR, MURALS, OWN, createIndexes, graph, hang, studio, studioOfSeven, unordered } from "./studio.js";

const inRooms = (selection) => `{ rooms { ${selection} } }`;
const roomsWhere = (where) => `{ rooms(where: { ${where} }) { name } }`;
const entities = (representation, selection) => `{ _entities(representations: [${representation}]) { ${selection} } }`;
const changeLoft = (args) => `mutation { updateRooms(where: { name: "loft" }, ${args}) { info { nodesCreated } } }`;
const inLoft = (update) => changeLoft(`update: { ${update} }`);
const newRoom = (input) => `mutation { createRooms(input: [{ name: "barn", ${input} }]) { info { nodesCreated } } }`;
const upsert = (code, onCreate) =>
  `mutation { upsertMurals(input: [{ where: { code: "${code}" }, onCreate: { ${onCreate} }, onUpdate: { price: 1 } }]) { info { nodesCreated } } }`;
const connectOrCreate = (code) =>
  inLoft(`murals: { connectOrCreate: { where: { node: { code: "${code}" } }, onCreate: { node: { ${FELL} } } } }`);
const FELL = `code: "Fell", name: "Fell", owner: "ben", price: 1`;
const PRICE = "... on Mural { price }";

/** Each path reads or writes the price of a mural of Ben's, and has a different outcome if there is none. */
const READS = {
  root: `{ murals { price } }`,
  "root connection": `{ muralsConnection { totalCount edges { node { price } } } }`,
  "root interface": `{ works { price } }`,
  "root union": `{ pieces { ${PRICE} } }`,
  "root filter": `{ murals(where: { price_GT: 500 }) { name } }`,
  "root sort": `{ murals(options: { sort: [{ price: DESC }], limit: 1 }) { name } }`,
  "interface sort": `{ works(options: { sort: [{ price: ASC }], limit: 1 }) { name } }`,
  nested: inRooms("murals { price }"),
  "nested to-one": inRooms("centrepiece { price }"),
  "nested connection": inRooms("muralsConnection { totalCount edges { node { price } } }"),
  "nested interface": inRooms("works { price }"),
  "nested union connection": inRooms(`piecesConnection { edges { node { ${PRICE} } } }`),
  "nested sort": inRooms("muralsConnection(sort: [{ node: { price: DESC } }], first: 1) { edges { node { name } } }"),
  "_SOME filter": roomsWhere("murals_SOME: { price: 50 }"),
  "_NONE filter": roomsWhere("murals_NONE: { price: 50 }"),
  "_ALL filter": roomsWhere("murals_ALL: { price: 50 }"),
  "_SINGLE filter": roomsWhere("murals_SINGLE: { price_GT: 0 }"),
  "to-one filter": roomsWhere("centrepiece: { price: 900 }"),
  "connection filter": roomsWhere("muralsConnection_SOME: { node: { price: 50 } }"),
  "interface filter": roomsWhere("works_SOME: { price: 50 }"),
  "union filter": roomsWhere("pieces_SOME: { Mural: { price: 50 } }"),
  "aggregate filter": roomsWhere("muralsAggregate: { node: { price_MAX_GT: 500 } }"),
  "@cypher filter": roomsWhere("found_SOME: { price: 50 }"),
  "@cypher root": `{ everyMural { price } }`,
  "@cypher field": inRooms("found { price }"),
  "@cypher interface": inRooms("foundWorks { price }"),
  "full text": `{ named(phrase: "Cliff") { mural { price } } }`,
  "full-text argument": `{ murals(fulltext: { names: { phrase: "Cliff" } }) { price } }`,
  vector: `{ like(vector: [1, 2]) { edges { node { price } } } }`,
  node: `{ node(id: "${btoa("Mural:code:Cliff")}") { ${PRICE} } }`,
  _entities: entities(`{ __typename: "Mural", code: "Cliff" }`, PRICE),
  "beneath _entities": entities(`{ __typename: "Room", name: "loft" }`, "... on Room { murals { price } }"),
  "required property": `{ murals { label } }`,
  "required nodes": inRooms("worth"),
};
const AGGREGATES = {
  "root aggregate": `{ muralsAggregate { count price { max } } }`,
  "interface aggregate": `{ worksAggregate { price { max } } }`,
  "nested aggregate": inRooms("muralsAggregate { count node { price { max } } }"),
};

const path = (operations, traits) => (named) =>
  Object.entries(named).map(([name, source]) => ({ name, source, operations, price: true, make: studio, ...traits }));
const PATHS = [
  path(["READ"])(READS),
  path(["READ", "AGGREGATE"])(AGGREGATES),
  path(["READ"], { make: studioOfSeven })({
    "version 7's filter": roomsWhere("murals: { some: { price: { eq: 50 } } }"),
    "version 7's aggregate filter": roomsWhere(
      "muralsConnection: { aggregate: { node: { price: { max: { gt: 500 } } } } }",
    ),
    groups: `{ muralsConnection { groupBy(fields: { price: true }) { edges { node { name } } } } }`,
    "keyset page": `{ muralsConnection(first: 1, sort: [{ price: DESC }]) { pageInfo { hasNextPage } } }`,
    "sort through a relationship": `{ rooms(sort: [{ centrepiece: { price: ASC } }, { name: DESC }], limit: 1) { name } }`,
  }),
  path(["READ"], { make: studioOfSeven, price: false })({
    "sort by a count": `{ rooms(sort: [{ murals: { count: ASC } }], limit: 1) { murals { name } } }`,
  }),
  path(["READ", "AGGREGATE"], { make: studioOfSeven })({
    "aggregate in a connection": inRooms(
      "muralsConnection { aggregate { count { nodes edges } node { price { max } } } }",
    ),
  }),
  path(["READ"], { twoStatements: true })({
    "a driver node from a resolver": `{ fetched { price } }`,
    "a required node from a resolver": inRooms("relayed { price }"),
  }),
  path(["READ"], { writes: true })({
    "mutation response": `mutation { updateRooms(update: { name: "hall" }, where: { name: "loft" }) { rooms { murals { price } } } }`,
    "@cypher mutation": `mutation { dust { price } }`,
    "filter of a write": `mutation { deleteRooms(where: { murals_SOME: { price: 50 } }) { nodesDeleted } }`,
  }),
  path(["CREATE"], { writes: true, creates: true, after: true })({
    create: `mutation { createMurals(input: [{ ${FELL} }]) { info { nodesCreated } } }`,
    "create in a create": newRoom(`murals: { create: { node: { ${FELL} } } }`),
    "create in an update": inLoft(`works: { create: { node: { Mural: { ${FELL} } } } }`),
  }),
  path(["CREATE"], { writes: true, creates: true, after: true, twoStatements: true })({
    "upsert that creates": upsert("Fell", `name: "Fell", owner: "ben", price: 1`),
  }),
  path(["CREATE", "CREATE_RELATIONSHIP"], { writes: true, creates: true, after: true })({
    "connectOrCreate that creates": connectOrCreate("Fell"),
  }),
  path(["UPDATE"], { writes: true, after: true })({
    update: `mutation { updateMurals(update: { price_INCREMENT: 1 }) { info { nodesCreated } } }`,
    "nested update": inLoft("murals: { update: { node: { price: 1 } } }"),
    "nested update of a union": inLoft("pieces: { Mural: { update: { node: { price: 1 } } } }"),
    "nested update of an interface": inLoft("works: { update: { node: { price: 1 } } }"),
  }),
  path(["UPDATE"], { writes: true, after: true, byKey: true, twoStatements: true })({
    "upsert that updates": upsert("Weir", `name: "Weir"`),
  }),
  path(["CREATE", "CREATE_RELATIONSHIP"], { writes: true, after: true, byKey: true, price: false })({
    "connectOrCreate that connects": connectOrCreate("Weir"),
  }),
  path(["CREATE_RELATIONSHIP"], { writes: true, after: true, price: false })({
    connect: inLoft(`murals: { connect: { where: { node: { name: "Weir" } } } }`),
    "connect in a create": newRoom(`works: { connect: { where: { node: { name: "Weir" } } } }`),
    "connect argument": changeLoft(`connect: { pieces: { Mural: { where: { node: { name: "Weir" } } } } }`),
  }),
  path(["DELETE_RELATIONSHIP"], { writes: true, after: true, price: false })({
    disconnect: inLoft("murals: { disconnect: {} }"),
    "disconnect argument": changeLoft("disconnect: { works: {} }"),
  }),
  path(["DELETE"], { writes: true, price: false })({
    delete: `mutation { deleteMurals { nodesDeleted } }`,
    "delete in an update": inLoft("works: { delete: {} }"),
    "delete in a delete": `mutation { deleteRooms(where: { name: "loft" }, delete: { murals: {} }) { nodesDeleted } }`,
  }),
].flat();

const FILTER = `@authorization(filter: [{ ${OWN} }])`;
const VALIDATE = `@authorization(validate: [{ ${OWN} }])`;
const always = () => true;
const usesPrice = ({ price }) => price;
const OPERATIONS = ["READ", "AGGREGATE", "CREATE", "UPDATE", "DELETE", "CREATE_RELATIONSHIP", "DELETE_RELATIONSHIP"];

/** `effect` is what a rule does to a caller who fails it, on the paths that it `covers`. On the others it does nothing. */
const RULES = [
  { name: "a type's filter", onType: FILTER, effect: "hides", covers: ({ creates }) => !creates },
  { name: "a field's filter", onPrice: FILTER, effect: "hides", covers: ({ creates, price }) => !creates && price },
  { name: "a type's validate", onType: VALIDATE, effect: "FORBIDDEN", covers: always },
  { name: "a field's validate", onPrice: VALIDATE, effect: "FORBIDDEN", covers: usesPrice },
  {
    name: "a type's validate AFTER",
    onType: `@authorization(validate: [{ when: [AFTER], ${OWN} }])`,
    effect: "FORBIDDEN",
    covers: ({ after }) => after,
  },
  { name: "the schema's @authentication", onSchema: "@authentication", effect: "UNAUTHENTICATED", covers: always },
  {
    name: "a type's @authentication on a claim",
    onType: `@authentication(jwt: { owners_INCLUDES: "ben" })`,
    effect: "UNAUTHENTICATED",
    caller: ADA,
    covers: always,
  },
];

let untouched;
const apis = new Map();
const bens = (nodes) => nodes.filter(({ owner }) => owner === "ben");
const closedTo = (operations) => ({ onType: `@authentication(operations: [${operations}])` });

beforeAll(async () => {
  await createIndexes();
  await hang(MURALS);
  untouched = await graph();
});

describe.each(PATHS)("$name", (path) => {
  async function run(rule, context) {
    const key = path.make.name + JSON.stringify(rule);
    const api = apis.get(key) ?? (await path.make(rule));
    apis.set(key, api);
    const { data, errors, statements } = await api.send(path.source, undefined, context);
    const stored = path.writes ? await graph() : untouched;
    if (JSON.stringify(stored) !== JSON.stringify(untouched)) await hang(MURALS);
    const refusals = errors && [...new Set(errors.map(({ extensions, message }) => extensions?.code ?? message))];
    return { outcome: { data: unordered(data), refusals, stored }, statements };
  }

  // What the path gives with no rule at all: on the whole graph, and on one that never had Ben's murals.
  let whole, withoutBens;
  beforeAll(async () => {
    whole = (await run({}, {})).outcome;
    await hang(MURALS.filter(({ owner }) => owner === "ada"));
    withoutBens = (await run({}, {})).outcome;
    await hang(MURALS);
    expect(whole.refusals).toBeUndefined();
    expect([whole.data, bens(whole.stored)]).not.toEqual([withoutBens.data, bens(untouched)]);
  });

  test("needs the rights to its own operations, and to no others", async () => {
    const others = OPERATIONS.filter((operation) => !path.operations.includes(operation));
    expect((await run(closedTo(others), {})).outcome).toEqual(whole);
    for (const operation of path.operations)
      expect((await run(closedTo([operation]), {})).outcome.refusals).toEqual(["UNAUTHENTICATED"]);
  });

  // Neo4j's planning is most of the time, and it can plan the statements of a read side by side.
  (path.writes ? test : test.concurrent).each(RULES)("under $name", async (rule) => {
    if (rule.covers(path)) expect((await run(rule, CURATOR)).outcome).toEqual(whole);

    const { outcome, statements } = await run(rule, rule.caller ?? (rule.effect === "UNAUTHENTICATED" ? {} : ADA));
    if (!rule.covers(path)) expect(outcome).toEqual(whole);
    else if (rule.effect !== "hides") {
      expect(outcome.refusals).toEqual([rule.effect]);
      expect(outcome.stored).toEqual(untouched);
      if (rule.effect === "UNAUTHENTICATED" && !path.twoStatements) expect(statements).toEqual([]);
    } else if (path.byKey) expect(outcome).toMatchObject({ refusals: undefined, stored: untouched });
    else {
      const others = outcome.stored.filter(({ owner }) => owner !== "ben");
      expect({ ...outcome, stored: others }).toEqual({
        ...withoutBens,
        stored: withoutBens.stored.filter(({ owner }) => owner !== "ben"),
      });
      // Deleting or renaming a room changes what leads to a hidden mural, and nothing else may.
      const ofRooms = /deleteRooms|"hall"/.test(path.source);
      const seen = (nodes) => bens(nodes).map((node) => (ofRooms ? { ...node, links: [] } : node));
      expect(seen(outcome.stored)).toEqual(seen(untouched));
    }
  });
});
