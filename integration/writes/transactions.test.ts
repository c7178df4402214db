import { beforeAll, beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { build } from "../support/api.js";
import { cypher, driver } from "../support/database.js";
import {
  CREATE_TREES,
  PLANTED,
  UPDATE_PLOT,
  UPDATE_TREE,
  constrain,
  links,
  named,
  plant,
  stored,
  typeDefs,
} from "./orchard.js";

let calls = 0;
const api = await build(
  `${typeDefs} extend type Plot { stamp: Int @populatedBy(callback: "count", operations: [UPDATE]) }`,
  { features: { populatedBy: { callbacks: { count: () => ++calls } } } },
);
beforeAll(constrain);
beforeEach(plant);

const UPSERT_PLOT = `mutation ($name: String, $update: PlotUpdateInput) {
  upsertPlots(input: { where: { name: $name }, onCreate: { visits: 1 }, onUpdate: $update }) { info { nodesCreated } } }`;
const VISIT = { visits_INCREMENT: 1 };
const times = (length, work) => Promise.all(Array.from({ length }, (_, index) => work(index)));

function openSession() {
  const session = driver.session();
  onTestFinished(() => session.close());
  return session;
}

/** Settles once a transaction is waiting for a lock. */
const waiting = () =>
  vi.waitFor(
    async () =>
      expect(
        await cypher("SHOW TRANSACTIONS YIELD status WHERE status STARTS WITH 'Blocked' RETURN status"),
      ).toHaveLength(1),
    60_000,
  );

test.each([
  ["commit", 4],
  ["rollback", 3],
])("writes join the caller's transaction, and follow its %s", async (end, trees) => {
  const executionContext = openSession().beginTransaction();
  await api.data(CREATE_TREES, { input: { name: "fig", age: 1 } }, { executionContext });
  const { updateTrees } = await api.data(UPDATE_TREE, { name: "fig", update: { age: 2 } }, { executionContext });
  expect(updateTrees.trees).toMatchObject([{ age: 2 }]);
  expect(await stored("Tree")).toHaveLength(3);
  await executionContext[end]();
  expect(await stored("Tree")).toHaveLength(trees);
});

test("on the caller's session each field commits by itself, and the session stays open", async () => {
  const executionContext = openSession();
  const create = (name) => `${name}: createTrees(input: { name: "${name}" }) { trees { name } }`;
  expect(await api.error(`mutation { ${create("fig")} ${create("apple")} }`, {}, { executionContext })).toMatch(
    /^CONSTRAINT_VIOLATION/,
  );
  expect((await executionContext.run("MATCH (n:Tree) RETURN n")).records).toHaveLength(4);
});

test.each([
  ["an update", UPDATE_PLOT],
  ["an upsert", UPSERT_PLOT],
])("%s that loses a deadlock is applied once, and calls its callback once", async (_kind, source) => {
  // Neo4j ends the transaction that holds fewer locks, so this one takes many.
  const other = openSession().beginTransaction();
  await other.run("UNWIND range(1, 100) AS i CREATE (:Ballast {name: i})");
  await other.run("MATCH (n) WHERE n:Tree OR n:Farmer OR n:Robot SET n.held = true");
  calls = 0;

  const update = { ...VISIT, trees: { update: { node: { age: 1 } } } };
  const sent = api.send(source, { name: "east", update });
  await waiting();
  await other.run("MATCH (n:Plot {name: 'east'}) SET n.held = true");
  await other.commit();

  const { errors, statements } = await sent;
  expect(errors).toBeUndefined();
  expect(statements.filter(({ text }) => text === statements[0].text).length).toBeGreaterThan(1);
  expect(calls).toBe(1);
  expect((await stored("Plot"))[0]).toMatchObject({ visits: 1, stamp: 1 });
});

test.each([
  ["to-one", "createTrees", { name: "fig", plot: { connect: named("west") } }, "Tree", "west"],
  ["list", "createPlots", { name: "north", trees: { connect: named("quince") } }, "Plot", "quince"],
  ["list with no way back", "createPlots", { name: "north", neighbours: { connect: named("west") } }, "Plot", "west"],
])(
  "a create outlives the deletion of the node that it connects to, through a %s",
  async (_, field, input, type, name) => {
    const other = openSession().beginTransaction();
    await other.run("MATCH (n {name: $name}) DELETE n", { name });
    const source = `mutation ($input: ${type}CreateInput!) {
    ${field}(input: [$input]) { info { nodesCreated relationshipsCreated } } }`;
    const sent = api.data(source, { input });
    await waiting();
    await other.commit();
    expect((await sent)[field].info).toEqual({ nodesCreated: 1, relationshipsCreated: 0 });
    expect((await stored(type)).filter((node) => node.name === input.name)).toHaveLength(1);
    expect(await links()).toEqual(PLANTED);
  },
);

test("50 concurrent increments lose none, even where the filter reads the property", async () => {
  const source = `mutation { updatePlots(where: { name: "east", visits_GTE: 0 }, update: { visits_INCREMENT: 1 }) { plots { visits } } }`;
  const answers = await times(50, () => api.data(source));
  expect(new Set(answers.map(({ updatePlots }) => updatePlots.plots[0].visits)).size).toBe(50);
  expect((await stored("Plot"))[0].visits).toBe(50);
});

test("50 concurrent upserts of one key leave one node", async () => {
  const answers = await times(50, () => api.data(UPSERT_PLOT, { name: "north", update: VISIT }));
  expect(answers.filter(({ upsertPlots }) => upsertPlots.info.nodesCreated === 1)).toHaveLength(1);
  expect((await stored("Plot")).filter(({ name }) => name === "north")).toMatchObject([{ visits: 50 }]);
});

// Neo4j lets transactions add relationships to a dense node side by side, so only our own lock keeps those apart.
test.each([0, 200])(
  "of racing connects to a to-one field one wins, on a node with %i other relationships",
  async (others) => {
    await cypher("UNWIND range(0, 19) AS i CREATE (:Plot {name: 'plot ' + i})");
    await cypher("MATCH (n:Tree {name: 'quince'}) UNWIND range(1, toInteger($others)) AS i CREATE (n)-[:SHADES]->()", {
      others,
    });
    const answers = await times(20, (index) =>
      index % 2
        ? api.send(UPDATE_TREE, { name: "quince", update: { plot: { connect: named(`plot ${index}`) } } })
        : api.send(UPDATE_PLOT, { name: `plot ${index}`, update: { trees: { connect: named("quince") } } }),
    );
    const refusals = answers.flatMap(({ errors = [] }) => errors.map(({ message }) => message));
    expect(refusals).toEqual(Array(19).fill("Tree.plot must be less than or equal to one"));
    expect((await links()).filter((link) => link.endsWith("GROWS quince"))).toHaveLength(1);
  },
);
