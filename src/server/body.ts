import type { IncomingMessage } from "node:http";
import { GraphQLError, Lexer, Source, TokenKind } from "graphql";

export interface BodyLimits {
  /** Bytes. */
  readonly maxBody: number;
  readonly maxNesting: number;
}

export class RefusedBody extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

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
export function checkNesting(request: unknown, { maxNesting }: BodyLimits): void {
  const query = (request as { query?: unknown } | null)?.query;
  if (valueIsDeeper(request, maxNesting) || (typeof query === "string" && queryIsDeeper(query, maxNesting)))
    throw new RefusedBody(400, "LIMIT_EXCEEDED", `The request is nested more than ${maxNesting} levels deep.`);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new RefusedBody(400, "BAD_REQUEST", "The request is not valid JSON.");
  }
}

function readBytes(request: IncomingMessage, maxBody: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    // What is over the limit is dropped as it comes. Closing the connection would keep the answer from the client.
    request.on("data", (chunk: Buffer) => {
      const wasWithin = size <= maxBody;
      if ((size += chunk.length) <= maxBody) chunks.push(chunk);
      else if (wasWithin)
        reject(new RefusedBody(413, "LIMIT_EXCEEDED", `The request is larger than ${maxBody} bytes.`));
    });
    request.on("end", () => resolve(Buffer.concat(chunks))).on("error", reject);
  });
}

/** The operation as JSON: the body of a POST, or the parameters of a GET. */
export async function readBody(request: IncomingMessage, search: string, limits: BodyLimits): Promise<unknown> {
  if (request.method !== "POST") {
    const parameters = new URLSearchParams(search);
    const variables = parseJson(parameters.get("variables") || "null");
    const operation = { query: parameters.get("query"), operationName: parameters.get("operationName"), variables };
    checkNesting(operation, limits);
    return operation;
  }
  if (!/^application\/json\b/i.test(request.headers["content-type"] ?? ""))
    throw new RefusedBody(415, "BAD_REQUEST", "Send the request with the header content-type: application/json.");
  const body = parseJson(new TextDecoder().decode(await readBytes(request, limits.maxBody)));
  checkNesting(body, limits);
  return body;
}
