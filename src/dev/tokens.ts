// Signs and checks the tokens that a developer acts with, on the page and with `subgraph-kit token`.
import { randomBytes } from "node:crypto";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SignJWT, decodeJwt, type JWTPayload } from "jose";
import { TokenReader, withoutBearer } from "../auth/token.js";
import type { AuthorizationSettings } from "../options.js";
import { authorizationFromEnvironment } from "../project/environment.js";
import { readFeatures } from "../project/subgraph.js";
import type { Supergraph } from "../project/supergraph.js";
import { readText } from "../project/text.js";
import { isRecord } from "../scalars/json.js";
import { createDataFolder } from "./data-folder.js";
import type { TokenStatus } from "./protocol.js";

const SECONDS: Readonly<Record<string, number>> = { s: 1, m: 60, h: 3600, d: 86_400 };

const randomSecret = (): string => randomBytes(32).toString("base64url");

function keptSecret(project: string): string {
  const file = join(createDataFolder(project), "jwt-secret");
  const kept = existsSync(file) && readText(file).trim();
  if (kept) return kept;
  const secret = randomSecret();
  writeFileSync(file, `${secret}\n`, { mode: 0o600 });
  return secret;
}

/** The project's own random secret, unless the environment has a key. */
export function fallbackSecretOf(project: string): string | undefined {
  if (authorizationFromEnvironment()) return undefined;
  try {
    return keptSecret(project);
  } catch (error) {
    // A project on a read-only disk can still be served from NEO4J_URI.
    console.error(`The secret for tokens cannot be kept, so it holds for this run only: ${(error as Error).message}`);
    return randomSecret();
  }
}

/** What the project verifies tokens with: the settings of the first subgraph that has any, or else the environment's. */
export async function authorizationOf(
  { members }: Supergraph,
  fallbackSecret?: string,
): Promise<AuthorizationSettings> {
  for (const member of members) {
    const authorization = member.kind === "generated" && (await readFeatures(member, {})).authorization;
    if (authorization) return authorization;
  }
  const authorization = authorizationFromEnvironment(fallbackSecret);
  if (!authorization) throw new Error("Set JWT_SECRET, which tokens are signed with.");
  return authorization;
}

function secondsOf(duration: string): number {
  const [, amount, unit = ""] = /^(-?\d{1,9})([smhd])$/.exec(duration) ?? [];
  const seconds = SECONDS[unit];
  if (!seconds) throw new Error(`A token's lifetime must be like 30s, 15m, 8h or 7d, and is "${duration}".`);
  return Number(amount) * seconds;
}

function secretOf({ key, verify = true }: AuthorizationSettings): string {
  if (!verify) return randomSecret();
  if (typeof key === "string" && key !== "" && !key.includes("-----BEGIN")) return key;
  throw new Error(
    "This project does not verify tokens with a fixed secret, so none can be signed. Get one from its issuer.",
  );
}

/** Adds the times, and the issuer and audience that the project asks for. The given claims win. */
export function signToken(settings: AuthorizationSettings, claims: unknown, expiresIn: string): Promise<string> {
  if (!isRecord(claims)) throw new Error('The claims must be a JSON object, such as { "sub": "ada" }.');
  const { issuer, audience, algorithms = [] } = settings.verifyOptions ?? {};
  const now = Math.floor(Date.now() / 1000);
  const added = { iss: [issuer].flat()[0], aud: [audience].flat()[0], iat: now, exp: now + secondsOf(expiresIn) };
  const alg = algorithms.find((name) => name.startsWith("HS")) ?? "HS256";
  return new SignJWT({ ...added, ...claims })
    .setProtectedHeader({ alg, typ: "JWT" })
    .sign(Buffer.from(secretOf(settings)));
}

function refusalOf({ exp, nbf, iss, aud }: JWTPayload, { verifyOptions }: AuthorizationSettings): TokenStatus {
  const lacks = (claim: unknown, wanted?: string | readonly string[]): boolean =>
    wanted !== undefined && ![wanted].flat().some((value) => [claim].flat().includes(value));
  const invalid = (reason: string): TokenStatus => ({ state: "invalid", reason });
  const now = Date.now() / 1000;
  if (typeof exp === "number" && exp <= now) return { state: "expired", reason: "Its time (exp) has passed." };
  if (typeof nbf === "number" && nbf > now) return invalid("Its time (nbf) has not come.");
  if (lacks(iss, verifyOptions?.issuer)) return invalid("It is from another issuer (iss).");
  if (lacks(aud, verifyOptions?.audience)) return invalid("It is for another audience (aud).");
  return invalid("Its signature or its claims do not pass this project's checks.");
}

/** Asks the reader that the subgraphs use, so that the page and the API agree. */
export async function tokenStatus(settings: AuthorizationSettings, token: string): Promise<TokenStatus> {
  const claims = await new TokenReader(settings).read(token, { token });
  if (claims) return { state: "valid", claims };
  try {
    return refusalOf(decodeJwt(withoutBearer(token)), settings);
  } catch {
    return { state: "invalid", reason: "It is not a JWT." };
  }
}
