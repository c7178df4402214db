import type { Property } from "../model/model.js";
import { codecOf } from "./fields.js";
import type { Request } from "./request.js";
import { planObject, returnedType } from "./selection.js";
import type { Selection, Shape } from "./shape.js";
import type { Traversal } from "./traversal.js";

export function planAggregate(request: Request, traversal: Traversal, within: Selection, field?: Property): Shape {
  return planObject(request, within, returnedType(within), (selection, meaning): Shape => {
    if (meaning.kind !== "measure")
      return planAggregate(request, traversal, selection, meaning.kind === "measures" ? meaning.field : undefined);
    const { measure } = meaning;
    const otherwise = measure.fn === "count" || measure.fn === "sum" ? 0 : undefined;
    return traversal.measure(measure, field, (slot) => ({
      kind: "column",
      slot,
      codec: field ? codecOf(field) : "json",
      otherwise,
    }));
  });
}
