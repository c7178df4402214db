import type { StatementContext } from "../../context/statement.js";
import { startsAtZero } from "../../model/meaning.js";
import type { Property } from "../../model/model.js";
import { codecOf } from "../../scalars/json.js";
import type { Selection, Shape } from "../data/shape.js";
import { planObject, returnedType } from "./selection.js";
import type { Traversal } from "./traversal.js";

export function planAggregate(
  statement: StatementContext,
  traversal: Traversal,
  within: Selection,
  field?: Property,
): Shape {
  return planObject(statement, within, returnedType(within), (selection, meaning): Shape => {
    if (meaning.kind !== "measure")
      return planAggregate(statement, traversal, selection, meaning.kind === "measures" ? meaning.field : undefined);
    const { measure } = meaning;
    return traversal.measure(measure, field, (slot) => ({
      kind: "column",
      slot,
      codec: field ? codecOf(field) : "json",
      otherwise: startsAtZero(measure) ? 0 : undefined,
    }));
  });
}
