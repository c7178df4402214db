// How to read a statement's answer back. `resolvers/decode.ts` follows it.
import type { FieldNode, GraphQLField, GraphQLObjectType } from "graphql";
import type { Document } from "../../model/document.js";
import type { ComputedField, Field } from "../../model/model.js";
import type { CODECS } from "../../scalars/json.js";
import type { Page } from "./read.js";

/** How to make a value for GraphQL out of a row. A `slot` is an index into the row. */
export type Shape =
  | { readonly kind: "constant"; readonly value: unknown }
  | {
      readonly kind: "column";
      readonly slot: number;
      readonly codec: keyof typeof CODECS;
      /** What a count or a sum is when a representation has no node. */
      readonly otherwise?: number;
    }
  /** A column in the wire form of a date or time. */
  | { readonly kind: "temporal"; readonly slot: number }
  | { readonly kind: "globalId"; readonly slot: number; readonly prefix: string }
  | {
      readonly kind: "rows";
      readonly slot: number;
      readonly list: boolean;
      readonly offset?: number;
      readonly branches: readonly Shape[];
    }
  /** A list whose items are each read as a row with that one column. */
  | { readonly kind: "each"; readonly slot: number; readonly shape: Shape }
  /** A map that stands for a member of a union or interface, and is still to be told which. */
  | { readonly kind: "map"; readonly slot: number }
  | { readonly kind: "length"; readonly slot: number }
  | { readonly kind: "within"; readonly slot: number; readonly shape: Shape }
  | { readonly kind: "cursor" }
  /** `count` is how many rows there are, counted at least to one past the page. */
  | { readonly kind: "pageInfo"; readonly count: Shape; readonly page: Page }
  /** The counters of a write. */
  | { readonly kind: "info" }
  | { readonly kind: "computed"; readonly computation: Computation }
  | KeysetShape
  | ObjectShape;

export type KeysetShape = { readonly kind: "keyset"; readonly signature: string } & (
  | { readonly part: "cursor"; readonly slots: readonly number[] }
  /** The slot holds the sort values, `width` of them, of the page's rows and of one more. */
  | {
      readonly part: "pageInfo";
      readonly slot: number;
      readonly width: number;
      readonly limit?: number;
      readonly isResumed: boolean;
    }
);

export interface ObjectShape {
  readonly kind: "object";
  readonly type: GraphQLObjectType;
  readonly entries: readonly Entry[];
  /** Each entry's index, by its response key. */
  readonly keys: ReadonlyMap<string, number>;
  /** No field has an alias or is computed. */
  readonly isPlain: boolean;
  /** The slot of the node's element id, where a resolver may hand the object back as that node. */
  readonly identity?: number;
  /** A `terminating` resolver may hand the object back as it is, for a field whose type is abstract. */
  readonly named?: boolean;
}

export interface Entry {
  /** The response key. */
  readonly key: string;
  readonly name: string;
  readonly shape: Shape;
  readonly field?: Field;
  /** In required data, what is left to do to make the value look as a client would get it. */
  readonly finish?: Selection;
}

/** One call of a computed field's resolver for each row, with the data that it requires. */
export interface Computation {
  readonly field: ComputedField;
  readonly args: Readonly<Record<string, unknown>>;
  readonly required: ObjectShape;
  /** Another field requires it, so its result is kept. */
  shared: boolean;
}

/** One response key of a document. */
export interface Selection {
  readonly document: Document;
  readonly parent: GraphQLObjectType;
  readonly definition: GraphQLField<unknown, unknown>;
  readonly nodes: readonly FieldNode[];
}
