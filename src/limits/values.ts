// How the limit `values` counts. The weights follow the heap that each kind of value takes on its way to the client.
import { isInt } from "neo4j-driver";
import { isBroken, isMap } from "../scalars/json.js";

/** What an object or a list counts, without its contents. */
export const OBJECT_VALUES = 3;
const CHARACTERS_IN_A_VALUE = 32;

/** Counts a scalar, or a list or map with all that it holds. */
export function valuesIn(value: unknown): number {
  if (typeof value === "string") return 1 + Math.floor(value.length / CHARACTERS_IN_A_VALUE);
  if (typeof value !== "object" || value === null || isBroken(value)) return 1;
  const items: unknown[] | false = Array.isArray(value) ? value : isMap(value) && Object.values(value);
  // The driver holds a date or a point as an object of several parts.
  if (!items) return isInt(value) ? 1 : OBJECT_VALUES;
  let count = OBJECT_VALUES;
  for (const item of items) count += valuesIn(item);
  return count;
}
