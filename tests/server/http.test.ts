import { once } from "node:events";
import { Agent, request } from "node:http";
import { connect } from "node:net";
import { buffer } from "node:stream/consumers";
import { brotliCompressSync, deflateSync, gunzipSync, gzipSync } from "node:zlib";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { logged, radioProject, send } from "../support/radio.js";

const radio = radioProject();
let server;

beforeAll(async () => {
  server = await radio.serve(["--max-body", "300000"]);
}, 120_000);

/** Unlike `fetch`, this sends any header and leaves the response as it came. */
async function raw(body, headers = {}, options = {}) {
  const sent = request(server.url, {
    method: "POST",
    headers: { "content-type": "application/json", ...headers },
    ...options,
  });
  const [response] = await once(sent.end(body), "response");
  return {
    status: response.statusCode,
    headers: response.headers,
    body: await buffer(response),
    reused: sent.reusedSocket,
  };
}

const TUNED = JSON.stringify({ query: "{ tuned(band: FM) }" });
const json = ({ body }) => JSON.parse(body);

test("an offer of HTTP/2 is declined, and the request is answered on a connection that stays open", async () => {
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  onTestFinished(() => agent.destroy());
  const h2c = { connection: "Upgrade, HTTP2-Settings", upgrade: "h2c", "http2-settings": "AAMAAABk" };
  const answers = [
    await raw(TUNED, h2c, { agent }),
    await raw(TUNED + " ".repeat(200_000), h2c, { agent }),
    await raw(TUNED, { ...h2c, "transfer-encoding": "chunked" }, { agent }),
  ];
  expect(answers.map(json)).toEqual(Array(3).fill({ data: { tuned: "FM" } }));
  expect(answers.map(({ reused }) => reused)).toEqual([false, true, true]);
  expect((await raw(undefined, h2c, { agent, method: "GET", path: "/health" })).status).toBe(200);
});

test("a long response is compressed for a client that accepts gzip", async () => {
  const long = JSON.stringify({ query: "{ noise(length: 5000) }" });
  const plain = await raw(long);
  const packed = await raw(long, { "accept-encoding": "br, gzip" });
  expect(packed.headers).toMatchObject({ "content-encoding": "gzip", vary: "accept-encoding" });
  expect(gunzipSync(packed.body)).toEqual(plain.body);
  expect(json(plain).data.noise).toBe("茶".repeat(5000));
  expect((await raw(long, { "accept-encoding": "gzip;q=0" })).body).toEqual(plain.body);
  expect(json(await raw(TUNED, { "accept-encoding": "gzip" })).data).toEqual({ tuned: "FM" });
});

test.each([
  ["gzip", gzipSync],
  ["deflate", deflateSync],
  ["br", brotliCompressSync],
])("a %s body is read, and held to the limit once it is inflated", async (encoding, pack) => {
  const headers = { "content-encoding": encoding };
  expect(json(await raw(pack(TUNED), headers))).toEqual({ data: { tuned: "FM" } });
  expect((await raw(pack(TUNED + " ".repeat(300_000)), headers)).status).toBe(413);
  expect(json(await raw(pack(TUNED).subarray(0, 12), headers)).errors[0].message).toBe(
    `The request is not valid ${encoding}.`,
  );
});

test("an unknown encoding is refused as such", async () => {
  expect((await raw(TUNED, { "content-encoding": "compress" })).status).toBe(415);
});

test("a request keeps a sensible id, and is otherwise given one", async () => {
  const idFor = async (id) => (await raw(TUNED, { "x-request-id": id })).headers["x-request-id"];
  expect(await idFor("abc-1")).toBe("abc-1");
  expect(await idFor("a b")).toMatch(/^[\da-f-]{36}$/);
});

test("a fault and a refused body are logged with the request's id", async () => {
  await send(server.url, { query: "{ broken }" }, { headers: { "x-request-id": "fault" } });
  expect(await logged(server, '"requestId":"fault"')).toMatchObject({ level: "error", path: ["broken"] });
  await raw("{", { "x-request-id": "garbled" });
  expect(await logged(server, '"requestId":"garbled"')).toMatchObject({ msg: "request", status: 400, errors: 1 });
});

// The first request with a document takes Apollo Server's pipeline, and later ones may skip it.
test.each([
  ["data", { query: "query ($band: Band) { tuned(band: $band) }", variables: { band: "AM" } }],
  ["errors", { query: "{ broken refused tuned }" }],
  ["a bad variable", { query: "query ($band: Band) { tuned(band: $band) }", variables: { band: "DAB" } }],
  ["variables that are no object", { query: "{ tuned }", variables: "{}" }],
  ["a name that is no string", { query: "query A { tuned }", operationName: 1 }],
  ["one of two operations", { query: "query A { a: tuned } query B { b: tuned }", operationName: "B" }],
  ["no such operation", { query: "query A { tuned }", operationName: "B" }],
  ["an invalid document", { query: "{ volume }" }],
  ["a wrong hash", { query: "{ tuned }", extensions: { persistedQuery: { version: 1, sha256Hash: "0" } } }],
  ["the newer media type", { query: "{ tuned }" }, { accept: "application/graphql-response+json, */*;q=0.5" }],
  ["a media type that is not served", { query: "{ tuned }" }, { accept: "text/csv" }],
])("a repeated request is answered as the first was: %s", async (name, params, headers = {}) => {
  const ask = async (body) => {
    const response = await raw(JSON.stringify(body), { "x-request-id": "same", ...headers });
    return { ...response, headers: { ...response.headers, date: "" }, body: String(response.body), reused: false };
  };
  const query = `${params.query} # ${name}`;
  const first = await ask({ ...params, query });
  await raw(JSON.stringify({ query }));
  expect(await ask({ ...params, query })).toEqual(first);
});

test("a repeated document is run for its own caller, and can still be traced", async () => {
  const body = JSON.stringify({ query: '{ header(name: "authorization") }' });
  const callers = [{ authorization: "ada" }, { authorization: "ben" }, {}];
  for (const headers of callers) expect(json(await raw(body, headers)).data.header).toBe(headers.authorization ?? null);
  expect(json(await raw(body, { "apollo-federation-include-trace": "ftv1" })).extensions.ftv1).toBeDefined();
});

test("a repeated operation that has errors runs once", async () => {
  const body = JSON.stringify({ query: "{ plays refused }" });
  expect([await raw(body), await raw(body), await raw(body)].map((each) => json(each).data.plays)).toEqual([1, 2, 3]);
});

test("a stop closes a connection that was never used, while it still waits for a request", async () => {
  const unused = connect(Number(new URL(server.url).port), "127.0.0.1").on("error", () => {});
  await once(unused, "connect");
  const open = request(server.url, {
    method: "POST",
    headers: { "content-type": "application/json", expect: "100-continue" },
  });
  await once(open, "continue");
  const stopped = server.stop();
  await new Promise((resolve) => unused.resume().once("close", resolve));
  const [response] = await once(open.end(TUNED), "response");
  expect([response.statusCode, (await stopped).code]).toEqual([200, 0]);
});
