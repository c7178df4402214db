import { beforeAll, expect, test } from "vitest";
import { dataFrom, post, project } from "../support/cli.js";

// A hand-written subgraph needs no database, and is served by the same code as a generated one.
const folder = project({
  "echo/echo.graphql": "type Query { header(name: String!): String  broken: String  held: String }",
  "echo/resolvers.mjs": `export const resolvers = { Query: {
    header: (_, { name }, { headers }) => headers[name],
    broken() { throw new Error("It broke.") },
    held() {
      console.error("holding");
      return new Promise((resolve) => process.once("SIGTERM", () => setTimeout(resolve, 200, "finished")));
    },
  } }`,
});
const SERVE = ["serve", "echo/echo.graphql", "--hand-written"];
let subgraph, url, gateway, gatewayUrl;

beforeAll(async () => {
  subgraph = folder.start([...SERVE, "--port", "0", "--max-body", "5000", "--cors", "http://shop.example"]);
  url = await subgraph.address();
  folder.write({ "supergraph.yaml": `subgraphs: { echo: { schema: { subgraph_url: "${url}" } } }` });
  gateway = folder.start(["gateway"], { PORT: "0" });
  gatewayUrl = await gateway.address();
}, 120_000);

test("servers listen on loopback, and answer their probes", async () => {
  for (const address of [url, gatewayUrl]) {
    expect(new URL(address).hostname).toBe("127.0.0.1");
    for (const path of ["/health", "/ready"]) expect((await fetch(new URL(path, address))).status).toBe(200);
  }
});

test("the gateway passes on Authorization, and no other header", async () => {
  const query = '{ token: header(name: "authorization") cookie: header(name: "cookie") }';
  const headers = { authorization: "Bearer abc", cookie: "a=b" };
  expect(await dataFrom(gatewayUrl, query, { headers })).toEqual({ token: "Bearer abc", cookie: null });
});

test("a stack goes to the log, and not to the client", async () => {
  const { errors } = await post(gatewayUrl, "{ broken }", { headers: { "x-show-cypher": "true" } });
  expect(errors[0].message).toBe("It broke.");
  expect(JSON.stringify(errors)).not.toContain("resolvers.mjs");
  const [line] = await subgraph.printed(/^.*"level":"error".*\n/m);
  expect(JSON.parse(line)).toMatchObject({
    path: ["broken"],
    err: { stack: expect.stringContaining("resolvers.mjs") },
  });
});

test.each([
  ["too large", JSON.stringify({ query: `#${"x".repeat(500_000)}` }), 413, "is larger than 5000 bytes."],
  ["a deep query", JSON.stringify({ query: "{a".repeat(200) }), 400, "is nested more than 128 levels deep."],
  ["deep variables", `{"variables":${"[".repeat(200)}${"]".repeat(200)}}`, 400, "is nested more than 128 levels deep."],
  ["no JSON", "{", 400, "is not valid JSON."],
])("a body that is %s is refused", async (_, body, status, reason) => {
  const response = await fetch(url, { method: "POST", headers: { "content-type": "application/json" }, body });
  expect([response.status, (await response.json()).errors[0].message]).toEqual([status, `The request ${reason}`]);
});

test("brackets in a string are no nesting", async () => {
  expect(await dataFrom(url, `{ header(name: "${"{".repeat(200)}") }`)).toEqual({ header: null });
});

test("only the web origins that are listed may call it", async () => {
  const allowed = async (origin) =>
    (await fetch(url, { method: "OPTIONS", headers: { origin } })).headers.get("access-control-allow-origin");
  expect([await allowed("http://shop.example"), await allowed("http://other.example")]).toEqual([
    "http://shop.example",
    null,
  ]);
});

test("a port that is taken is one message", async () => {
  const { port } = new URL(url);
  const stderr = `Port ${port} is taken. Stop what uses it, or choose another with --port or PORT.\n`;
  expect(await folder.run([...SERVE, "--port", port])).toEqual({ code: 1, stdout: "", stderr });
});

test("SIGTERM lets an open request finish, and the gateway then keeps the subgraph's address to itself", async () => {
  const answer = dataFrom(url, "{ held }");
  await subgraph.printed(/holding/);
  const { code, stdout } = await subgraph.stop("SIGTERM");
  expect([code, await answer]).toEqual([0, { held: "finished" }]);
  expect(
    stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line).msg),
  ).toContain("Draining.");

  const { errors } = await post(gatewayUrl, "{ broken }");
  expect(errors).toMatchObject([
    { message: 'The subgraph "echo" is unavailable.', extensions: { code: "SUBGRAPH_UNAVAILABLE" } },
  ]);
  expect(JSON.stringify(errors)).not.toContain("127.0.0.1");
});
