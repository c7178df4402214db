// Reads the arguments that sort and page a list or a connection.
import { cursorToOffset, offsetToCursor } from "graphql-relay";
import { badInput, refusal } from "../../errors.js";
import type { Document } from "../../model/document.js";
import type { Entity } from "../../model/model.js";
import type { Page } from "../data/read.js";
import { wholeNumber, type Arguments, type Input } from "../inputs/input.js";
import type { TraversalOptions } from "../read/traversal.js";

type Paging = Required<Pick<TraversalOptions, "page">> & Pick<TraversalOptions, "sort">;

/** The page that is asked for, within the type's `@limit`. That never cuts required data. */
export function limited(entity: Entity, document: Document, { offset, limit }: Page): Page {
  const bounds = document.requiredBy ? undefined : entity.limit;
  const most = Math.min(limit ?? bounds?.default ?? Infinity, bounds?.max ?? Infinity);
  return { offset, limit: most === Infinity ? undefined : most };
}

/** The `options` argument, if it says anything. A version that also has its parts as arguments takes only one of the two. */
function optionsOf(args: Arguments): Input | undefined {
  const options = args.get("options");
  if (!options) return undefined;
  const isGenerated = (name: string): boolean => args.get(name) !== undefined && !args.get(name)?.definition.astNode;
  if (!["limit", "offset", "sort"].some(isGenerated)) return options;
  if (options.entries().length === 0) return undefined;
  throw refusal(
    "BAD_USER_INPUT",
    "Ambiguous pagination found. The options argument is deprecated. Please use the sort, limit, and offset arguments directly on the field.",
  );
}

/** Reads `limit`, `offset` and `sort`, in `options` or as arguments of their own. `@limit` is the entity's, if one is given. */
export function listPaging(args: Arguments, document: Document, entity?: Entity): Paging {
  const options = optionsOf(args) ?? args;
  const page = { offset: wholeNumber(options.get("offset")), limit: wholeNumber(options.get("limit")) };
  return { sort: options.get("sort"), page: entity ? limited(entity, document, page) : page };
}

export function connectionPaging(args: Arguments, document: Document, entity: Entity, keysetCursors = false): Paging {
  const sort = args.get("sort");
  const after = args.get("after");
  const page = limited(entity, document, { limit: wholeNumber(args.get("first")) });
  if (keysetCursors) return { sort, page: { ...page, keyset: { after } } };
  if (!after || after.value === "") return { sort, page };
  const last = cursorToOffset(after.value as string);
  if (!(last >= 0 && last < 2 ** 31) || offsetToCursor(last) !== after.value)
    throw badInput(after.place, "it is no cursor of this API.");
  return { sort, page: { ...page, offset: last + 1 } };
}
