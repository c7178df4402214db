// Counts an answer before it is decoded. Aliases share what was fetched, so it can be far larger than its records.
import type { Budget } from "../../limits/budget.js";
import { OBJECT_VALUES, valuesIn } from "../../limits/values.js";
import type { Shape } from "../data/shape.js";

type Row = readonly unknown[];

const CURSOR_VALUES = 2;

/** Rows are charged one by one, so that the walk stops at the limit. The rest is returned. */
function count(shape: Shape, row: Row, budget: Budget): number {
  switch (shape.kind) {
    case "column":
    case "map":
    case "temporal":
    case "globalId":
      return valuesIn(row[shape.slot]);
    case "object": {
      let total = OBJECT_VALUES;
      // The response repeats an alias for each row.
      for (const entry of shape.entries) total += valuesIn(entry.key) - 1 + count(entry.shape, row, budget);
      return total;
    }
    case "rows": {
      const { branches, list } = shape;
      for (const each of (row[shape.slot] ?? []) as Row[]) {
        const branch = branches[branches.length > 1 ? Number(each.at(-1)) : 0];
        if (branch) countAnswer(branch, each, budget);
        if (!list) return 0;
      }
      return list ? OBJECT_VALUES : 1;
    }
    case "each":
      for (const item of (row[shape.slot] ?? []) as Row) countAnswer(shape.shape, [item], budget);
      return OBJECT_VALUES;
    case "within":
      return count(shape.shape, (row[shape.slot] ?? []) as Row, budget);
    case "computed":
      return 1 + count(shape.computation.required, row, budget);
    case "keyset":
      return shape.part === "cursor"
        ? shape.slots.reduce((total, slot) => total + valuesIn(row[slot]), 0)
        : OBJECT_VALUES + 2 * CURSOR_VALUES;
    case "pageInfo":
      return OBJECT_VALUES + 2 * CURSOR_VALUES;
    default:
      return 1;
  }
}

/** Throws if what `shape` makes of `row` takes the operation past its budget. */
export function countAnswer(shape: Shape, row: Row, budget: Budget): void {
  budget.spend(count(shape, row, budget));
}
