import { createClient } from "graphql-ws";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import WebSocket from "ws";
import { readTrustedDocuments } from "../../src/server/trusted-documents.js";
import { dataFrom } from "../support/cli.js";
import { listener, logged, radioProject, send, sseClient } from "../support/radio.js";

const TUNED = "query Tuned($band: Band) { tuned(band: $band) }";
const radio = radioProject({
  "apollo.json": JSON.stringify({
    format: "apollo-persisted-query-manifest",
    version: 1,
    operations: [{ id: "abc", name: "Tuned", type: "query", body: TUNED }],
  }),
  "relay.json": JSON.stringify({ "sha256:abc": TUNED }),
  "wrong.json": JSON.stringify({ abc: 1 }),
});

function socketClient(url) {
  const client = createClient({ url: url.replace("http", "ws"), webSocketImpl: WebSocket, retryAttempts: 0 });
  onTestFinished(() => client.dispose());
  return client;
}

/** Each gives the first result of an operation, or its errors as one. */
const TRANSPORTS = Object.entries({
  POST: async (url, body) => (await send(url, body)).json(),
  async GET(url, body) {
    const entries = Object.entries(body).map(([name, v]) => [name, typeof v === "string" ? v : JSON.stringify(v)]);
    const headers = { "apollo-require-preflight": "true" };
    return (await fetch(`${url}?${new URLSearchParams(entries)}`, { headers })).json();
  },
  async SSE(url, body) {
    const text = await (await send(url, body, { headers: { accept: "text/event-stream" } })).text();
    return JSON.parse(/^data: (.*)/m.exec(text)?.[1] ?? text);
  },
  WebSocket: (url, body) =>
    socketClient(url)
      .iterate({ query: "", ...body })
      .next()
      .then(
        ({ value }) => value,
        (errors) => ({ errors }),
      ),
});

describe("--public", () => {
  const callbacks = [];
  let server, router;
  beforeAll(async () => {
    router = await listener((_request, body, response) => (callbacks.push(body), response.writeHead(204).end()));
    server = await radio.serve(["--public", "--no-compression", "--callback-origin", router]);
  }, 120_000);

  test.each(TRANSPORTS)("over %s, it masks an exception and tells nothing of the schema", async (_, ask) => {
    const errorOf = async (query, variables = {}) => (await ask(server.url, { query, variables })).errors[0];
    expect(await errorOf("{ broken }")).toEqual({
      message: "Internal server error",
      path: ["broken"],
      locations: [{ line: 1, column: 3 }],
      extensions: { code: "INTERNAL_SERVER_ERROR" },
    });
    expect((await logged(server, '"level":"error"')).msg).toBe("The password is hunter2.");
    expect(await errorOf("{ refused }")).toMatchObject({ message: "Off the air.", extensions: { code: "OFF_AIR" } });
    expect((await errorOf("{ __schema { description } }")).message).toBe("Introspection is turned off.");
    expect((await errorOf('{ __type(name: "Band") { name } }')).message).toBe("Introspection is turned off.");
    expect((await errorOf("{ tune }")).message).toBe('Cannot query field "tune" on type "Query".');
    expect((await errorOf(TUNED, { band: "FN" })).message).toMatch(/does not exist in "Band" enum\.$/);
  });

  test("it masks what an event or its source throws, on every transport", async () => {
    const query = "subscription { heard }";
    const drain = async (client) => {
      const seen = [];
      try {
        for await (const { errors } of client.iterate({ query })) seen.push(...errors);
      } catch (errors) {
        seen.push(...errors);
      }
      return seen;
    };
    const streams = [drain(sseClient(server.url)), drain(socketClient(server.url))];
    const subscription = { callbackUrl: router, subscriptionId: "1", verifier: "v", heartbeatIntervalMs: 0 };
    await send(server.url, { query, extensions: { subscription } });
    await expect.poll(() => dataFrom(server.url, "{ listeners }"), { timeout: 60_000 }).toEqual({ listeners: 3 });
    await dataFrom(server.url, 'mutation { a: say(text: "static") b: say(text: "fail") }');
    await expect.poll(() => callbacks.length, { timeout: 60_000 }).toBe(3);
    for (const errors of [...(await Promise.all(streams)), [...callbacks[1].payload.errors, ...callbacks[2].errors]])
      expect(errors.map(({ message }) => message)).toEqual(["Internal server error", "Internal server error"]);
  });

  test("a composer can still read the SDL, which --no-compression leaves as it is", async () => {
    const response = await send(server.url, { query: "{ _service { sdl } noise(length: 5000) }" });
    expect(response.headers.get("content-encoding")).toBeNull();
    expect((await response.json()).data._service.sdl).toContain("enum Band");
  });

  test("it needs JWT_AUDIENCE beside JWT_JWKS_URL, which is otherwise a warning", async () => {
    const env = { JWT_JWKS_URL: `${router}/jwks.json` };
    const { code, stderr } = await radio.run(["serve", "radio/radio.graphql", "--hand-written", "--public"], env);
    expect([code, stderr]).toEqual([1, expect.stringContaining("--public needs JWT_AUDIENCE")]);
    expect((await radio.serve([], env)).output.stdout).toMatch(/"level":"warn".*Set JWT_AUDIENCE/);
  });
});

describe("--trusted-documents", () => {
  let server;
  beforeAll(async () => {
    server = await radio.serve(["--trusted-documents", "apollo.json"]);
  }, 120_000);

  test.each(TRANSPORTS)("over %s, only a document of the manifest runs", async (_, ask) => {
    const hash = (sha256Hash) => ({ extensions: { persistedQuery: { version: 1, sha256Hash } } });
    for (const body of [
      hash("abc"),
      { documentId: "sha256:abc" },
      { doc_id: "abc" },
      { query: `# Spaced out\n${TUNED.replaceAll(" ", "  ")}` },
      { documentId: "abc", query: "{ broken }" },
    ])
      expect(await ask(server.url, { ...body, variables: { band: "AM" } })).toEqual({ data: { tuned: "AM" } });
    for (const [body, code] of [
      [hash("other"), "PERSISTED_QUERY_NOT_IN_LIST"],
      [{ query: "{ listeners }" }, "QUERY_NOT_IN_SAFELIST"],
      [{ query: "{ listeners }", ...hash("other") }, "QUERY_NOT_IN_SAFELIST"],
      [{ query: `${TUNED} query Other { listeners }`, operationName: "Other" }, "QUERY_NOT_IN_SAFELIST"],
    ])
      expect(await ask(server.url, body)).toEqual({ errors: [{ message: expect.any(String), extensions: { code } }] });
  });

  test("the gateway takes them too, as an object by id", async () => {
    radio.route((await radio.serve()).url);
    const { url } = await radio.gateway(["--trusted-documents", "relay.json"]);
    const trusted = await send(url, { documentId: "abc", variables: { band: "FM" } });
    expect(await trusted.json()).toEqual({ data: { tuned: "FM" } });
    expect((await send(url, { query: "{ listeners }" })).status).toBe(403);
  });

  test.each([
    ["", "It is empty."],
    ["{}", "It has no document, so every request would be refused."],
    ['{ "abc": "" }', 'The document "abc":1:1  Syntax Error: Unexpected <EOF>.'],
    ['{ "abc": "{\u00A0tuned }" }', 'The document "abc":1:2  Syntax Error: Unexpected character: U+00A0.'],
  ])("the manifest %j is refused with its cause", (text, cause) => {
    radio.write({ "faulty.json": text });
    expect(() => readTrustedDocuments(`${radio.path}/faulty.json`)).toThrow(cause);
  });

  test("a file that is no manifest stops the start", async () => {
    const args = ["serve", "radio/radio.graphql", "--hand-written", "--trusted-documents", "wrong.json"];
    expect(await radio.run(args)).toMatchObject({
      code: 1,
      stderr: 'wrong.json is no manifest of trusted documents. The document "abc" is not text.\n',
    });
  });
});
