import { createPublicKey } from "node:crypto";
import createDebug from "debug";
import { GraphQLError } from "graphql";
import type * as Jose from "jose";
import type { JWTPayload, JWTVerifyGetKey } from "jose";
import { refusal } from "../errors.js";
import type { AuthorizationSettings, Key, Neo4jGraphQLContext } from "../options.js";
import { tokenChannel, type RefusedToken } from "./token-channel.js";

const debug = createDebug("neo4j-subgraph-kit:auth");
const PUBLIC_KEY = /^\s*-----BEGIN ((RSA )?PUBLIC KEY|CERTIFICATE)-----/;
const MOST_KEY_SETS = 100;
/** jose's own, in milliseconds. */
const DEFAULT_TIMEOUT = 5000;

/** The codes with which a key set that did load says that it has no one key for a token's header. */
const TOKEN_FAULTS = new Set<unknown>([
  "ERR_JWKS_NO_MATCHING_KEY",
  "ERR_JWKS_MULTIPLE_MATCHING_KEYS",
  "ERR_JOSE_NOT_SUPPORTED",
]);

/** The cause may hold an address, so it is kept for the server's log and out of the message. */
function unavailable(cause: unknown): GraphQLError {
  const error = refusal("AUTHENTICATION_UNAVAILABLE", "Authentication is unavailable.");
  return Object.defineProperty(error, "cause", { value: cause });
}

/** The token in an `Authorization` header, which may also be the token alone. */
export function withoutBearer(header: string): string {
  return header.replace(/^Bearer\s+/i, "").trim();
}

/** Verifies tokens. It keeps the key sets that it has used, since each caches the keys that it has fetched. */
export class TokenReader {
  readonly #keySets = new Map<string, JWTVerifyGetKey>();

  // Loaded here, since most schemas have no use for it, and not with import(), which Jest cannot run.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  readonly #jose = require("jose") as typeof Jose;

  constructor(private readonly settings: AuthorizationSettings) {}

  /** jose's timeout ends with a response's headers. A body that never ends would hold this and every later request. */
  #remoteKeySet({ url, options }: Exclude<Key, string>, forget: () => void): JWTVerifyGetKey {
    const keySet = this.#jose.createRemoteJWKSet(new URL(url), options);
    const patience = 2 * (options?.timeoutDuration ?? DEFAULT_TIMEOUT);
    return (header, token) =>
      new Promise((resolve, reject) => {
        const timer = setTimeout(() => {
          forget();
          reject(new this.#jose.errors.JWKSTimeout());
        }, patience);
        void keySet(header, token)
          .then(resolve, reject)
          .finally(() => clearTimeout(timer));
      });
  }

  #resolver(key: Key): JWTVerifyGetKey {
    if (typeof key === "string") return () => (PUBLIC_KEY.test(key) ? createPublicKey(key) : Buffer.from(key));
    const id = JSON.stringify([String(key.url), key.options?.headers]);
    const keySet = this.#keySets.get(id) ?? this.#remoteKeySet(key, () => this.#keySets.delete(id));
    this.#keySets.delete(id);
    this.#keySets.set(id, keySet);
    for (const [oldest] of this.#keySets) if (this.#keySets.size > MOST_KEY_SETS) this.#keySets.delete(oldest);
    return keySet;
  }

  /** Finds a token's key. jose asks only once the token has parsed, so a malformed one never comes this far. */
  #keyFinder(context: Neo4jGraphQLContext): JWTVerifyGetKey {
    return async (header, token) => {
      const { key: setting } = this.settings;
      try {
        const key = typeof setting === "function" ? await setting(context) : setting;
        // Anyone can sign with an empty secret.
        if (!key) throw new this.#jose.errors.JWKSNoMatchingKey("features.authorization has no key.");
        return await this.#resolver(key)(header, token);
      } catch (error) {
        const isTokenFault = error instanceof this.#jose.errors.JOSEError && TOKEN_FAULTS.has(error.code);
        throw isTokenFault ? error : unavailable(error);
      }
    };
  }

  /** A token that fails any check is no token. One that cannot be checked, because its key cannot be had, is an error. */
  async read(given: string, context: Neo4jGraphQLContext): Promise<JWTPayload | undefined> {
    const { verify = true, verifyOptions } = this.settings;
    const token = withoutBearer(given);
    try {
      if (!verify) return this.#jose.decodeJwt(token);
      return (await this.#jose.jwtVerify(token, this.#keyFinder(context), verifyOptions)).payload;
    } catch (error) {
      if (error instanceof GraphQLError) throw error;
      debug("The token was not accepted: %s", error);
      tokenChannel.publish({ error, context } satisfies RefusedToken);
      return undefined;
    }
  }
}
