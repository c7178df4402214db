// Random mutations run at once on a few nodes. Replaying their events must give the graph that is stored.
import { EventEmitter } from "node:events";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { build } from "../support/api.js";
import { cypher, seed } from "../support/database.js";
import { replay } from "./replay.js";

const typeDefs = `
  type Vat @mutation(operations: [CREATE, UPDATE, DELETE, UPSERT]) {
    name: String! @unique
    litres: Int
    version: Int
    taps: [Tap!]! @relationship(type: "FEEDS", direction: OUT)
  }
  type Tap {
    name: String! @unique
    litres: Int
    vats: [Vat!]! @relationship(type: "FEEDS", direction: IN)
  }`;

const INFO = "{ info { nodesCreated nodesDeleted relationshipsCreated relationshipsDeleted } }";
const DELETED = "{ nodesDeleted relationshipsDeleted }";
const onVat = (update) => `updateVats(where: { name: $vat }, update: { ${update} }) ${INFO}`;
const onTap = (update) => `updateTaps(where: { name: $tap }, update: { ${update} }) ${INFO}`;
const TAP = "where: { node: { name: $tap } }";
const VAT = "where: { node: { name: $vat } }";

/** Values are variables, so that Neo4j plans each of these once. */
const WRITES = {
  set: onVat("litres: $litres"),
  increment: onVat("litres_INCREMENT: 1"),
  incrementAll: `updateTaps(update: { litres_INCREMENT: 1 }) ${INFO}`,
  claim: `updateVats(where: { name: $vat, version: 0 }, update: { version_INCREMENT: 1, litres: $litres }) ${INFO}`,
  upsert: `upsertVats(input: [{ where: { name: $vat }, onCreate: { litres: $litres, version: 0 }, onUpdate: { litres_INCREMENT: 1 } }]) ${INFO}`,
  deleteVat: `deleteVats(where: { name: $vat }) ${DELETED}`,
  deleteTap: `deleteTaps(where: { name: $tap }) ${DELETED}`,
  deleteWithTaps: `deleteVats(where: { name: $vat }, delete: { taps: {} }) ${DELETED}`,
  connect: onVat(`taps: { connect: { ${TAP} } }`),
  connectBack: onTap(`vats: { connect: { ${VAT} } }`),
  disconnect: onVat(`taps: { disconnect: { ${TAP} } }`),
  disconnectBack: onTap(`vats: { disconnect: { ${VAT} } }`),
  connectOrCreate: onVat(`taps: { connectOrCreate: { ${TAP}, onCreate: { node: { name: $tap, litres: $litres } } } }`),
  nestedCreate: onVat("taps: { create: { node: { name: $fresh, litres: $litres } } }"),
  nestedUpdate: onVat("litres_INCREMENT: 1, taps: { update: { node: { litres: $litres } } }"),
  nestedDelete: onVat(`taps: { delete: { ${TAP} } }`),
};
const VARIABLES = { vat: "String!", tap: "String!", fresh: "String!", litres: "Int!" };

function operation(field) {
  const used = Object.keys(VARIABLES).filter((name) => field.includes(`$${name}`));
  const declared = used.map((name) => `$${name}: ${VARIABLES[name]}`);
  return `mutation ${declared.length > 0 ? `(${declared})` : ""} { ${field} }`;
}

const events = [];
const subscriptions = { events: new EventEmitter(), publish: (event) => void events.push(event) };
const api = await build(typeDefs, { features: { subscriptions } });

beforeAll(() => seed(...["Vat", "Tap"].map((label) => `CREATE CONSTRAINT FOR (n:${label}) REQUIRE n.name IS UNIQUE`)));

/** Runs the writes at once on a new graph, and checks their events against what they leave. */
async function race(writes) {
  await cypher("MATCH (n) DETACH DELETE n");
  events.length = 0;
  // The graph is made through the API, so that the replay starts from nothing.
  await api.data(`mutation {
    createTaps(input: [{ name: "hot", litres: 0 }, { name: "cold", litres: 0 }]) { __typename }
    createVats(input: [
      { name: "oak", litres: 0, version: 0, taps: { connect: { where: { node: { name: "hot" } } } } }
      { name: "ash", litres: 0, version: 0, taps: { connect: {} } }
    ]) { __typename } }`);
  const before = events.length;
  const results = await Promise.all(
    writes.map(({ kind, ...variables }, index) =>
      api.send(operation(WRITES[kind]), { ...variables, fresh: `new ${index}` }),
    ),
  );
  expect(results.flatMap(({ errors = [] }) => errors.map(({ message }) => message))).toEqual([]);

  const [stored] = await cypher(`RETURN
    COLLECT { MATCH (n) RETURN properties(n) ORDER BY n.name } AS nodes,
    COLLECT { MATCH (a)-->(b) RETURN a.name + " " + b.name AS link ORDER BY link } AS relationships`);
  expect(replay(events)).toEqual(stored);
  expect(new Set(stored.relationships).size, "a pair is connected once").toBe(stored.relationships.length);

  const counts = results.map(({ data }) => Object.values(data)[0]).map((result) => result.info ?? result);
  const counted = (counter) => counts.reduce((sum, count) => sum + (count[counter] ?? 0), 0);
  const reported = (kind) => events.slice(before).filter(({ event }) => event === kind).length;
  expect(["create", "delete", "create_relationship", "delete_relationship"].map(reported)).toEqual(
    ["nodesCreated", "nodesDeleted", "relationshipsCreated", "relationshipsDeleted"].map(counted),
  );
  // Only a claim changes a version, and only from 0.
  expect(events.filter(({ properties }) => properties.new?.version > 1)).toEqual([]);
  return stored;
}

const write = (kinds) =>
  fc.record({
    kind: fc.constantFrom(...kinds),
    vat: fc.constantFrom("oak", "ash"),
    tap: fc.constantFrom("hot", "cold"),
    litres: fc.integer({ min: 0, max: 2 }),
  });

test.each(Object.keys(WRITES))("six of one write at once: %s", async (kind) => {
  const tap = /^connect/.test(kind) ? "cold" : "hot";
  await race(Array.from({ length: 6 }, (_, index) => ({ kind, vat: "oak", tap, litres: index % 2 })));
});

test("no increment is lost, whichever mutation makes it", async () => {
  const kinds = ["increment", "upsert", "nestedUpdate"];
  const { nodes } = await race(
    Array.from({ length: 12 }, (_, index) => ({ kind: kinds[index % 3], vat: "oak", litres: 1 })),
  );
  expect(nodes).toContainEqual({ name: "oak", litres: 12, version: 0 });
});

test("the events of random writes at once give the stored graph", async () => {
  // A few kinds at a time meet each other more often than all of them would.
  const writes = fc
    .subarray(Object.keys(WRITES), { minLength: 2, maxLength: 5 })
    .chain((kinds) => fc.array(write(kinds), { minLength: 8, maxLength: 8 }));
  await fc.assert(
    fc.asyncProperty(writes, async (each) => void (await race(each))),
    {
      seed: Number(process.env.PROPERTY_SEED ?? 1),
      numRuns: Number(process.env.PROPERTY_RUNS ?? 30),
      endOnFailure: true,
    },
  );
});
