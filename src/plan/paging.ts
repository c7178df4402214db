import { cursorToOffset, offsetToCursor } from "graphql-relay";
import { badInput } from "../errors.js";
import type { Entity } from "../model/model.js";
import { wholeNumber, type Arguments, type Input } from "./input.js";
import type { Page } from "./plan.js";
import type { Document } from "./shape.js";

/** The page that is asked for, within the type's `@limit`. That never cuts required data. */
export function limited(entity: Entity, document: Document, { offset, limit }: Page): Page {
  const bounds = document.requiredBy ? undefined : entity.limit;
  const most = Math.min(limit ?? bounds?.default ?? Infinity, bounds?.max ?? Infinity);
  return { offset, limit: most === Infinity ? undefined : most };
}

export function listPage(options: Input | Arguments | undefined): Page {
  return { offset: wholeNumber(options?.get("offset")), limit: wholeNumber(options?.get("limit")) };
}

export function connectionPage(args: Arguments): Page {
  const after = args.get("after");
  const limit = wholeNumber(args.get("first"));
  if (!after || after.value === "") return { limit };
  const last = cursorToOffset(after.value as string);
  if (!(last >= 0 && last < 2 ** 31) || offsetToCursor(last) !== after.value)
    throw badInput(after.place, "it is no cursor of this API.");
  return { offset: last + 1, limit };
}
