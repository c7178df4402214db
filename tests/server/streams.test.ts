import { beforeAll, expect, test } from "vitest";
import WebSocket from "ws";
import { createClient } from "graphql-ws";
import { dataFrom } from "../support/cli.js";
import { listener, logged, radioProject, send, sseClient } from "../support/radio.js";

const radio = radioProject();
const HEARD = "subscription { heard }";
const SSE = { accept: "text/event-stream" };
let server, router, elsewhere;

/** What the stand-in routers were sent, by subscription, and how they answer it. */
const calls = new Map();
const strays = [];

beforeAll(async () => {
  elsewhere = await listener((_request, body, response) => (strays.push(body), response.writeHead(204).end()));
  router = await listener(({ headers }, body, response) => {
    const { messages, statusFor } = calls.get(body.id);
    messages.push({ ...body, protocol: headers["subscription-protocol"] });
    const status = statusFor(body) ?? (body.action === "check" ? 204 : 200);
    response.writeHead(status, { "subscription-protocol": "callback/1.0", location: elsewhere }).end();
  });
  server = await radio.serve(["--callback-origin", `${router}/`]);
}, 120_000);

const say = (text) => dataFrom(server.url, `mutation { say(text: "${text}") }`);
const listening = (count) =>
  expect.poll(async () => (await dataFrom(server.url, "{ listeners }")).listeners, { timeout: 60_000 }).toBe(count);
const eventually = (read) => expect.poll(read, { timeout: 60_000 });

async function all(results) {
  const list = [];
  for await (const result of results) list.push(result);
  return list;
}

test("SSE carries a subscription's events and errors, to its end", async () => {
  const results = all(sseClient(server.url).iterate({ query: HEARD }));
  await listening(1);
  for (const text of ["茶\\n\\ndata: x", "static", "over"]) await say(text);
  expect(await results).toMatchObject([
    { data: { heard: "茶\n\ndata: x" } },
    { data: { heard: null }, errors: [{ path: ["heard"] }] },
    { data: { heard: "over" } },
  ]);
});

test("SSE carries a query, a refusal and a mistake as one result each", async () => {
  const run = (query, variables) => all(sseClient(server.url).iterate({ query, variables }));
  expect(await run("query ($b: Band) { tuned(band: $b) }", { b: "FM" })).toEqual([{ data: { tuned: "FM" } }]);
  for (const [query, code] of [
    ["subscription { closed }", "FORBIDDEN"],
    ["subscription { nothing }", "GRAPHQL_VALIDATION_FAILED"],
    ["subscription {", "GRAPHQL_PARSE_FAILED"],
  ])
    expect(await run(query)).toMatchObject([{ errors: [{ extensions: { code } }] }]);
  expect((await send(server.url, { query: HEARD, variables: "{}" }, { headers: SSE })).status).toBe(400);
});

test("a client that accepts both JSON and SSE gets SSE only for a subscription, which ends when it leaves", async () => {
  const leaving = new AbortController();
  const options = { headers: { accept: "application/json, text/event-stream" }, signal: leaving.signal };
  const typeFor = async (query) => (await send(server.url, { query }, options)).headers.get("content-type");
  expect(await typeFor("{ subscription: tuned }")).toMatch(/^application\/json/);
  expect(await typeFor(HEARD)).toMatch(/^text\/event-stream/);
  await listening(1);
  leaving.abort();
  await listening(0);
});

test("EventSource's GET may read, but not write or come from another site", async () => {
  const get = (query, headers) =>
    fetch(`${server.url}?${new URLSearchParams({ query })}`, { headers: { ...SSE, ...headers } });
  expect(await (await get("{ tuned(band: AM) }")).text()).toBe(
    ':\n\nevent: next\ndata: {"data":{"tuned":"AM"}}\n\nevent: complete\ndata:\n\n',
  );
  expect(await (await get("mutation { release }")).text()).toContain("Send a mutation with POST.");
  expect((await get(HEARD, { "sec-fetch-site": "cross-site" })).status).toBe(403);
});

test("a query on a socket is abandoned when its client ends it, and logged", async () => {
  const client = createClient({ url: server.url.replace("http", "ws"), webSocketImpl: WebSocket, lazy: false });
  const end = client.subscribe({ query: "query Held { held }" }, { next() {}, error() {}, complete() {} });
  await server.printed(/holding/);
  end();
  await server.printed(/abandoned/);
  await dataFrom(server.url, "mutation { release }");
  expect(await logged(server, '"Held"')).toMatchObject({ transport: "websocket", status: 499 });
  await client.dispose();
});

/** Subscribes as Apollo Router does. */
async function withCallback({ query = HEARD, statusFor = () => undefined, ...given } = {}) {
  const [id, messages] = [`id-${calls.size}`, []];
  calls.set(id, { messages, statusFor });
  const callback = {
    callbackUrl: `${router}/callback/${id}`,
    subscriptionId: id,
    verifier: "v",
    heartbeatIntervalMs: 0,
  };
  const headers = { accept: "application/json;callbackSpec=1.0" };
  const response = await send(
    server.url,
    { query, extensions: { subscription: { ...callback, ...given } } },
    { headers },
  );
  const actions = () => messages.map(({ action }) => action);
  return { id, messages, actions, status: response.status, body: await response.json() };
}

test("a callback is checked before the answer, and then gets each event and the end", async () => {
  const { id, messages, status, body } = await withCallback();
  const base = { kind: "subscription", id, verifier: "v", protocol: "callback/1.0" };
  expect([status, body, messages]).toEqual([200, { data: null }, [{ ...base, action: "check" }]]);
  for (const text of ["one", "over"]) await say(text);
  await eventually(() => messages.slice(1)).toEqual([
    { ...base, action: "next", payload: { data: { heard: "one" } } },
    { ...base, action: "next", payload: { data: { heard: "over" } } },
    { ...base, action: "complete" },
  ]);
});

test("a source that fails completes its callback with the error", async () => {
  const { messages } = await withCallback();
  await say("fail");
  await eventually(() => messages[1]).toMatchObject({ action: "complete", errors: [{ message: "hunter2 failed." }] });
});

test("heartbeats go on until the router answers 404", async () => {
  let checks = 0;
  const { actions } = await withCallback({ heartbeatIntervalMs: 30, statusFor: () => (++checks > 3 ? 404 : 204) });
  await listening(0);
  expect(actions()).toEqual(["check", "check", "check", "check"]);
});

test.each([404, 500, 307])("an event that is answered with %d ends the subscription", async (status) => {
  const { actions } = await withCallback({ statusFor: ({ action }) => (action === "next" ? status : undefined) });
  await say("one");
  await listening(0);
  expect([actions(), strays]).toEqual([["check", "next"], []]);
});

test.each([200, 400, 307])("a first check that is answered with %d starts nothing", async (answer) => {
  expect((await withCallback({ statusFor: () => answer })).status).toBe(400);
  expect([await dataFrom(server.url, "{ listeners }"), strays]).toEqual([{ listeners: 0 }, []]);
});

test("a callback goes only to a listed origin, and only for a subscription that may begin", async () => {
  for (const callbackUrl of [elsewhere, `${router}@${new URL(elsewhere).host}/`])
    expect(await withCallback({ callbackUrl })).toMatchObject({ status: 403, messages: [] });
  for (const given of [{ callbackUrl: `blob:${router}/x` }, { verifier: 1 }, { heartbeatIntervalMs: "5" }])
    expect(await withCallback(given)).toMatchObject({ status: 400, messages: [] });
  expect(strays).toEqual([]);
  for (const query of ["mutation { release }", "subscription { nothing }"])
    expect((await withCallback({ query })).status).toBe(400);
  expect((await withCallback({ query: "subscription { closed }" })).body).toMatchObject({
    errors: [{ message: "Forbidden" }],
  });
});

test("--callback-origin takes only origins", async () => {
  const { code, stderr } = await radio.run(["serve", "radio", "--callback-origin", `${router}/callback`]);
  expect([code, stderr]).toEqual([1, expect.stringContaining("It must be an origin")]);
});

test("on SIGTERM, a callback is told to subscribe again, and a stream ends without `complete`", async () => {
  const { messages } = await withCallback({ heartbeatIntervalMs: 600_000 });
  const stream = await send(server.url, { query: HEARD }, { headers: SSE });
  expect((await server.stop()).code).toBe(0);
  expect(messages[1]).toMatchObject({ action: "complete", errors: [{ message: expect.stringContaining("again") }] });
  expect(await stream.text()).not.toContain("complete");
});
