// The plan of a write, as plain data. `cypher/` prints it.
import type { Change } from "../../model/meaning.js";
import type { NodeType, Property } from "../../model/model.js";
import type { Binding, Compare, Failure, Gate, Side, Token, Value, Via } from "./read.js";

/** One statement: the steps in order, then the checks that they have asked for, then the response's columns. */
export interface WritePlan {
  readonly steps: readonly Step[];
  readonly checks: readonly Check[];
  readonly columns: readonly Value[];
}

/** Binds some nodes, acts on each, runs further steps from each, and acts on each once more. */
export interface Step {
  readonly nodes: Nodes;
  readonly actions: readonly Action[];
  readonly steps?: readonly Step[];
  readonly finalActions?: readonly Action[];
}

export type Nodes =
  | { readonly kind: "create"; readonly labels: readonly Token[] }
  | MatchedNodes
  | {
      readonly kind: "merge";
      readonly labels: readonly Token[];
      readonly key: readonly Compare[];
      readonly onCreate: Assignment;
    }
  /** The parent itself. */
  | { readonly kind: "parent" };

/** Nodes that are stored already. */
export interface MatchedNodes {
  readonly kind: "match";
  readonly binding: Binding;
  /** Only the node with this element id. */
  readonly id?: string;
  /** Each node is locked, and must then pass its gates again: it may have changed while the step waited. */
  readonly locks: boolean;
  /** Each node once, however many relationships lead to it. */
  readonly distinct?: boolean;
}

export interface Assignment {
  readonly values: Readonly<Record<string, unknown>>;
  /** The database gives these their values, since one step may write many nodes. */
  readonly generated: readonly Property[];
}

export type ActionTarget = "node" | "parent";

export type Action =
  | { readonly kind: "gate"; readonly on: ActionTarget; readonly gate: Gate }
  | ({ readonly kind: "set"; readonly side: Side } & Assignment)
  | {
      readonly kind: "change";
      readonly side: Side;
      readonly key: string;
      readonly change: Exclude<Change, "set">;
      readonly operand: unknown;
    }
  /** Relates the parent to the node. With `reuse`, a relationship that is there already serves, and makes no event. */
  | { readonly kind: "link"; readonly via: Via; readonly reuse: boolean; readonly onCreate?: Assignment }
  | { readonly kind: "refuseIfLinked"; readonly via: Via; readonly failure: Failure }
  | { readonly kind: "delete"; readonly side: Side }
  /** Has the node checked once all the steps are done. */
  | { readonly kind: "recheck"; readonly on: ActionTarget; readonly check: Check; readonly when?: "new" }
  /** Names the node as a result of the field, for the input with this index. */
  | { readonly kind: "result"; readonly index?: number }
  /** Reports the value that operators have left in a property, for the validator with this index. */
  | { readonly kind: "report"; readonly value: Value; readonly index: number }
  /** Takes the actions, and reports it if they have changed the relationship's properties. That has no event. */
  | { readonly kind: "watchEdge"; readonly actions: readonly Action[] }
  /** Keeps the node's properties, as the old ones of the `update` event that follows. */
  | { readonly kind: "snapshot" }
  | {
      readonly kind: "event";
      readonly event: "create" | "update" | "delete";
      readonly type: NodeType;
      readonly when?: "new";
    }
  | {
      readonly kind: "event";
      readonly event: "create_relationship" | "delete_relationship";
      readonly ends: readonly [from: string, to: string];
    };

export interface Check {
  readonly gate: Gate;
  /** Locks the node first, so that two transactions cannot each pass by not seeing the other. */
  readonly lock?: boolean;
}
