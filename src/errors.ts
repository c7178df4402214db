import { GraphQLError, type GraphQLErrorOptions } from "graphql";

export type ErrorCode =
  | "UNAUTHENTICATED"
  | "FORBIDDEN"
  | "BAD_USER_INPUT"
  | "CONSTRAINT_VIOLATION"
  | "LIMIT_EXCEEDED"
  | "DATABASE_UNAVAILABLE"
  | "AUTHENTICATION_UNAVAILABLE";

/** An error that is safe to show to a client. */
export function refusal(code: ErrorCode, message: string, options?: GraphQLErrorOptions): GraphQLError {
  return new GraphQLError(message, { ...options, extensions: { code, ...options?.extensions } });
}

/** What a caller is told when an access rule refuses them. It names no rule, field or node. */
export const FORBIDDEN = { code: "FORBIDDEN", message: "Forbidden" } as const;
export const UNAUTHENTICATED = { code: "UNAUTHENTICATED", message: "Unauthenticated" } as const;

export function badInput(place: string, problem: string): GraphQLError {
  return refusal("BAD_USER_INPUT", `Invalid value at "${place}": ${problem}`);
}

/** For a value that an earlier phase has already checked. */
export function defined<T>(value: T | null | undefined, what: string): T {
  if (value === undefined || value === null) throw new Error(`neo4j-subgraph-kit lost track of ${what}.`);
  return value;
}

/** graphql-js reports an `Error` that stands in a list at that item alone. */
export function asError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(String(thrown));
}
