import { positionOf, type Diagnostic } from "../model/diagnostic.js";
import type { Field } from "../model/model.js";

/** One way in which the stored graph disagrees with the type definitions. */
export interface DataFinding extends Diagnostic {
  readonly kind:
    | "missing-property"
    | "misnamed-property"
    | "wrong-type"
    | "outside-enum"
    | "missing-relationship"
    | "too-many-relationships"
    | "reversed-relationship"
    | "repeated-key"
    | "missing-index"
    | "not-checked";
  readonly type: string;
  readonly field?: string;
  /** How many nodes or relationships it is true of. A finding about an index or a whole type has none. */
  readonly count?: number;
  /** A few of them. */
  readonly elementIds: readonly string[];
  /** Cypher that mends it, as `fix` describes. It works in batches, so it needs an auto-commit transaction. */
  readonly statement?: string;
}

/** The part of a finding that says which field it is about. */
export function about(field: Field): Pick<DataFinding, "type" | "field" | "file" | "line" | "column"> {
  return { type: field.owner.name, field: field.name, ...positionOf(field.definition) };
}

/** Such as `1,200 nodes`. */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

/** How many element ids a finding shows. */
export const EXAMPLES = 5;
