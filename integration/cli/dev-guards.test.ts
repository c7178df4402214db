import { once } from "node:events";
import { statSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { beforeAll, expect, test } from "vitest";
import { WebSocket } from "ws";
import { profile } from "../../src/dev/profile.js";
import { dataFrom, post, project } from "../../tests/support/cli.js";
import { cypher, driver, seed, uri } from "../support/database.js";

const folder = project({
  "schema.graphql": `type Tea { name: String!  broken: String @customResolver }
    type Price @node(labels: ["$USD"]) { amount: Int }
    type Stall @node(labels: ["$context.market"]) { number: Int }
    type Secret @authentication { text: String }
    type Query { sneak: Int @cypher(statement: "CREATE (:Tea { name: 'Sneaked' }) RETURN 1 AS one", columnName: "one") }`,
  "resolvers.ts": `function brew(): never {\n  throw new Error("No water.");\n}\nexport default { Tea: { broken: () => brew() } };`,
});
const SIGN = { claims: { sub: "ada" }, expiresIn: "1h" };
const LOCAL_ONLY = ["sign", "verify", "profile", "counts"];
let dev, url;

/** Calls the page's API as the page does, but for the given headers. `fetch` cannot set `Host`. */
async function ask(name, input = {}, headers = {}, at = url) {
  const all = Object.entries({ "content-type": "application/json", origin: new URL(at).origin, ...headers });
  const options = { method: "POST", headers: Object.fromEntries(all.filter(([, value]) => value)) };
  const [response] = await once(
    request(new URL(`/graphiql/api/${name}`, at), options).end(JSON.stringify(input)),
    "response",
  );
  return { status: response.statusCode, body: await json(response) };
}

async function statementOf(operation) {
  const id = crypto.randomUUID();
  await post(url, operation, { headers: { "x-dev-trace": id } });
  return (await ask("trace", { id })).body.calls[0].statements[0];
}

beforeAll(async () => {
  await seed("CREATE (:Tea { name: 'Sencha' }), (:`$USD` { amount: 4 })");
  dev = folder.start(["dev", "--port", "0", "--cors", "*"], { NEO4J_URI: uri });
  url = await dev.address();
});

test.each([
  ["no origin", { origin: undefined }],
  ["another site, although --cors allows it", { origin: "https://other.example" }],
  ["another port of this machine", { origin: "http://127.0.0.1:1" }],
  ["a site whose name points at this machine", { origin: "http://other.example", host: "other.example" }],
  ["a name that only begins like ours", { origin: "http://localhost.example", host: "localhost.example" }],
  ["a tunnel", { "x-forwarded-for": "203.0.113.7" }],
])("signing, profiling, counts and problems are refused to %s", async (_, headers) => {
  for (const name of LOCAL_ONLY) expect((await ask(name, SIGN, headers)).status).toBe(403);
  const given = Object.entries({ origin: new URL(url).origin, ...headers }).filter(([, value]) => value);
  const socket = new WebSocket(new URL("/graphiql/api/status", url), { headers: Object.fromEntries(given) });
  await expect(once(socket, "open")).rejects.toThrow("403");
});

test("the map counts the nodes of each type whose labels do not come from the request", async () => {
  expect((await ask("counts")).body).toEqual({ Tea: 1, Price: 1, Secret: 0 });
});

test("the page's token is accepted, and its secret is kept for the owner alone", async () => {
  const { token } = (await ask("sign", SIGN, { origin: "http://localhost:4000", host: "localhost:4000" })).body;
  const headers = { authorization: `Bearer ${token}` };
  expect(await dataFrom(url, "{ secrets { text } }", { headers })).toEqual({ secrets: [] });
  if (process.platform !== "win32")
    expect(statSync(join(folder.path, ".subgraph-kit/jwt-secret")).mode & 0o777).toBe(0o600);
  expect(folder.read(".subgraph-kit/.gitignore")).toBe("*\n");
});

test("profiling runs a read, and never a write", async () => {
  const read = await statementOf("{ teas { name } }");
  expect((await ask("profile", read)).body.operators).toContainEqual(
    expect.objectContaining({ name: "NodeByLabelScan", rows: 1 }),
  );
  for (const operation of ['mutation { createTeas(input: [{ name: "Bancha" }]) { __typename } }', "{ sneak }"]) {
    const { body } = await ask("profile", { ...(await statementOf(operation)), isRead: true });
    expect(body.errors[0].message).toContain("Only a read can be profiled");
  }
  expect((await ask("profile", { text: "CREATE (:Tea)" })).status).toBe(400);
  // Neo4j is the second guard, should a write ever be taken for a read.
  const mistaken = {
    text: "CYPHER 5\nCREATE (:Tea)",
    parameters: {},
    startedAt: 0,
    outcome: { rows: 0, isRead: true },
  };
  await expect(profile(driver, mistaken)).rejects.toThrow(/read access mode/i);
  expect(await cypher("MATCH (t:Tea) RETURN t.name AS name ORDER BY name")).toEqual([
    { name: "Bancha" },
    { name: "Sencha" },
  ]);
});

test("the terminal shows the user's own frames of a resolver's error", async () => {
  await post(url, '{ teas(where: { name: "Sencha" }) { broken } }');
  const [, frames] = await dev.printed(/Error: No water\.\n((?: +at .*\n)+)/);
  expect(frames.trimEnd().split("\n")).toEqual([
    expect.stringMatching(/at brew .*resolvers\.ts:2:/),
    expect.stringMatching(/resolvers\.ts:4:/),
  ]);
});

test("serve and gateway have no page and no API, and serve does not take dev's token", async () => {
  const { token } = (await ask("sign", SIGN)).body;
  const served = await folder.start(["serve", "schema.graphql", "--port", "0"], { NEO4J_URI: uri }).address();
  const { errors } = await post(served, "{ secrets { text } }", { headers: { authorization: `Bearer ${token}` } });
  expect(errors[0].message).toBe("Unauthenticated");

  const yaml = `subgraphs:\n  teas:\n    schema:\n      subgraph_url: ${served}\n`;
  const gateway = await project({ "supergraph.yaml": yaml }).start(["gateway", "--port", "0"]).address();
  for (const at of [served, gateway]) {
    for (const name of [...LOCAL_ONLY, "map", "trace"]) expect((await ask(name, SIGN, {}, at)).status).toBe(404);
    expect((await fetch(new URL("/graphiql/graphiql.min.js", at))).status).toBe(404);
    expect((await fetch(at, { headers: { accept: "text/html" } })).headers.get("content-type")).not.toContain("html");
  }
});
