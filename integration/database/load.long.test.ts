import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { execute, parse } from "graphql";
import neo4j from "neo4j-driver";
import { expect, onTestFinished, test } from "vitest";
import { build } from "../support/api.js";
import { cypher, seed, uri } from "../support/database.js";

const AT_ONCE = 64;
const TYPES = `
  type Hive @key(fields: "id") {
    id: Int! @unique
    visits: Int
    honey: Int @authorization(validate: [{ where: { node: { id: "$jwt.exp" } } }])
    label: String @customResolver(requires: "id")
  }
  type Query { broken(by: Int!): Int @cypher(statement: "RETURN 1 / $by AS x") }`;
const request = (source, error = undefined) => ({ document: parse(source), error });
const SOUND = [
  request("query ($id: Int) { hives(where: { id: $id }) { id label } }"),
  request("query ($id: Int) { hivesConnection(first: 2, where: { id_GT: $id }) { edges { node { id } } } }"),
  request(
    `query ($id: Int) { _entities(representations: [{ __typename: "Hive", id: $id }]) { ... on Hive { label } } }`,
  ),
  request("mutation ($id: Int) { updateHives(where: { id: $id }, update: { visits_INCREMENT: 1 }) { hives { id } } }"),
];
const FAILING = [
  request("{ broken(by: 0) }", "/ by zero"),
  request("query ($id: Int) { hives(where: { id: $id }) { honey } }", "Forbidden"),
  request("mutation ($id: Int!) { createHives(input: [{ id: $id }]) { __typename } }", "Constraint validation failed"),
  { ...SOUND[3], error: "This operation was aborted", aborts: true },
  request(
    "{ hives(options: { limit: -1 }) { id } }",
    'Invalid value at "options.limit": it cannot be negative, and is -1.',
  ),
];

function heapUsed() {
  setFlagsFromString("--expose-gc");
  runInNewContext("gc")();
  return process.memoryUsage().heapUsed;
}

test("10,000 mixed requests, a tenth of them failing, leave no session, connection or memory behind", async () => {
  await seed(
    "CREATE CONSTRAINT FOR (h:Hive) REQUIRE h.id IS UNIQUE",
    "UNWIND range(0, 100) AS id CREATE (:Hive {id: id, visits: 0})",
  );
  const driver = neo4j.driver(uri, undefined, { maxConnectionPoolSize: AT_ONCE, userAgent: "under-load" });
  onTestFinished(() => driver.close());
  const open = new Set();
  const session = driver.session.bind(driver);
  driver.session = (config) => {
    const made = session(config);
    const close = made.close.bind(made);
    open.add(made);
    return Object.assign(made, { close: () => close().then(() => void open.delete(made)) });
  };
  const { schema } = await build(TYPES, {
    driver,
    subgraph: true,
    resolvers: { Hive: { label: ({ id }) => `#${id}` } },
  });

  const lasting = new AbortController().signal;
  let [sent, visits] = [0, 0];
  const sendUpTo = (total) =>
    Promise.all(
      Array.from({ length: AT_ONCE }, async () => {
        while (sent < total) {
          const at = sent++;
          const chosen = at % 10 === 0 ? FAILING[(at / 10) % FAILING.length] : SOUND[at % SOUND.length];
          const controller = new AbortController();
          const contextValue = chosen.aborts
            ? { signal: controller.signal, onStatement: () => queueMicrotask(() => controller.abort()) }
            : { signal: lasting, jwt: { sub: `keeper-${at}` } };
          const { errors } = await execute({ schema, ...chosen, contextValue, variableValues: { id: at % 101 } });
          expect(errors?.[0].message).toBe(chosen.error);
          if (chosen === SOUND[3]) visits++;
        }
      }),
    );

  await sendUpTo(2000);
  const warm = heapUsed();
  await sendUpTo(10_000);
  // Half a kilobyte kept for each request would be more than this.
  expect(heapUsed() - warm).toBeLessThan(4e6);
  expect(open.size).toBe(0);
  expect(await cypher("MATCH (h:Hive) RETURN sum(h.visits) AS visits")).toEqual([{ visits }]);
  expect(await cypher("SHOW TRANSACTIONS YIELD metaData WHERE metaData.app = 'neo4j-subgraph-kit' RETURN 1")).toEqual(
    [],
  );

  // The whole pool can be taken at once only if every connection was given back.
  const sessions = Array.from({ length: AT_ONCE }, () => session());
  await Promise.all(sessions.map((each) => each.beginTransaction().run("RETURN 1")));
  await Promise.all(sessions.map((each) => each.close()));
  await driver.close();
  const connections = () =>
    cypher("CALL dbms.listConnections() YIELD userAgent WHERE userAgent = 'under-load' RETURN 1");
  await expect.poll(connections, { timeout: 30_000 }).toEqual([]);
}, 600_000);
