import { isDeepStrictEqual } from "node:util";
import type { EdgeType, Field, NodeType } from "../../model/model.js";
import type { FieldUse } from "../access/field-gate.js";
import type { Value } from "../data/read.js";
import type { Invocation } from "./field-value.js";

export interface Position {
  readonly type?: NodeType;
  readonly edge?: EdgeType;
  /** How many relationships lie between the root and here. */
  readonly depth: number;
  /** The to-one fields that lead here from a representation, where only such fields do. */
  readonly path?: readonly string[];
  readonly mayBeMap?: boolean;
}

/** The columns that one bound node must yield, gathered from the client's selection and from requirements alike. */
export class Row {
  /** The fields that are read or sorted by, whose rules the binding must carry. */
  readonly fields = new Set<Field>();
  /** The relationships that are aggregated, which their rules may treat otherwise than a read. */
  readonly otherUses: FieldUse[] = [];
  /** How the client calls each `@cypher` field, which a sort by that field follows. */
  readonly invocations = new Map<Field, Invocation>();
  readonly #columns: (() => Value)[] = [];
  readonly #shared = new Map<object | string, { details: unknown; item: unknown }[]>();

  constructor(readonly position: Position) {}

  /** Adds a column and returns its slot. `value` is called last, when every selection has had its say. */
  add(value: () => Value): number {
    return this.#columns.push(value) - 1;
  }

  /** Makes something once for all who ask with the same subject and equal details. */
  share<T>(subject: object | string, details: unknown, make: () => T): T {
    const known = this.#shared.get(subject) ?? [];
    // Comparing with only the last few keeps a selection of many aliases linear.
    const found = known.slice(-8).find((entry) => isDeepStrictEqual(entry.details, details));
    if (found) return found.item as T;
    const item = make();
    known.push({ details, item });
    this.#shared.set(subject, known);
    return item;
  }

  column(subject: object | string, value: Value): number {
    return this.share(subject, undefined, () => this.add(() => value));
  }

  finish(): Value[] {
    return this.#columns.map((value) => value());
  }
}
