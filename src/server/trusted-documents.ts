import { resolve } from "node:path";
import { Source, parse, stripIgnoredCharacters } from "graphql";
import { messageOf } from "../project/error-message.js";
import { readText, shown } from "../project/text.js";
import type { GraphQLParams } from "./body.js";
import { RefusedRequest } from "./errors.js";

const withoutPrefix = (id: string): string => id.replace(/^sha256:/, "");

/** The documents that a server will run. It runs no other. */
export class TrustedDocuments {
  readonly #byId = new Map<string, string>();
  /** By their text, both as it stands and without white space and comments. */
  readonly #byText = new Map<string, string>();

  add(id: string, document: string): void {
    this.#byId.set(withoutPrefix(id), document);
    this.#byText.set(stripIgnoredCharacters(document), document).set(document, document);
  }

  #withText(query: unknown): string | undefined {
    if (typeof query !== "string") return undefined;
    try {
      return this.#byText.get(query) ?? this.#byText.get(stripIgnoredCharacters(query));
    } catch {
      return undefined;
    }
  }

  /** The request with the manifest's document as its `query`, whether it gave an id or the text. */
  resolve({ documentId, doc_id, ...params }: GraphQLParams): GraphQLParams {
    const { persistedQuery, ...extensions } = params.extensions ?? {};
    const id = documentId ?? doc_id ?? (persistedQuery as { sha256Hash?: unknown } | undefined)?.sha256Hash;
    const query = (typeof id === "string" && this.#byId.get(withoutPrefix(id))) || this.#withText(params.query);
    if (query) return { ...params, query, extensions };
    throw id && !params.query
      ? new RefusedRequest(400, "PERSISTED_QUERY_NOT_IN_LIST", "No trusted document has this id.")
      : new RefusedRequest(403, "QUERY_NOT_IN_SAFELIST", "This server runs only its trusted documents.");
  }
}

function entriesOf(text: string): unknown[][] {
  if (text.trim() === "") throw new Error("It is empty.");
  const manifest: unknown = JSON.parse(text);
  if (typeof manifest !== "object" || !manifest || Array.isArray(manifest)) throw new Error("It is no JSON object.");
  const { operations } = manifest as { operations?: ({ id?: unknown; body?: unknown } | null)[] };
  const entries = Array.isArray(operations)
    ? operations.map((each) => [each?.id, each?.body])
    : Object.entries(manifest);
  if (entries.length === 0) throw new Error("It has no document, so every request would be refused.");
  return entries;
}

/** Reads Apollo's persisted query manifest, or the object of documents by id that Relay and GraphQL Codegen write. */
export function readTrustedDocuments(path: string): TrustedDocuments {
  const text = readText(resolve(path));
  const documents = new TrustedDocuments();
  try {
    for (const [id, document] of entriesOf(text)) {
      if (typeof id !== "string") throw new Error("One of its operations has no id.");
      if (typeof document !== "string") throw new Error(`The document "${id}" is not text.`);
      parse(new Source(document, `The document "${id}"`), { noLocation: true });
      documents.add(id, document);
    }
    return documents;
  } catch (cause) {
    throw new Error(`${shown(resolve(path))} is no manifest of trusted documents. ${messageOf(cause)}`, { cause });
  }
}
