import { existsSync } from "node:fs";
import { join } from "node:path";
import { decodeJwt, jwtVerify } from "jose";
import { expect, onTestFinished, test, vi } from "vitest";
import { isLocal } from "../../src/dev/origin.js";
import { authorizationOf, fallbackSecretOf, signToken, tokenStatus } from "../../src/dev/tokens.js";
import { readSupergraph } from "../../src/project/supergraph.js";
import { project } from "../support/cli.js";

const SCHEMA = { "schema.graphql": "type Tea { name: String }" };
const settings = { key: "a secret", verifyOptions: { issuer: "shop", audience: ["api", "web"] } };

function environment(variables) {
  for (const name of ["JWT_SECRET", "JWT_JWKS_URL"]) vi.stubEnv(name, variables[name]);
  onTestFinished(() => vi.unstubAllEnvs());
}

test("the token command signs with the environment's secret, issuer and audience, and keeps nothing", async () => {
  const folder = project(SCHEMA);
  const env = { JWT_SECRET: "a secret", JWT_ISSUER: "shop", JWT_AUDIENCE: "api" };
  const { stdout } = await folder.run(["token", "--claims", '{ "sub": "zoë" }', "--expires-in", "15m"], env);
  const { payload } = await jwtVerify(stdout.trim(), Buffer.from("a secret"), { issuer: "shop", audience: "api" });
  expect(payload).toMatchObject({ sub: "zoë", exp: payload.iat + 900 });
  expect(existsSync(join(folder.path, ".subgraph-kit"))).toBe(false);
});

test("with no key set, each project keeps a random secret of its own", () => {
  environment({});
  const [first, second] = [project().path, project().path];
  expect(fallbackSecretOf(first)).toMatch(/^[\w-]{43}$/);
  expect(fallbackSecretOf(first)).toBe(fallbackSecretOf(first));
  expect(fallbackSecretOf(first)).not.toBe(fallbackSecretOf(second));
});

test("a key in the features wins over the environment's", async () => {
  environment({ JWT_SECRET: "another" });
  const folder = project({ ...SCHEMA, "features.js": 'module.exports = { authorization: { key: "own" } };' });
  expect(await authorizationOf(readSupergraph(folder.path))).toEqual({ key: "own" });
});

test.each([
  [{ key: { url: "https://issuer.example/keys" } }, {}, "1h", "Get one from its issuer"],
  [{ key: "-----BEGIN PUBLIC KEY-----" }, {}, "1h", "Get one from its issuer"],
  [settings, ["ada"], "1h", "must be a JSON object"],
  [settings, {}, "soon", "must be like 30s"],
])("signing says why it cannot (%#)", (given, claims, expiresIn, message) => {
  expect(() => signToken(given, claims, expiresIn)).toThrow(message);
});

test.each([
  [{ exp: 1 }, "expired", "(exp)"],
  [{ nbf: 4e9 }, "invalid", "(nbf)"],
  [{ iss: "other" }, "invalid", "another issuer"],
  [{ aud: "other" }, "invalid", "another audience"],
])("a token with %o is %s", async (claims, state, reason) => {
  const status = await tokenStatus(settings, await signToken(settings, claims, "1h"));
  expect(status).toEqual({ state, reason: expect.stringContaining(reason) });
});

test("a token is valid only under its own key", async () => {
  const token = await signToken(settings, { sub: "ada" }, "1h");
  expect(await tokenStatus(settings, `Bearer ${token}`)).toEqual({ state: "valid", claims: decodeJwt(token) });
  expect((await tokenStatus({ ...settings, key: "another" }, token)).reason).toContain("signature");
  expect(await tokenStatus(settings, "hello")).toEqual({ state: "invalid", reason: "It is not a JWT." });
});

test.each([
  ["127.0.0.1", "localhost:4000", true],
  ["::1", "[::1]:4000", true],
  ["::ffff:127.0.0.1", "shop.localhost", true],
  ["203.0.113.7", "localhost:4000", false],
  ["127.0.0.1", "127.0.0.1.example", false],
  ["127.0.0.1", undefined, false],
])("a request from %s to %s may sign: %s", (remoteAddress, host, expected) => {
  expect(isLocal({ socket: { remoteAddress }, headers: { host } })).toBe(expected);
});
