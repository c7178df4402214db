import { createPublicKey } from "node:crypto";
import createDebug from "debug";
import type * as Jose from "jose";
import type { JWTPayload, JWTVerifyGetKey } from "jose";
import type { AuthorizationSettings, Key, Neo4jGraphQLContext } from "../options.js";

const debug = createDebug("neo4j-subgraph-kit:auth");
const PUBLIC_KEY = /^\s*-----BEGIN ((RSA )?PUBLIC KEY|CERTIFICATE)-----/;
const MOST_KEY_SETS = 100;

/** Verifies tokens. It keeps the key sets that it has used, since each caches the keys that it has fetched. */
export class TokenReader {
  readonly #keySets = new Map<string, JWTVerifyGetKey>();

  // Loaded here, since most schemas have no use for it, and not with import(), which Jest cannot run.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  readonly #jose = require("jose") as typeof Jose;

  constructor(private readonly settings: AuthorizationSettings) {}

  #resolver(key: Key): JWTVerifyGetKey {
    // Anyone can sign with an empty secret, or with the text of a public key.
    if (!key) throw new Error("features.authorization has no key.");
    if (typeof key === "string") return () => (PUBLIC_KEY.test(key) ? createPublicKey(key) : Buffer.from(key));
    const id = JSON.stringify([String(key.url), key.options?.headers]);
    const keySet = this.#keySets.get(id) ?? this.#jose.createRemoteJWKSet(new URL(key.url), key.options);
    this.#keySets.delete(id);
    this.#keySets.set(id, keySet);
    for (const [oldest] of this.#keySets) if (this.#keySets.size > MOST_KEY_SETS) this.#keySets.delete(oldest);
    return keySet;
  }

  /** A token that fails any check is no token. */
  async read(given: string, context: Neo4jGraphQLContext): Promise<JWTPayload | undefined> {
    const { key, verify = true, verifyOptions } = this.settings;
    const token = given.replace(/^Bearer\s+/i, "").trim();
    try {
      if (!verify) return this.#jose.decodeJwt(token);
      const resolver = this.#resolver(typeof key === "function" ? await key(context) : key);
      return (await this.#jose.jwtVerify(token, resolver, verifyOptions)).payload;
    } catch (error) {
      debug("The token was not accepted: %s", error);
      return undefined;
    }
  }
}
