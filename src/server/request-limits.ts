// Measures each request before Apollo Server validates it.
import type { ApolloServerPlugin } from "@apollo/server";
import { GraphQLError, parse, type DocumentNode } from "graphql";
import type { UncheckedRequest } from "../plan/limits/check-request.js";
import { isRecord } from "../scalars/json.js";

/** Throws a `GraphQLError` for a request that is past a limit. */
export type CheckLimits = (request: UncheckedRequest) => void;

/** A syntax tree takes some hundred times the memory of its text. */
const CACHED_CHARACTERS = 100_000;

const documents = new Map<string, DocumentNode>();
let cachedCharacters = 0;

/** Most requests repeat an earlier operation, and Apollo Server does not parse those again either. */
function parseOnce(query: string): DocumentNode {
  const known = documents.get(query);
  if (known) return known;
  const document = parse(query, { noLocation: true });
  if (query.length > CACHED_CHARACTERS) return document;
  if ((cachedCharacters += query.length) > CACHED_CHARACTERS) {
    documents.clear();
    cachedCharacters = query.length;
  }
  documents.set(query, document);
  return document;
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
