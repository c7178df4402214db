import { beforeAll, expect, test } from "vitest";
import { dataFrom, post } from "../support/cli.js";
import { logged, radioProject, send } from "../support/radio.js";

const radio = radioProject();
let subgraph, gateway;

beforeAll(async () => {
  subgraph = await radio.serve();
  radio.route(subgraph.url);
  gateway = await radio.gateway(["--public", "--forward-header", "X-Tenant,cookie", "--forward-header", "x-locale"]);
}, 120_000);

const release = () => dataFrom(subgraph.url, "mutation { release }");
const seenBySubgraph = async (name, headers) =>
  (await dataFrom(gateway.url, `{ header(name: "${name}") }`, { headers })).header;

test("it passes on the headers that it is told to, and never a client's bookmarks", async () => {
  for (const name of ["authorization", "x-tenant", "cookie", "x-locale"])
    expect(await seenBySubgraph(name, { [name]: "a=1" })).toBe("a=1");
  for (const name of ["x-other", "x-neo4j-bookmarks"])
    expect(await seenBySubgraph(name, { [name]: "FB:a" })).toBeNull();
  const { code, stderr } = await radio.run(["gateway", "--forward-header", "X-Neo4j-Bookmarks"]);
  expect([code, stderr]).toEqual([1, expect.stringContaining("never passes on a client's x-neo4j-bookmarks")]);
});

test("a request has one id and one trace in both logs", async () => {
  const traceId = "4bf92f3577b34da6a3ce929d0e0e4736";
  const traceparent = `00-${traceId}-00f067aa0ba902b7-01`;
  const response = await send(gateway.url, { query: '{ header(name: "traceparent") }' }, { headers: { traceparent } });
  expect((await response.json()).data.header).toBe(traceparent);
  const requestId = response.headers.get("x-request-id");
  for (const server of [gateway, subgraph])
    expect(await logged(server, requestId)).toMatchObject({ msg: "request", requestId, traceId });
});

test("--public masks the exception of a subgraph that does not, and logs it", async () => {
  const { errors } = await post(gateway.url, "{ broken refused }");
  expect(errors.map(({ message }) => message)).toEqual(["Internal server error", "Off the air."]);
  expect(await logged(gateway, "hunter2")).toMatchObject({ level: "error", subgraph: "radio", path: ["broken"] });
  expect((await post(gateway.url, "{ __schema { description } }")).errors[0].message).toMatch(/turned off/);
});

test("a subscription is told which subgraph has it, but not the address", async () => {
  const response = await send(gateway.url, { query: "subscription { heard }" });
  const text = await response.text();
  expect([response.status, text]).toEqual([400, expect.stringContaining('the subgraph \\"radio\\"')]);
  expect(text).not.toContain("127.0.0.1");
});

test("a client that leaves ends the subgraph's work", async () => {
  const leaving = new AbortController();
  send(gateway.url, { query: "query Left { held }" }, { signal: leaving.signal }).catch(() => {});
  await subgraph.printed(/holding/);
  leaving.abort();
  await subgraph.printed(/abandoned/);
  expect(await logged(gateway, '"Left"')).toMatchObject({ status: 499 });
});

test("--timeout gives up on a subgraph", async () => {
  const impatient = await radio.gateway(["--timeout", "50"]);
  expect((await post(impatient.url, "{ held }")).errors).toMatchObject([
    { message: 'The subgraph "radio" did not answer in 50 ms.', extensions: { code: "SUBGRAPH_UNAVAILABLE" } },
  ]);
  await impatient.stop();
});

test("a changed supergraph is served, with no request dropped, and a broken one is not", async () => {
  await dataFrom(subgraph.url, "query Mark { tuned }");
  await logged(subgraph, '"Mark"');
  const open = dataFrom(gateway.url, "{ held }");
  await subgraph.printed(/holding/);

  const yaml = radio.read("supergraph.yaml");
  radio.write({ "supergraph.yaml": yaml.replace("held: String", "") });
  await gateway.printed(/Reloaded the supergraph/);
  expect((await post(gateway.url, "{ held }")).errors[0].message).toMatch(/^Cannot query field "held"/);
  await release();
  expect(await open).toEqual({ held: "released" });

  radio.write({ "supergraph.yaml": yaml.slice(0, 50) });
  await gateway.printed(/The last good supergraph is still being served/);
  expect(await dataFrom(gateway.url, "{ tuned(band: AM) }")).toEqual({ tuned: "AM" });
  radio.write({ "supergraph.yaml": yaml });
  await gateway.printed(/Reloaded the supergraph/);
});
