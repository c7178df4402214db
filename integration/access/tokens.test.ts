import { once } from "node:events";
import { createServer } from "node:http";
import { SignJWT, UnsecuredJWT, exportJWK, exportSPKI, generateKeyPair } from "jose";
import { createHmac } from "node:crypto";
import { graphql } from "graphql";
import { describe, expect, onTestFinished, test } from "vitest";
import { project } from "../../tests/support/cli.js";
import { build } from "../support/api.js";
import { uri } from "../support/database.js";

const SECRET = "a secret of at least thirty-two bytes";
const TYPES = `type Query { me: String @authentication @cypher(statement: "RETURN $jwt.sub AS sub")  seen: String }`;
const folder = project({ "schema.graphql": "type Tea { name: String }" });
const REFUSED = "Unauthenticated";

const signed = (claims = {}, key = Buffer.from(SECRET), header = { alg: "HS256" }) =>
  new SignJWT({ sub: "ada", ...claims }).setProtectedHeader(header).sign(key);

/** jose signs with no empty secret, so this does. */
function signedByHand(secret) {
  const body = [{ alg: "HS256" }, { sub: "ada" }].map((part) =>
    Buffer.from(JSON.stringify(part)).toString("base64url"),
  );
  return [...body, createHmac("sha256", secret).update(body.join(".")).digest("base64url")].join(".");
}

async function whoIs(authorization) {
  const api = await build(TYPES, { features: { authorization } });
  return async (token, context = {}) => {
    const { data, errors } = await api.send("{ me }", undefined, { token: await token, ...context });
    return errors?.[0].message ?? data.me;
  };
}

test("a secret admits a token that it signed, with or without Bearer", async () => {
  const who = await whoIs({ key: SECRET });
  for (const token of [await signed(), `Bearer ${await signed()}`, signedByHand(SECRET)])
    expect(await who(token)).toBe("ada");
});

test.each([
  ["missing", () => undefined],
  ["malformed", () => "Bearer a.b.c"],
  ["no string", () => ({ sub: "ada" })],
  ["wrongly signed", () => signedByHand("another secret")],
  ["expired", () => signed({ exp: 1 })],
  ["not valid yet", () => signed({ nbf: 2 ** 40 })],
  ["unsigned", () => new UnsecuredJWT({ sub: "ada" }).encode()],
])("a token that is %s is no token", async (_, token) => {
  expect(await (await whoIs({ key: SECRET }))(token())).toBe(REFUSED);
});

test("verifyOptions are applied", async () => {
  const who = await whoIs({ key: SECRET, verifyOptions: { issuer: "us" } });
  expect([await who(signed({ iss: "us" })), await who(signed({ iss: "them" }))]).toEqual(["ada", REFUSED]);
});

test("verify: false, and claims in the context, are trusted", async () => {
  expect(await (await whoIs({ key: SECRET, verify: false }))(signedByHand("any"))).toBe("ada");
  expect(await (await whoIs({ key: SECRET }))(signed(), { jwt: { sub: "ben" } })).toBe("ben");
});

test("a function picks each request's key", async () => {
  const who = await whoIs({ key: ({ tenant }) => ({ north: SECRET, south: "other" })[tenant] });
  const answers = await Promise.all(["north", "south", "west"].map((tenant) => who(signed(), { tenant })));
  expect(answers).toEqual(["ada", REFUSED, REFUSED]);
});

test("an empty secret admits nobody", async () => {
  expect(await (await whoIs({ key: "" }))(signedByHand(""))).toBe(REFUSED);
});

test("a public key verifies its own signatures, and is never taken for a secret", async () => {
  const { publicKey, privateKey } = await generateKeyPair("ES256");
  const key = await exportSPKI(publicKey);
  const who = await whoIs({ key });
  expect([await who(signed({}, privateKey, { alg: "ES256" })), await who(signedByHand(key))]).toEqual(["ada", REFUSED]);
});

test("a key set is fetched once, and admits only its own keys", async () => {
  const [ours, theirs] = [await generateKeyPair("ES256"), await generateKeyPair("ES256")];
  const keys = [{ ...(await exportJWK(ours.publicKey)), kid: "one" }];
  let fetches = 0;
  const server = createServer((_, response) => response.end(JSON.stringify({ keys, fetch: ++fetches })));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const who = await whoIs({ key: () => ({ url: `http://127.0.0.1:${server.address().port}/keys` }) });
  const by = ({ privateKey }) => who(signed({}, privateKey, { alg: "ES256", kid: "one" }));
  expect([await by(ours), await by(theirs), await by(ours), fetches]).toEqual(["ada", REFUSED, "ada", 1]);
});

describe("a token that cannot be checked is an error, and not an anonymous caller", async () => {
  const UNAVAILABLE = { message: "Authentication is unavailable.", extensions: { code: "AUTHENTICATION_UNAVAILABLE" } };
  const { publicKey, privateKey } = await generateKeyPair("ES256");
  const keys = [{ ...(await exportJWK(publicKey)), kid: "one" }];
  const token = await signed({}, privateKey, { alg: "ES256", kid: "one" });

  async function keySet(answer) {
    const server = createServer((_, response) => answer(response));
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void server.close().closeAllConnections());
    return `http://127.0.0.1:${server.address().port}/keys`;
  }

  test.each([
    ["answers 503", (response) => response.writeHead(503).end()],
    ["drops the connection", (response) => response.destroy()],
    ["does not answer", () => undefined],
    ["never ends its answer", (response) => response.write("{")],
    ["sends a web page", (response) => response.end("<html>")],
    ["sends other JSON", (response) => response.end('{ "keys": 1 }')],
    ["sends a key that is none", (response) => response.end(JSON.stringify({ keys: [{ ...keys[0], x: "AA" }] }))],
  ])("when the key set %s", async (_, fault) => {
    let answer = fault;
    const options = { timeoutDuration: 250, cacheMaxAge: 0 };
    const key = { url: await keySet((response) => answer(response)), options };
    const { send } = await build(TYPES, { features: { authorization: { key } } });
    const { errors } = await send("{ seen }", undefined, { token });
    expect(errors).toEqual([{ ...UNAVAILABLE, path: ["seen"], locations: expect.anything() }]);
    for (const bad of [undefined, "a.b.c"])
      expect((await send("{ seen }", undefined, { token: bad })).errors).toBeUndefined();

    answer = (response) => response.end(JSON.stringify({ keys }));
    await expect
      .poll(async () => (await send("{ me }", undefined, { token })).data.me, { timeout: 20_000 })
      .toBe("ada");
  });

  test("when the key function throws, whose error is kept for the log", async () => {
    const fault = new Error("vault.internal refused");
    const { schema } = await build(TYPES, { features: { authorization: { key: () => Promise.reject(fault) } } });
    const { errors } = await graphql({ schema, source: "{ seen }", contextValue: { token } });
    expect(errors).toMatchObject([UNAVAILABLE]);
    expect(errors[0].originalError.cause).toBe(fault);
  });

  test("but one for a key or an algorithm that a working key set lacks is no token", async () => {
    const who = await whoIs({ key: { url: await keySet((response) => response.end(JSON.stringify({ keys }))) } });
    expect(await who(signed({}, privateKey, { alg: "ES256", kid: "two" }))).toBe(REFUSED);
    expect(await who(signed())).toBe(REFUSED);
  });

  test("and serve logs why", async () => {
    const env = { NEO4J_URI: uri, JWT_JWKS_URL: await keySet((response) => response.writeHead(503).end()) };
    const server = folder.start(["serve", "schema.graphql", "--port", "0"], env);
    const response = await fetch(await server.address(), {
      method: "POST",
      headers: { "content-type": "application/json", authorization: `Bearer ${token}` },
      body: JSON.stringify({ query: "{ teas { name } }" }),
    });
    expect((await response.json()).errors).toMatchObject([UNAVAILABLE]);
    await server.printed(/"level":(50|"error").*Expected 200 OK/);
  });
});

describe("a resolver finds the verified claims on its context", () => {
  async function seenBy(seen, contextValue) {
    const resolvers = { Query: { seen: (_source, _args, context) => seen(context) } };
    const { schema } = await build(TYPES, { resolvers, features: { authorization: { key: SECRET } } });
    const { data, errors } = await graphql({ schema, source: "{ seen }", contextValue });
    return errors ?? data.seen;
  }

  test("though that is frozen, and in a copy of it too", async () => {
    const context = Object.freeze({ token: await signed(), jwt: undefined, desk: 4 });
    expect(await seenBy(({ ...copy }) => `${copy.jwt.sub} ${copy.desk}`, context)).toBe("ada 4");
  });

  test("when that is an instance with private fields, which gets their writes and not ours", async () => {
    class Context {
      #desk = 4;
      desk() {
        return this.#desk;
      }
    }
    const context = Object.assign(new Context(), { token: await signed() });
    const seen = (given) => (given.note = `${given.jwt.sub} ${given.desk()} ${given instanceof Context}`);
    expect(await seenBy(seen, context)).toBe("ada 4 true");
    expect(Object.keys(context)).toEqual(["token", "note"]);
  });
});
