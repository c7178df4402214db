// What Neo4j is told of a transaction when it begins.
import { DEBUG_NAMESPACE } from "../context/library.js";
import type { Neo4jGraphQLContext } from "../options.js";
import type { RunOptions } from "./session.js";

function requested({ settings, context }: RunOptions): Neo4jGraphQLContext["transaction"] {
  return settings.dialect.readsTransactionConfig ? context.transaction : undefined;
}

/** The milliseconds that a transaction may take. The context can shorten the limit, and never lift it. */
export function transactionTimeout(options: RunOptions): number {
  const own = Number(requested(options)?.timeout);
  return Math.min(own > 0 ? Math.ceil(own) : Infinity, options.settings.limits.timeout);
}

export function transactionConfig(options: RunOptions): { metadata: object; timeout?: number } {
  const { context, deadline } = options;
  const metadata = {
    app: DEBUG_NAMESPACE,
    type: "user-transpiled",
    ...requested(options)?.metadata,
    ...context.transactionMetadata,
  };
  // Neo4j is told of the deadline too, so that it ends the transaction even if we cannot reach it. It takes 0 for none.
  const timeout = Math.min(
    deadline?.isFinite ? Math.max(1, deadline.remaining) : Infinity,
    transactionTimeout(options),
  );
  return Number.isFinite(timeout) ? { metadata, timeout } : { metadata };
}
