import type { Property } from "../model/model.js";
import { codecOf } from "./fields.js";
import type { Request } from "./request.js";
import { planObject, returnedType } from "./selection.js";
import type { Selection, Shape } from "./shape.js";
import type { Traversal } from "./traversal.js";

export function planAggregate(request: Request, traversal: Traversal, aggregate: Selection): Shape {
  const object = (within: Selection, field?: Property): Shape =>
    planObject(request, within, returnedType(within), (selection, meaning): Shape => {
      if (meaning.kind !== "measure") return object(selection, meaning.kind === "measures" ? meaning.field : undefined);
      const { measure } = meaning;
      const otherwise = measure.fn === "count" || measure.fn === "sum" ? 0 : undefined;
      return {
        kind: "column",
        slot: traversal.measure(measure, field),
        codec: field ? codecOf(field) : "json",
        otherwise,
      };
    });
  return { kind: "within", slot: traversal.aggregate(), shape: object(aggregate) };
}
