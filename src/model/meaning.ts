// What each generated field stands for. It is attached to the field, so that nothing parses a name.
import type { TypeDefinitionNode } from "graphql";
import type {
  CypherField,
  EdgeType,
  Entity,
  Field,
  FulltextIndex,
  NodeType,
  Property,
  Relationship,
  VectorIndex,
} from "./model.js";

export type Comparison = "eq" | "lt" | "lte" | "gt" | "gte";
export type Operator = Comparison | "in" | "includes" | "contains" | "startsWith" | "endsWith" | "matches" | "distance";
export type Quantifier = "some" | "all" | "none" | "single";
export type Change = "set" | "add" | "subtract" | "multiply" | "divide" | "push" | "pop";
export type NestedWrite = "create" | "connect" | "connectOrCreate" | "disconnect" | "delete";

/** What an aggregate works out. `any` stands for each value in turn, and `length` measures strings by their length. */
export interface Measure {
  readonly fn: "count" | "min" | "max" | "sum" | "avg" | "shortest" | "longest" | "any";
  readonly length?: boolean;
  /** What a count is of, where it matters that one node can be at the end of several relationships. */
  readonly of?: "node" | "edge";
}

/** Over no nodes these give zero, and the others null. */
export function startsAtZero({ fn }: Measure): boolean {
  return fn === "count" || fn === "sum";
}

/** What an input field asks for. `augment` attaches it, and `plan` reads it, so nothing parses a name. */
export type InputMeaning =
  | { readonly kind: "and" | "or" | "not" }
  | {
      readonly kind: "compare";
      readonly field: Field;
      readonly operator: Operator;
      readonly negated?: boolean;
      readonly caseInsensitive?: boolean;
      /** The value is a distance, from the point in the field `from` beside it. */
      readonly from?: boolean;
      /** The value finds a node, or is stored in a new one: the `where` of an upsert or `connectOrCreate`. */
      readonly identifying?: boolean;
    }
  | {
      readonly kind: "related";
      readonly field: Relationship | CypherField;
      readonly quantifier: Quantifier;
      readonly connection?: boolean;
    }
  | { readonly kind: "aggregateFilter"; readonly field: Relationship; readonly distinct?: boolean }
  | { readonly kind: "measure"; readonly field?: Property; readonly measure: Measure; readonly operator: Operator }
  | { readonly kind: "typename" }
  /** Its fields are about the node or the relationship of a connection's edge. */
  | { readonly kind: "side"; readonly side: "node" | "edge"; readonly negated?: boolean }
  /** Its fields apply to one member of a union or interface, or to one type of relationship properties. */
  | { readonly kind: "only"; readonly type: NodeType | EdgeType }
  | { readonly kind: "score"; readonly operator?: Operator }
  /** Sorts by the number of steps to a node. */
  | { readonly kind: "hops" }
  /** On a relationship it stands for the count. */
  | { readonly kind: "sort"; readonly field: Field }
  | { readonly kind: "sortThrough"; readonly field: Relationship }
  | { readonly kind: "change"; readonly field: Property; readonly change: Change }
  /** Writes along a relationship: a list of one kind of write, or without `write`, objects that name theirs. */
  | { readonly kind: "nested"; readonly field: Relationship; readonly write?: NestedWrite };

type Parts<T> = T extends unknown ? Partial<T> : never;

/** Some of a meaning. A `group` hands its part on to its fields, which add theirs. */
export type MeaningPart = Parts<InputMeaning> & { readonly group?: true };

/** What an output field stands for. */
export type OutputMeaning =
  | { readonly kind: "field"; readonly field: Field }
  | { readonly kind: "connection" | "aggregate"; readonly field: Relationship }
  | { readonly kind: "root"; readonly root: "list" | "connection" | "aggregate"; readonly entity: Entity }
  | { readonly kind: "fulltext"; readonly entity: NodeType; readonly index: FulltextIndex }
  | { readonly kind: "vector"; readonly entity: NodeType; readonly index: VectorIndex }
  | { readonly kind: "globalNode" }
  | {
      readonly kind: "mutation";
      readonly mutation: "create" | "update" | "delete" | "upsert";
      readonly entity: NodeType;
    }
  /** A part of a connection, search result, aggregate or mutation response. */
  | {
      readonly kind: "part";
      readonly part:
        | "edges"
        | "totalCount"
        | "pageInfo"
        | "cursor"
        | "node"
        | "edge"
        | "score"
        | "hops"
        | "nodes"
        | "info"
        | "aggregate"
        | "groups";
    }
  | { readonly kind: "measures"; readonly field: Property }
  | { readonly kind: "measure"; readonly measure: Measure };

/** What a generated type was made from. `shared` marks the kit's own value types, which every subgraph has. */
export type Origin =
  Entity | EdgeType | Relationship | { readonly kind: "leaf"; readonly definition: TypeDefinitionNode } | "shared";

interface Extended {
  readonly extensions?: Readonly<Record<string, unknown>> | null;
}

/** graphql-js copies extensions that have a prototype into a hash table, several times their size, for each field. */
export function extensionsWith<T>(neo4j: T): { neo4j: T } {
  return Object.setPrototypeOf({ neo4j }, null) as { neo4j: T };
}

/** `within` is the meaning of the group that the field stands in. The result is partial where it is a group too. */
export function inputMeaning(
  field: Extended,
  within?: MeaningPart,
): (InputMeaning & { readonly group?: true }) | undefined {
  const own = field.extensions?.neo4j as InputMeaning | undefined;
  return own && within?.group ? Object.assign({}, within as object, { group: undefined }, own) : own;
}

export function outputMeaning(field: Extended): OutputMeaning | undefined {
  return field.extensions?.neo4j as OutputMeaning | undefined;
}

export function originOf(type: Extended): Origin | undefined {
  return type.extensions?.neo4j as Origin | undefined;
}
