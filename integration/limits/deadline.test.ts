import { once } from "node:events";
import { connect, createServer } from "node:net";
import neo4j from "neo4j-driver";
import { SignJWT } from "jose";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { build } from "../support/api.js";
import { cypher, driver, seed, uri } from "../support/database.js";

const TYPES = `
  type Cask @mutation(operations: [CREATE, UPSERT]) {
    name: String! @unique
    stamp: String @populatedBy(callback: "stamp", operations: [CREATE])
    smell: String @customResolver
  }
  type Query { wait: String }`;
const TIMEOUT = 'LIMIT_EXCEEDED The request exceeds the limit "timeout".';
const create = (name) => `mutation { createCasks(input: [{ name: "${name}" }]) { __typename } }`;
const stored = async (name) => (await cypher("MATCH (c:Cask {name: $name}) RETURN 1", { name })).length;
const hook = (_parent, _args, context) => context.hook?.() ?? "done";
const never = () => new Promise(() => {});
const timed = (timeout, options = {}) =>
  build(TYPES, {
    resolvers: { Cask: { smell: hook }, Query: { wait: hook } },
    features: { limits: { timeout }, populatedBy: { callbacks: { stamp: hook } } },
    ...options,
  });
/** Resolves once a deadline of that length, set earlier, has passed. */
const outlast = async (timeout) => (await timed(timeout)).error("{ wait }", undefined, { hook: never });

/** A driver whose bytes to Neo4j are held back from the first that `pausesAt` picks, until `resume`. */
async function pausable() {
  const { hostname, port } = new URL(uri);
  const held = [];
  const link = { pausesAt: () => false };
  const proxy = createServer((near) => {
    const far = connect(Number(port), hostname).on("error", () => near.destroy());
    far.pipe(near).on("error", () => far.destroy());
    near.on("close", () => far.end());
    near.on("data", (bytes) => (held.length > 0 || link.pausesAt(bytes) ? held.push([far, bytes]) : far.write(bytes)));
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  // With one connection, a statement that is answered proves that all before it have been seen to.
  const own = neo4j.driver(`bolt://127.0.0.1:${proxy.address().port}`, undefined, { maxConnectionPoolSize: 1 });
  await own.verifyConnectivity();
  onTestFinished(() => own.close().then(() => void proxy.close()));
  return {
    driver: own,
    pauseAt: (pausesAt) => Object.assign(link, { pausesAt }),
    async resume() {
      link.pausesAt = () => false;
      for (const [far, bytes] of held.splice(0)) far.write(bytes);
      await own.executeQuery("RETURN 1");
    },
  };
}

beforeAll(async () => {
  await seed("CREATE (:Cask {name: 'Old'})");
  // Neo4j plans each statement now, and not within a deadline.
  const api = await timed(Infinity);
  await api.data(create("First"));
  await api.data("{ casks { smell } }");
});

test.each([
  ["a callback", create("Hung")],
  ["a root resolver", "{ wait }"],
  ["a computed field", "{ casks { smell } }"],
])("%s that hangs is given up on", async (_, source) => {
  expect(await (await timed(500)).error(source, undefined, { hook: never })).toBe(TIMEOUT);
});

test("a key function that hangs is given up on", async () => {
  const api = await build("type Cask { name: String }", {
    features: { limits: { timeout: 50 }, authorization: { key: never } },
  });
  const token = await new SignJWT({}).setProtectedHeader({ alg: "HS256" }).sign(Buffer.from("any secret"));
  expect(await api.error("{ casks { name } }", undefined, { token })).toBe(TIMEOUT);
});

test("a write whose callback answers late sends nothing", async () => {
  let answer;
  const late = new Promise((resolve) => (answer = resolve));
  const { errors, statements } = await (await timed(50)).send(create("Late"), undefined, { hook: () => late });
  answer("late");
  expect([errors[0].extensions.limit, await stored("Late"), statements]).toEqual(["timeout", 0, []]);
});

test.each([
  ["a read", "{ casks { name } }", false],
  ["a write", create("Paused"), false],
  ["a write in the caller's session", create("Paused"), true],
])("%s on a paused database is refused, and is not applied when that goes on", async (_, source, inSession) => {
  const paused = await pausable();
  const api = await timed(200, { driver: paused.driver });
  const session = inSession ? paused.driver.session() : undefined;
  paused.pauseAt(() => true);
  expect(await api.error(source, undefined, { executionContext: session })).toBe(TIMEOUT);
  await paused.resume();
  await session?.close();
  expect(await stored("Paused")).toBe(0);
});

test("a commit that gets no answer is not said to have timed out, since it may yet be applied", async () => {
  const paused = await pausable();
  const api = await timed(2000, { driver: paused.driver });
  const BOLT_COMMIT = Buffer.from([0x00, 0x02, 0xb0, 0x12]);
  paused.pauseAt((bytes) => bytes.includes(BOLT_COMMIT));
  expect(await api.error(create("Unsure"))).toBe("DATABASE_UNAVAILABLE The database is unavailable.");
  await paused.resume();
});

test("each field of a mutation has the whole time", async () => {
  const api = await timed(1500);
  const source = `mutation { a: createCasks(input: [{ name: "A" }]) { casks { smell } } b: createCasks(input: [{ name: "B" }]) { __typename } }`;
  let calls = 0;
  const { errors } = await api.send(source, undefined, { hook: () => (++calls === 2 ? never() : "done") });
  expect([errors.map(({ path }) => path[0]), await stored("B")]).toEqual([["a"], 1]);
});

test("a caller's own transaction has no deadline", async () => {
  const api = await timed(20);
  const session = driver.session();
  const context = { hook: () => outlast(50) };
  await session
    .executeWrite((executionContext) => api.data(create("Slow"), undefined, { ...context, executionContext }))
    .finally(() => session.close());
  expect(await stored("Slow")).toBe(1);
});
