import { SignJWT } from "jose";
import { beforeAll, expect, test } from "vitest";
import { dataFrom, post, project } from "../../tests/support/cli.js";
import { logged, sseClient } from "../../tests/support/radio.js";
import { seed, uri } from "../support/database.js";
import { socketTo } from "../support/sockets.js";

const folder = project({
  "teas/schema/teas.graphql": "type Tea { name: String!  cost: Int @private }",
  "teas/schema/notes.graphql": `type Note @authentication { text: String }
    type Query { cost: Int  viaDriver: Int  endless: Int @cypher(statement: "UNWIND range(1, 100000) AS a UNWIND range(1, 1000000) AS b RETURN max(a % b) AS n") }`,
  "teas/resolvers.js": `module.exports = { Query: {
    cost: async (_, __, { ogm }) => (await ogm.model("Tea").find({ where: { name: "Sencha" } }))[0].cost,
    viaDriver: async (_, __, { driver }) => (await driver.executeQuery("RETURN 2.0 AS n")).records[0].get("n"),
  } }`,
  "teas/.env": "JWT_SECRET=a-secret\nJWT_ISSUER=shop",
});
const bearer = async (issuer) =>
  `Bearer ${await new SignJWT({}).setProtectedHeader({ alg: "HS256" }).setIssuer(issuer).sign(Buffer.from("a-secret"))}`;
const NOTES = "{ notes { text } }";
const start = (...more) =>
  folder.start(["serve", "teas", "--port", "0", ...more], { NEO4J_URI: uri.replace("bolt:", "neo4j:") });
let server, url;

beforeAll(async () => {
  await seed("CREATE (:Tea { name: 'Sencha', cost: 7 }), (:Note { text: 'secret' })");
  server = start("--subscriptions");
  url = await server.address();
});

test("it is ready, and resolvers get the OGM and the driver", async () => {
  expect((await fetch(new URL("/ready", url))).status).toBe(200);
  expect(await dataFrom(url, "{ cost viaDriver }")).toEqual({ cost: 7, viaDriver: 2 });
});

test("a token is verified with the settings of the environment, and no client is shown Cypher", async () => {
  const as = async (issuer) =>
    post(url, NOTES, { headers: { authorization: await bearer(issuer), "x-show-cypher": "1" } });
  expect(await as("shop")).toEqual({ data: { notes: [{ text: "secret" }] } });
  expect((await as("another")).errors[0].extensions).toEqual({ code: "UNAUTHENTICATED" });
});

test("an expired or invalid token is logged as such, without the token or its claims", async () => {
  const old = new SignJWT({ sub: "ada" }).setProtectedHeader({ alg: "HS256" }).setIssuer("shop").setExpirationTime(1);
  for (const [token, authorization] of [
    ["expired", await old.sign(Buffer.from("a-secret"))],
    ["invalid", "Bearer nonsense"],
  ]) {
    await post(url, NOTES, { headers: { authorization, "x-request-id": token } });
    const line = await logged(server, `"requestId":"${token}"`);
    expect(line).toMatchObject({ level: "warn", token, msg: `The request's token is ${token}.` });
    expect(server.output.stdout).not.toMatch(new RegExp(`"ada"|${authorization}`));
  }
});

test("a socket's token comes from its parameters or its header", async () => {
  const token = await bearer("shop");
  for (const given of [
    { connectionParams: { Authorization: token } },
    { connectionParams: { token } },
    { headers: { authorization: token } },
  ])
    expect(await socketTo(url, given).ask(NOTES)).toEqual({ data: { notes: [{ text: "secret" }] } });
  expect((await socketTo(url).ask(NOTES)).errors[0].message).toBe("Unauthenticated");
});

test("SSE takes the token of its header", async () => {
  const first = async (headers) => (await sseClient(url, headers).iterate({ query: NOTES }).next()).value;
  expect(await first({ authorization: await bearer("shop") })).toEqual({ data: { notes: [{ text: "secret" }] } });
  expect((await first({})).errors[0].message).toBe("Unauthenticated");
});

test("a page of another origin gets no socket", async () => {
  const socket = socketTo(url, { headers: { origin: "http://other.example" } });
  await expect(socket.ask(NOTES)).rejects.toMatchObject({ message: "Unexpected server response: 403" });
});

test("a subscription outlives a mistake on its socket, and is told when the server goes", async () => {
  const socket = socketTo(url);
  const next = await socket.subscribe("subscription { teaCreated { createdTea { name } } }");
  await expect(socket.ask("{")).rejects.toMatchObject([{ message: expect.stringContaining("Syntax Error") }]);
  await dataFrom(url, 'mutation { createTeas(input: [{ name: "Assam" }]) { __typename } }');
  expect(await next()).toEqual({ data: { teaCreated: { createdTea: { name: "Assam" } } } });

  const closed = next().catch(({ code }) => code);
  expect([(await server.stop()).code, await closed]).toEqual([0, 1001]);
});

test("a statement is ended at the timeout", async () => {
  const { errors } = await post(await start("--timeout", "200").address(), "{ endless }");
  expect(errors[0].extensions).toEqual({ code: "LIMIT_EXCEEDED", limit: "timeout" });
});
