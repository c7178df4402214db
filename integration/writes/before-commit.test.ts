import { Neo4jError } from "neo4j-driver";
import { beforeEach, expect, test, vi } from "vitest";
import { build } from "../support/api.js";
import { cypher, driver, seed } from "../support/database.js";
import { follow } from "../support/subscriber.js";

const typeDefs = `
  type Club @node @subscription(events: [CREATED, UPDATED]) @mutation(operations: [CREATE, UPDATE, DELETE, UPSERT]) {
    name: String! @unique
    city: String
    chair: Member @relationship(type: "CHAIRS", direction: IN)
    members: [Member!]! @relationship(type: "HAS", direction: OUT, properties: "Membership")
  }
  type Member @node @subscription(events: []) { name: String! }
  type Membership @relationshipProperties { dues: Int }
  type Entry @node @subscription(events: [CREATED]) { text: String }`;
const club = (beforeCommit, features = {}, options = {}) =>
  build(typeDefs, { ...options, features: { beforeCommit, ...features } });
const mutation = (field) => `mutation { ${field} { __typename } }`;
const CREATE = mutation(`createClubs(input: { name: "Go" })`);
const labels = async () =>
  (await cypher("MATCH (n) RETURN labels(n)[0] AS label ORDER BY label")).map(({ label }) => label);

beforeEach(() => seed());

test.each([5, 6, 7])(
  "under api %i it gets each field's events, of every type, with subscriptions off",
  async (version) => {
    const calls = [];
    const api = await club(
      (events, { user }) => void calls.push({ user, events }),
      {},
      { api: version, subgraph: true },
    );
    await api.data(
      `mutation {
      createClubs(input: { name: "Go", members: { create: { node: { name: "Åsa" }, edge: { dues: 5 } } } }) { __typename }
      deleteMembers { __typename }
    }`,
      undefined,
      { user: "ada" },
    );
    const link = { relationshipName: "HAS", fromTypename: "Club", properties: { relationship: { dues: 5 } } };
    expect(calls).toMatchObject([
      {
        user: "ada",
        events: [
          { event: "create", typename: "Club", properties: { new: { name: "Go" } } },
          { event: "create", typename: "Member" },
          { event: "create_relationship", ...link },
        ],
      },
      {
        events: [
          { event: "delete", typename: "Member", properties: { old: { name: "Åsa" } } },
          { event: "delete_relationship", ...link },
        ],
      },
    ]);
  },
);

test("it is called only for a write that has changed something and passed its checks", async () => {
  await seed(
    `CREATE (c:Club { name: "Go", city: "Oslo" })-[:HAS { dues: 5 }]->(m:Member { name: "A" })-[:CHAIRS]->(c)`,
  );
  const hook = vi.fn();
  const api = await club(hook);
  const dues = (amount) => `updateClubs(update: { members: { update: { edge: { dues: ${amount} } } } })`;
  for (const field of [`updateClubs(update: { city: "Oslo" })`, `deleteClubs(where: { name: "None" })`, dues(5)])
    await api.data(mutation(field));
  const second = `createMembers(input: { name: "B" }) { __typename } updateClubs(connect: { chair: { where: { node: {} } } })`;
  expect(await api.error(mutation(second))).toMatch(/^CONSTRAINT_VIOLATION/);
  // A change to a relationship's properties has no event.
  await api.data(mutation(dues(6)));
  await api.data(mutation(`upsertClubs(input: { where: { name: "Go" }, onUpdate: { city: "Bergen" } })`));
  expect(hook.mock.calls.map(([events]) => events.map(({ event }) => event))).toEqual([["create"], [], ["update"]]);
});

test("its own writes share the transaction, do not call it again, and are published after the commit or never", async () => {
  let isRefused = true;
  const hook = vi.fn(async (events, context) => {
    events[0].properties.new.name = "changed by the hook";
    await api.library
      .ogm()
      .model("Entry")
      .create({ input: [{ text: "audit" }], context });
    expect(await entries.take()).toEqual([]);
    if (isRefused) throw new Error("not today");
  });
  const api = await club(hook, { subscriptions: true });
  const entries = await follow(api.schema, "subscription { entryCreated { createdEntry { text } } }");
  const clubs = await follow(api.schema, "subscription { clubCreated { createdClub { name } } }");
  // The caller's own session does not take the transaction's place.
  const executionContext = driver.session();
  expect(await api.error(CREATE, undefined, { executionContext })).toBe("not today");
  await executionContext.close();
  expect([await labels(), await entries.take(), await clubs.take()]).toEqual([[], [], []]);

  isRefused = false;
  await api.data(CREATE);
  expect(hook).toHaveBeenCalledTimes(2);
  expect([await labels(), await entries.take(), await clubs.take()]).toEqual([
    ["Club", "Entry"],
    [{ createdEntry: { text: "audit" } }],
    [{ createdClub: { name: "Go" } }],
  ]);
});

test("a write that it makes in another transaction does not call it either, and one that it starts later does", async () => {
  let afterwards, start;
  const started = new Promise((resolve) => (start = resolve));
  const hook = vi.fn(async ([{ typename }]) => {
    if (typename !== "Club") return;
    await Entry.create({ input: [{ text: "now" }] });
    afterwards = started.then(() => Entry.create({ input: [{ text: "later" }] }));
  });
  const api = await club(hook);
  const Entry = api.library.ogm().model("Entry");
  await api.data(CREATE);
  start();
  await afterwards;
  expect(hook.mock.calls.map(([[{ properties }]]) => properties.new)).toEqual([{ name: "Go" }, { text: "later" }]);
});

test("it runs again when the transaction does", async () => {
  const hook = vi.fn(async (_, { executionContext }) => {
    await executionContext.run("CREATE (:Entry)");
    if (hook.mock.calls.length === 1)
      throw new Neo4jError("deadlock", "Neo.TransientError.Transaction.DeadlockDetected");
  });
  await (await club(hook)).data(CREATE);
  expect(hook).toHaveBeenCalledTimes(2);
  expect(await labels()).toEqual(["Club", "Entry"]);
});

test("a refusal fails the transaction that the write was part of, and a hook that hangs meets the timeout", async () => {
  const refusing = await club(() => Promise.reject(new Error("not today")));
  const ignoringErrors = (executionContext) => refusing.send(CREATE, undefined, { executionContext });
  await expect(refusing.library.transaction(ignoringErrors)).rejects.toThrow();
  const hanging = await club(() => new Promise(() => {}), { limits: { timeout: 2000 } });
  expect(await hanging.error(CREATE)).toMatch(/^LIMIT_EXCEEDED/);
  expect(await labels()).toEqual([]);
});
