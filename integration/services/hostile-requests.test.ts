import { createHash } from "node:crypto";
import { offsetToCursor } from "graphql-relay";
import { createClient } from "graphql-ws";
import { beforeAll, describe, expect, test } from "vitest";
import WebSocket from "ws";
import { dataFrom, post, project } from "../../tests/support/cli.js";
import { cypher, seed, uri } from "../support/database.js";
import { socketTo } from "../support/sockets.js";

const folder = project({
  "people/schema/people.graphql": `
    type Person @vector(indexes: [{ indexName: "faces", embeddingProperty: "face", queryName: "lookalikes" }]) {
      name: String
      stamp: String @populatedBy(callback: "hang", operations: [CREATE])
      friends: [Person!]! @relationship(type: "KNOWS", direction: OUT)
      near: [Person!]! @cypher(statement: "MATCH (this)--(p:Person) RETURN p", columnName: "p")
    }
    type Line { id: ID  name: String  price: Float  stock: Int }
    type Query {
      flat(count: Int!): [Line!]! @cypher(columnName: "line", statement: """
        UNWIND range(1, $count) AS i RETURN {id: 'line-' + i, name: 'The name of ' + i, price: i / 7.0, stock: i} AS line""")
      endless: Int @cypher(columnName: "endless", statement: """
        UNWIND range(1, 1000000) AS a UNWIND range(1, 1000000) AS b RETURN max(a % b) AS endless""")
    }`,
  "people/features.js": `module.exports = {
    keysetCursors: true,
    populatedBy: { callbacks: { hang: () => new Promise(() => {}) } },
  }`,
});
const serve = (timeout) =>
  folder
    .start(["serve", "people", "--port", "0", "--timeout", String(timeout)], {
      NEO4J_URI: uri,
      NODE_OPTIONS: "--max-old-space-size=512",
    })
    .address();
const times = (count, item) => Array.from({ length: count }, (_, at) => item(at)).join(" ");
const nest = (levels, field, core) => `{ ${field}: `.repeat(levels) + core + " }".repeat(levels);
const friends = (levels) => `{ people { ${"friends { ".repeat(levels)}name${" }".repeat(levels)} } }`;
const SCHEMAS = `{ ${times(150, (at) => `s${at}: __schema { ...S }`)} }
  fragment S on __Schema { ${times(150, (at) => `t${at}: types { name }`)} }`;
const CHAIN = `{ people { ...F0 } } ${times(5000, (at) => `fragment F${at} on Person { ...F${at + 1} }`)}
  fragment F5000 on Person { name }`;
const refused = (limit) => ({ code: "LIMIT_EXCEEDED", limit });

let url;
const servesTheNext = async (at = url) =>
  expect(await dataFrom(at, "{ peopleAggregate { count } }")).toEqual({ peopleAggregate: { count: 30 } });

beforeAll(async () => {
  await seed(
    "UNWIND range(1, 30) AS i CREATE (:Person {name: 'p' + i, face: [1.0, i]})",
    "MATCH (a:Person), (b:Person) WHERE a <> b CREATE (a)-[:KNOWS]->(b)",
    "CREATE VECTOR INDEX faces FOR (p:Person) ON p.face OPTIONS {indexConfig: {`vector.dimensions`: 2, `vector.similarity_function`: 'cosine'}}",
    "CALL db.awaitIndexes()",
  );
  url = await serve(600_000);
});

describe("with a heap of 512 MB", { timeout: 300_000 }, () => {
  test.each([
    ["friends four deep", "values", friends(4)],
    ["friends eight deep", "values", friends(8)],
    ["aliases of __schema", "fields", SCHEMAS],
    ["_SINGLE on a @cypher list", "fields", `{ people(where: ${nest(8, "near_SINGLE", `{ name: "a" }`)}) { name } }`],
    ["_NONE on a @cypher list", "fields", `{ people(where: ${nest(8, "near_NONE", `{ name: "a" }`)}) { name } }`],
    ["chained fragments", "depth", CHAIN],
    [
      "a far vector cursor",
      "values",
      `{ lookalikes(vector: [1, 1], after: "${offsetToCursor(1_000_000_000)}") { edges { cursor } } }`,
    ],
    ["two million flat rows", "values", "{ flat(count: 2000000) { stock } }"],
  ])("%s is refused for %s, and the next request is served", async (_, limit, query) => {
    expect((await post(url, query)).errors[0].extensions).toEqual(refused(limit));
    await servesTheNext();
  });

  test.each([
    [500_000, "id name price stock"],
    [1_000_000, "stock"],
  ])("%i flat rows of %s are answered", async (count, fields) => {
    expect((await dataFrom(url, `{ flat(count: ${count}) { ${fields} } }`)).flat).toHaveLength(count);
  });

  test("6,000 repeated sort keys are answered", async () => {
    const query = `query ($sort: [PersonSort], $after: String) {
      peopleConnection(first: 1, sort: $sort, after: $after) { edges { cursor node { name } } } }`;
    const sort = Array(6000).fill({ name: "ASC" });
    const page = async (after) =>
      (await dataFrom(url, query, { variables: { sort, after } })).peopleConnection.edges[0];
    expect((await page((await page(null)).cursor)).node).toEqual({ name: "p10" });
  });

  test("a WebSocket, a GET and a persisted query are measured too", async () => {
    const overSocket = await socketTo(url)
      .ask(SCHEMAS)
      .then(
        ({ errors }) => errors,
        (errors) => errors,
      );
    expect(overSocket[0].extensions).toEqual(refused("fields"));

    const headers = { "content-type": "application/json" };
    const got = await fetch(`${url}?query=${encodeURIComponent(SCHEMAS)}`, { headers });
    expect((await got.json()).errors[0].extensions).toEqual(refused("fields"));

    const query = `query ($name: String!) { ${times(60, (at) => `t${at}: __type(name: $name) { ...T }`)} }
      fragment T on __Type { ${times(60, (at) => `f${at}: inputFields { name }`)} }`;
    const extensions = { persistedQuery: { version: 1, sha256Hash: createHash("sha256").update(query).digest("hex") } };
    const send = async (body) => (await fetch(url, { method: "POST", headers, body: JSON.stringify(body) })).json();
    expect((await send({ query, extensions, variables: { name: "Nothing" } })).errors).toBeUndefined();
    const { errors } = await send({ extensions, variables: { name: "PersonWhere" } });
    expect(errors[0].extensions).toEqual(refused("values"));
  });

  test("a closed WebSocket ends its statements", async () => {
    const running = async () =>
      (
        await cypher("SHOW TRANSACTIONS YIELD currentQuery WHERE currentQuery CONTAINS $word RETURN 1", {
          word: "AS endless",
        })
      ).length;
    const patiently = { timeout: 60_000, interval: 100 };
    const client = createClient({ url: url.replace("http", "ws"), webSocketImpl: WebSocket, retryAttempts: 0 });
    const socket = new Promise((resolve) => client.on("connected", resolve));
    client.subscribe({ query: "{ endless }" }, { next() {}, error() {}, complete() {} });
    await expect.poll(running, patiently).toBe(1);
    (await socket).terminate();
    await expect.poll(running, patiently).toBe(0);
  });

  // Last, since Neo4j goes on planning the filter after the answer.
  test("a hanging callback and a filter that Neo4j is slow to plan end at the timeout", async () => {
    const hurried = await serve(3000);
    for (const query of [
      `mutation { createPeople(input: [{ name: "Never" }]) { __typename } }`,
      `{ people(where: ${nest(16, "friends_SOME", `{ name: "nobody" }`)}) { name } }`,
    ]) {
      expect((await post(hurried, query)).errors[0].extensions).toEqual(refused("timeout"));
      await servesTheNext(hurried);
    }
  });
});
