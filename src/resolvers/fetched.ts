// The objects that decoding gives to graphql-js, which hold what was fetched for their fields.
import type { Computation, Entry, ObjectShape, Selection } from "../plan/data/shape.js";

export type Data = Record<string, unknown>;

/** What an object that we made holds for our own resolvers: its values, in the order of its shape's entries. */
export const FETCHED = Symbol("neo4j-subgraph-kit");

export interface Fetched {
  readonly shape: ObjectShape;
  /** Unset where the object itself has each value, under its response key. */
  readonly values?: readonly unknown[];
  readonly given?: Readonly<Data>;
}

export function fetchedOf(source: unknown): Fetched | undefined {
  return (source as { [FETCHED]?: Fetched } | null | undefined)?.[FETCHED];
}

export function fetchedAt(source: unknown, { shape, values }: Fetched, index: number): unknown {
  return values ? values[index] : (source as Data)[(shape.entries[index] as Entry).key];
}

/** The element id of each object that stands for a node. A copy of such an object does not. */
export const identities = new WeakMap<object, string>();

/** The type of each object that we know without holding it, for when it is returned for an interface or union. */
export const typeNames = new WeakMap<object, string>();

/** The maps that a `@cypher` statement has returned for an interface or union. No access rule has been asked of them. */
export const returnedMaps = new WeakSet<object>();

/** A value in required data that is not ready yet. */
export interface IncompleteValue {
  readonly object: Data;
  readonly key: string;
  readonly value: unknown;
  readonly selection: Selection;
  /** It came in a representation, though its field is not `@external`. */
  readonly isSent?: boolean;
}

/** A computed field of one row, with its required data, before its resolver has run. */
export class PendingComputation {
  constructor(
    readonly computation: Computation,
    /** The same for every reading of one object. */
    readonly subject: object,
    readonly data: Data,
    readonly incomplete: readonly IncompleteValue[],
  ) {}
}
