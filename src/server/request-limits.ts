// Measures each request before Apollo Server validates it.
import type { ApolloServerPlugin } from "@apollo/server";
import { GraphQLError, parse, type DocumentNode } from "graphql";
import type { UncheckedRequest } from "../plan/limits/check-request.js";
import { isRecord } from "../scalars/json.js";
import { TextCache } from "./text-cache.js";

/** Throws a `GraphQLError` for a request that is past a limit. */
export type CheckLimits = (request: UncheckedRequest) => void;

const documents = new TextCache<DocumentNode>();

/** Most requests repeat an earlier operation, and Apollo Server does not parse those again either. */
function parseOnce(query: string): DocumentNode {
  return documents.get(query) ?? documents.set(query, parse(query, { noLocation: true }));
}

/**
 * The refusal of a request that is past a limit. `request` is its JSON: `query`, `variables` and `operationName`.
 * Any other mistake in it is left for the server to report.
 */
export function refusalOf(request: unknown, checkLimits: CheckLimits): GraphQLError | undefined {
  if (!isRecord(request) || typeof request.query !== "string") return undefined;
  try {
    const document = parseOnce(request.query);
    const variables = isRecord(request.variables) ? request.variables : undefined;
    const operationName = typeof request.operationName === "string" ? request.operationName : undefined;
    checkLimits({ document, variables, operationName });
    return undefined;
  } catch (error) {
    if (!(error instanceof GraphQLError)) throw error;
    return error.extensions.code === "LIMIT_EXCEEDED" ? error : undefined;
  }
}

/** A persisted query arrives as a hash, so its variables can only be measured once Apollo Server has looked it up. */
export function persistedQueryLimits(checkLimits: CheckLimits): ApolloServerPlugin {
  return {
    requestDidStart: () =>
      Promise.resolve({
        didResolveOperation({ request, source, metrics }) {
          const refusal = metrics.persistedQueryHit && refusalOf({ ...request, query: source }, checkLimits);
          if (!refusal) return Promise.resolve();
          refusal.extensions.http = { status: 200 };
          return Promise.reject(refusal);
        },
      }),
  };
}
