import { channel } from "node:diagnostics_channel";
import type { Neo4jGraphQLContext } from "../options.js";

export interface RefusedToken {
  readonly error: unknown;
  readonly context: Neo4jGraphQLContext;
}

/** Tells why a token was not accepted, which its client is not told. `serve` logs it. */
export const tokenChannel = channel("neo4j-subgraph-kit:token-refused");
