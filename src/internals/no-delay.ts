import type { Socket } from "node:net";
import type { Driver } from "neo4j-driver";

interface Internals {
  readonly _connectionProvider?: {
    readonly _openConnections?: Record<string, { readonly _ch?: { readonly _conn?: Partial<Socket> } }>;
  };
}

/**
 * The driver writes a message in pieces of 1,400 bytes and leaves Nagle's algorithm on, so a longer statement can wait
 * 40 ms for a delayed acknowledgement. It has no option for this. If its internals change, nothing is set.
 */
export function sendWithoutDelay(driver: Driver): void {
  const connections = (driver as unknown as Internals)._connectionProvider?._openConnections ?? {};
  // Node makes the system call only when the setting changes.
  for (const connection of Object.values(connections)) connection._ch?._conn?.setNoDelay?.(true);
}
