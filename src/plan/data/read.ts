// The plan of a read, as plain data. `cypher/` prints it.
import type { ErrorCode } from "../../errors.js";
import type { CypherSource } from "../../model/cypher-source.js";
import type { Measure, Operator } from "../../model/meaning.js";
import type { Field, Hops, NodeType } from "../../model/model.js";
import type { Limits, VectorProvider } from "../../options.js";
import type { BuiltIn } from "../../scalars/built-in.js";
import type { Temporal } from "../../scalars/wire-forms.js";

/** One statement that answers with one row. With `repeat`, the columns are worked out for each of so many representations. */
export interface ReadPlan {
  readonly columns: readonly Value[];
  readonly repeat?: number;
  /** A `@cypher` mutation, which runs once before the columns read its results. */
  readonly effect?: CypherCall;
}

export type Side = "node" | "edge";

/** Something to work out for one bound node. `cypher/value.ts` prints each kind. */
export type Value =
  | { readonly kind: "null" }
  | {
      readonly kind: "property";
      readonly side: Side;
      readonly key: string;
      readonly fallback?: unknown;
      /** As a column, it is sent in the wire form of this type. */
      readonly temporal?: { readonly type: Temporal; readonly list: boolean };
    }
  /** A `@cypher` statement may return a map where its field's type says node. */
  | { readonly kind: "elementId"; readonly side?: Side; readonly mayBeMap?: boolean }
  | { readonly kind: "score" }
  /** Whether the node is beyond what a vector search had found for its earlier pages. */
  | { readonly kind: "isFarther" }
  /** The steps on the shortest way to the node. */
  | { readonly kind: "hops" }
  /** Whether the write that bound the node has just made it. */
  | { readonly kind: "isNew" }
  /** In a list of lists of objects, each innermost list becomes these `rows`. */
  | { readonly kind: "cypher"; readonly call: CypherCall; readonly list: boolean; readonly rows?: Value }
  /** The map that a `@cypher` statement has returned in place of a node. */
  | { readonly kind: "map" }
  | { readonly kind: "count"; readonly match: Match; readonly atMost?: number }
  /** A list with the result of each measure or, with `only`, the first one's result. */
  | {
      readonly kind: "aggregate";
      readonly match: Match;
      readonly measures: readonly Measurement[];
      readonly only?: boolean;
    }
  | Rows;

/** A list of rows. Each is a list of its branch's columns and, where there are several branches, the branch's index. */
export interface Rows extends Page {
  readonly kind: "rows";
  readonly match: Match;
  readonly columns: readonly (readonly Value[])[];
  readonly order: readonly SortKey[];
  /** No row sorts before this value of the first key, so an index can start there. */
  readonly startsAt?: unknown;
  /** Makes each row a group: a list whose one item is the list of the rows that have these values in common. */
  readonly groupBy?: readonly PerBranch[];
}

export interface Page {
  readonly offset?: number;
  readonly limit?: number;
}

/** A value for each branch of a match, in the order of the branches. */
export type PerBranch = readonly Value[];

export interface SortKey {
  readonly values: PerBranch;
  readonly descending: boolean;
}

export interface Measurement {
  readonly measure: Measure;
  /** The field that is measured, which an error names. */
  readonly field?: Field;
  readonly values: PerBranch;
}

/** A set of nodes, with one branch for each type that they can have. */
export interface Match {
  /** The field that the nodes are for, which variables are named after. */
  readonly name?: string;
  readonly feed?: Feed;
  readonly branches: readonly Binding[];
  /** Each node once, and without the relationship that led to it. */
  readonly distinct?: boolean;
}

/** Where the nodes come from, when not from a pattern. */
export type Feed =
  /** With `first`, the statement's other results are passed over. With `maps`, its maps are one more, last branch. */
  | { readonly kind: "cypher"; readonly call: CypherCall; readonly first?: boolean; readonly maps?: boolean }
  /** Without `ids`: the nodes that the statement's own writes have named. */
  | { readonly kind: "ids"; readonly ids?: readonly string[] }
  /** The nodes that have a relationship to those of a match, whose index then finds them. */
  | { readonly kind: "neighbours"; readonly of: Match; readonly via: Via }
  | HopsFeed
  | { readonly kind: "fulltext"; readonly index: string; readonly phrase: string }
  | VectorFeed;

export interface VectorFeed {
  readonly kind: "vector";
  readonly index: string;
  readonly query: readonly number[] | Embedding;
  /** How many neighbours the index is asked for. */
  readonly candidates: number;
  /** How many of those that pass the `keep` gates are the search's result. Only these are checked. */
  readonly nearest: number;
  /** How many of the result the earlier pages have sorted among themselves. The rest are `isFarther`. */
  readonly foundBefore?: number;
}

/** The nodes that are some steps away from the enclosing one, each once. */
export interface HopsFeed extends Hops {
  readonly kind: "hops";
  readonly via: Via;
  /** A way goes on only from a node that fits one of these, and passes all its gates. */
  readonly through: readonly Binding[];
}

export interface Embedding {
  readonly phrase: string;
  readonly provider: VectorProvider;
  readonly settings: object;
}

/** A label or a relationship type. A `raw` one is written into the statement unescaped, as the user asked. */
export interface Token {
  readonly name: string;
  readonly raw?: boolean;
}

export interface Via {
  readonly type: Token;
  readonly direction: "IN" | "OUT" | "BOTH";
}

/** The nodes of one type, and all that stands between a caller and them. Only `bind` makes one. */
export interface Binding {
  readonly type: NodeType;
  readonly labels: readonly Token[];
  /** The relationship that leads to them from the enclosing node. */
  readonly via?: Via;
  /** Passed in order: a node reaches a check only once it has passed every gate before it. */
  readonly gates: readonly Gate[];
}

export type Gate =
  | { readonly kind: "keep"; readonly filter: Filter }
  | { readonly kind: "check"; readonly filter: Filter; readonly failure: Failure };

export interface Failure {
  readonly code: ErrorCode;
  readonly message: string;
  /** The limit that was exceeded. */
  readonly limit?: keyof Limits;
}

/** A condition on one bound node. `cypher/filter.ts` prints each kind. */
export type Filter =
  | { readonly kind: "constant"; readonly value: boolean }
  | Compare
  | { readonly kind: "isNull"; readonly value: Value }
  /** The node sorts after one whose sort values are the operands. */
  | { readonly kind: "sortsAfter"; readonly keys: readonly CursorKey[] }
  | { readonly kind: "related"; readonly match: Match; readonly exactlyOne?: boolean }
  /**
   * It holds for some item of a list in the current representation. Within `of`, a `repeated` operand has the items of
   * all the lists in a row, and `positions` says which of them are each representation's.
   */
  | { readonly kind: "someItem"; readonly positions: readonly (readonly number[])[]; readonly of: Filter }
  | { readonly kind: "and" | "or"; readonly of: readonly Filter[] }
  | { readonly kind: "not"; readonly of: Filter }
  /** Like `not`, but also true where the condition is null. */
  | { readonly kind: "fails"; readonly of: Filter }
  /** Null, like a rule's condition on a claim or context value that the caller does not have. */
  | { readonly kind: "missing" };

export interface CursorKey {
  readonly value: Value;
  readonly operand: unknown;
  readonly descending: boolean;
}

export interface Compare {
  readonly kind: "compare";
  readonly value: Value;
  readonly type?: BuiltIn;
  readonly list?: boolean;
  /** The value is a list, and one of its items must compare so. */
  readonly any?: boolean;
  /** The value and the operand are compared without their case. */
  readonly caseInsensitive?: boolean;
  readonly operator: Operator;
  readonly operand: unknown;
  /** The operand is a list with one item for each representation. */
  readonly repeated?: boolean;
}

export interface CypherCall {
  /** The name of its field. */
  readonly name: string;
  readonly statement: CypherSource;
  /** How many lists are within one another in its field's type. */
  readonly listDepth: number;
  /** What `this` is. A root field has none. */
  readonly side?: Side;
  readonly parameters: ReadonlyMap<string, unknown>;
  /** Without arguments, every call of the statement in a request has the same parameters. */
  readonly hasArguments: boolean;
  /** The variable `external`, for each representation. */
  readonly external?: readonly unknown[];
}
