import type { IncomingMessage, ServerResponse } from "node:http";
import { promisify } from "node:util";
import { constants, gzip } from "node:zlib";
import Negotiator from "negotiator";
import { toSearch, type GraphQLParams } from "../body.js";
import type { Operations } from "../operations.js";
import type { ServedRequest } from "../request.js";

/** An operation that came over HTTP, once it has been read and admitted. */
export interface HttpOperation {
  readonly incoming: IncomingMessage;
  readonly response: ServerResponse;
  readonly request: ServedRequest;
  readonly params: GraphQLParams;
}

/** Anything shorter fits in one packet as it is. */
const COMPRESS_FROM = 1400;
const gzipped = promisify(gzip);

export const searchOf = ({ url = "" }: IncomingMessage): string => /\?.*/.exec(url)?.[0] ?? "";

async function sendCompressed(incoming: IncomingMessage, response: ServerResponse, text: string): Promise<void> {
  response.appendHeader("vary", "accept-encoding");
  if (new Negotiator(incoming).encoding(["gzip", "identity"]) !== "gzip") return void response.end(text);
  // JSON repeats its keys, so the fastest level saves nearly as much as the default.
  const bytes = await gzipped(text, { level: constants.Z_BEST_SPEED });
  response.setHeader("content-encoding", "gzip").end(bytes);
}

/** GraphQL over HTTP: one request, and one response. */
export async function answerOverHttp(
  operations: Operations,
  { incoming, response, request, params }: HttpOperation,
): Promise<void> {
  const { service, settings } = operations;
  const { method = "GET" } = incoming;
  // Apollo Server reads a GET from its search, which must then hold the trusted document and not the client's.
  const search = method !== "POST" && settings.trusted ? toSearch(params) : searchOf(incoming);
  const { status = 200, headers, body } = await operations.respond(request, { method, search, body: params });
  response.statusCode = status;
  for (const [name, value] of headers) response.setHeader(name, value);
  const more = service.responseHeaders?.(request);
  if (more) for (const [name, value] of Object.entries(await more)) response.setHeader(name, value);
  request.finish(status);

  if (body.kind === "chunked") {
    for await (const chunk of body.asyncIterator) response.write(chunk);
    response.end();
  } else if (settings.compression === false || body.string.length < COMPRESS_FROM) response.end(body.string);
  else await sendCompressed(incoming, response, body.string);
}
