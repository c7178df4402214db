import { fromGlobalId } from "graphql-relay";
import type { Caller } from "../../context/statement.js";
import { badInput } from "../../errors.js";
import type { GlobalIdField } from "../../model/model.js";
import { globalIdOf } from "../../model/navigate.js";
import { parseLeaf } from "./leaves.js";

export function globalIdPrefix({ owner, of }: GlobalIdField): string {
  return `${owner.name}:${of.name}:`;
}

/** The field that a global id names, and the value that it gives. */
export function parseGlobalId(caller: Caller, given: unknown, place: string): { field: GlobalIdField; value: unknown } {
  const { type: typeName, id } = fromGlobalId(String(given));
  const type = caller.model.entities.get(typeName);
  const field = type?.kind === "node" ? globalIdOf(type) : undefined;
  if (!field || !id.startsWith(`${field.of.name}:`)) throw badInput(place, "it is no global id of this API.");
  const text = id.slice(field.of.name.length + 1);
  const numeric = field.of.builtIn === "Int" || field.of.builtIn === "Float";
  return { field, value: parseLeaf(caller, field.of, numeric && text !== "" ? Number(text) : text, place) };
}
