// What `dev` and its page tell each other. Both compile against this file.
import type { Diagnostic } from "../model/diagnostic.js";

export const API_PATH = "/graphiql/api";
/** The page names each request with this header, and asks for its trace by that name. */
export const TRACE_HEADER = "x-dev-trace";

/** Written into the page's HTML. */
export interface PageSettings {
  /** Keeps apart what the browser stores for projects that take turns on one port. */
  readonly projectId: string;
  /** Unset on the gateway's page. */
  readonly subgraph?: string;
  readonly tour?: string;
  /** Whether the page was opened on loopback, and so may use the whole API. */
  readonly isLocal: boolean;
}

/** Each call is a POST of JSON to `API_PATH/name`. */
export interface Api {
  map: (input: object) => SchemaMap;
  /** The number of nodes, by type. */
  counts: (input: object) => Record<string, number>;
  trace: (input: { id: string }) => Trace;
  profile: (input: { id: string }) => Profile;
  sign: (input: { claims: unknown; expiresIn: string }) => { token: string };
  verify: (input: { token: string }) => TokenStatus;
}

/** Sent on the socket at `API_PATH/status` when it opens, and on each change. */
export interface Status {
  /** Changes whenever another schema is served. */
  readonly revision: string;
  readonly problems: readonly Problem[];
  /** The files have a mistake, so the last good schema is served. */
  readonly isStale: boolean;
}

/** A diagnostic, with what a finding about the stored graph adds to one. */
export interface Problem extends Diagnostic {
  readonly elementIds?: readonly string[];
  /** Cypher that mends it. */
  readonly statement?: string;
}

export interface SchemaMap {
  readonly subgraphs: readonly string[];
  readonly types: readonly MapType[];
  readonly edges: readonly MapEdge[];
}

export interface MapType {
  readonly name: string;
  readonly kind: "object" | "interface" | "union";
  /** The subgraph that owns it. */
  readonly subgraph: string;
  /** The name of the root field that lists it, if one is generated. */
  readonly plural?: string;
  /** Each is a set of fields whose values tell one node from all others. */
  readonly identities: readonly (readonly string[])[];
  /** A caller without a token may be refused, or shown nothing. */
  readonly hasAccessRules: boolean;
  readonly fields: readonly MapField[];
}

export interface MapField {
  readonly name: string;
  /** As in SDL: `[Tea!]!`. */
  readonly type: string;
  readonly kind: "value" | "relationship" | "computed" | "cypher";
  /** The subgraph that resolves it. */
  readonly subgraph: string;
  readonly relationship?: { readonly type: string; readonly direction: "IN" | "OUT" };
  readonly isKey: boolean;
  readonly hasAccessRules: boolean;
  /** The fields that it requires directly, as `Type.field`. */
  readonly requires: readonly string[];
}

export interface MapEdge {
  /** A stored relationship, any other field that leads to a type, or a member of an interface or union. */
  readonly kind: "relationship" | "reference" | "member";
  readonly from: string;
  readonly to: string;
  readonly label: string;
  /** The fields that follow it, from either end, as `Type.field`. */
  readonly fields: readonly string[];
  /** The relationship's properties, as `Type.field`. */
  readonly properties: readonly string[];
}

/** In milliseconds from the start of the request. */
export interface Span {
  readonly start: number;
  readonly duration: number;
}

export interface Trace {
  readonly duration: number;
  /** Unset where a subgraph was asked directly. */
  readonly plan?: Span & { readonly text: string };
  readonly calls: readonly TracedCall[];
}

export interface TracedCall extends Span {
  readonly subgraph: string;
  /** What the gateway sent. */
  readonly operation?: string;
  readonly variables?: unknown;
  readonly error?: string;
  readonly statements: readonly TracedStatement[];
}

export interface TracedStatement extends Span {
  readonly id: string;
  readonly text: string;
  readonly parameters: unknown;
  readonly rows?: number;
  readonly isRead: boolean;
  readonly error?: string;
}

export interface Profile {
  /** As Neo4j lists them: rows flow upwards, and an operator's second input is one level deeper. */
  readonly operators: readonly Operator[];
  readonly advice: readonly string[];
}

export interface Operator {
  readonly name: string;
  readonly details: string;
  readonly depth: number;
  readonly rows: number;
  readonly hits: number;
}

export type TokenStatus =
  | { readonly state: "valid"; readonly claims: Readonly<Record<string, unknown>> }
  | { readonly state: "expired" | "invalid"; readonly reason: string };
