import { GraphQLError, Lexer, Source, TokenKind } from "graphql";
import { RefusedRequest } from "./errors.js";

const OPENING = new Set([TokenKind.BRACE_L, TokenKind.BRACKET_L]);
const CLOSING = new Set([TokenKind.BRACE_R, TokenKind.BRACKET_R]);

/** The parser recurses, so the depth is measured before it runs. */
function queryIsDeeper(query: string, limit: number): boolean {
  if (query.split(/[{[]/, limit + 2).length <= limit + 1) return false;
  const lexer = new Lexer(new Source(query));
  try {
    for (let depth = 0; lexer.advance().kind !== TokenKind.EOF;) {
      if (OPENING.has(lexer.token.kind) && ++depth > limit) return true;
      if (CLOSING.has(lexer.token.kind)) depth--;
    }
  } catch (error) {
    // The parser will stop at the same place, and say why.
    if (!(error instanceof GraphQLError)) throw error;
  }
  return false;
}

function valueIsDeeper(value: unknown, limit: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  return limit === 0 || Object.values(value).some((item) => valueIsDeeper(item, limit - 1));
}

/** `request` is an operation as JSON: its `query`, `variables` and so on. */
export function checkNesting(request: unknown, maxNesting: number): void {
  const query = (request as { query?: unknown } | null)?.query;
  if (valueIsDeeper(request, maxNesting) || (typeof query === "string" && queryIsDeeper(query, maxNesting)))
    throw new RefusedRequest(400, "LIMIT_EXCEEDED", `The request is nested more than ${maxNesting} levels deep.`);
}
