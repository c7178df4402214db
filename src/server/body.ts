import type { IncomingMessage } from "node:http";
import { promisify } from "node:util";
import { brotliDecompress, gunzip, inflate } from "node:zlib";
import { RefusedRequest } from "./errors.js";
import { checkNesting } from "./nesting.js";

export interface BodyLimits {
  /** Bytes, both as they are sent and once they are inflated. */
  readonly maxBody: number;
  readonly maxNesting: number;
}

/** An operation as a client sends it. Nothing has checked the types yet. */
export interface GraphQLParams {
  readonly query?: unknown;
  readonly operationName?: unknown;
  readonly variables?: unknown;
  readonly extensions?: Readonly<Record<string, unknown>> | null;
  readonly documentId?: unknown;
  /** Relay's name for `documentId`. */
  readonly doc_id?: unknown;
}

const DECODERS = new Map([
  ["gzip", promisify(gunzip)],
  ["x-gzip", promisify(gunzip)],
  ["deflate", promisify(inflate)],
  ["br", promisify(brotliDecompress)],
]);

const tooLarge = (maxBody: number): RefusedRequest =>
  new RefusedRequest(413, "LIMIT_EXCEEDED", `The request is larger than ${maxBody} bytes.`);

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new RefusedRequest(400, "BAD_REQUEST", "The request is not valid JSON.");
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
      else if (wasWithin) reject(tooLarge(maxBody));
    });
    request.on("end", () => resolve(Buffer.concat(chunks))).on("error", reject);
  });
}

/** Stops at the limit, so that a small body cannot unpack into a huge one. */
function inflated(bytes: Buffer, encoding: string, maxBody: number): Promise<Buffer> {
  const decode = DECODERS.get(encoding);
  if (!decode) throw new RefusedRequest(415, "BAD_REQUEST", "The content-encoding must be gzip, deflate or br.");
  return decode(bytes, { maxOutputLength: maxBody }).catch(({ code }: NodeJS.ErrnoException) => {
    if (code === "ERR_BUFFER_TOO_LARGE") throw tooLarge(maxBody);
    throw new RefusedRequest(400, "BAD_REQUEST", `The request is not valid ${encoding}.`);
  });
}

async function readPost(request: IncomingMessage, maxBody: number): Promise<unknown> {
  const { "content-type": type = "", "content-encoding": given } = request.headers;
  if (!/^application\/json\b/i.test(type))
    throw new RefusedRequest(415, "BAD_REQUEST", "Send the request with the header content-type: application/json.");
  const encoding = given?.toLowerCase() || "identity";
  const bytes = await readBytes(request, maxBody);
  return parseJson(
    new TextDecoder().decode(encoding === "identity" ? bytes : await inflated(bytes, encoding, maxBody)),
  );
}

const JSON_PARAMETERS = new Set(["variables", "extensions"]);

function fromSearch(search: string): unknown {
  const entries = [...new URLSearchParams(search)].filter(([, text]) => text !== "");
  return Object.fromEntries(entries.map(([name, text]) => [name, JSON_PARAMETERS.has(name) ? parseJson(text) : text]));
}

export function toSearch(params: GraphQLParams): string {
  const search = new URLSearchParams();
  for (const [name, value] of Object.entries(params))
    if (value !== null) search.set(name, JSON_PARAMETERS.has(name) ? JSON.stringify(value) : String(value));
  return `?${search.toString()}`;
}

/** The JSON of a POST, or the same from the `search` of a GET. */
export async function readBody(request: IncomingMessage, search: string, limits: BodyLimits): Promise<unknown> {
  const body = request.method === "POST" ? await readPost(request, limits.maxBody) : fromSearch(search);
  checkNesting(body, limits.maxNesting);
  return body;
}
