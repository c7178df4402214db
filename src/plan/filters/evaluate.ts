// Decides a filter in JavaScript, as Cypher would. It serves subscriptions, and conditions on claims.
import { isDeepStrictEqual } from "node:util";
import { orderOfInstant } from "../../scalars/instant-span.js";
import { epochMillis } from "../../scalars/instant.js";
import { toJson, toText } from "../../scalars/json.js";
import type { Compare } from "../data/read.js";

/** Text without its case, as `cypher/compare.ts` has it. */
function foldCase(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(foldCase);
  return typeof value === "string" ? value.toLowerCase().replaceAll("ς", "σ") : value;
}

function comparable(value: unknown, type: Compare["type"]): unknown {
  if (Array.isArray(value)) return value.map((item) => comparable(item, type));
  if (value == null) return null;
  if (type === "DateTime") return epochMillis(value);
  if (type === "BigInt") return /^-?\d+$/.test(toText(value) as string) ? BigInt(toText(value) as string) : NaN;
  return type === "ID" ? toText(value) : toJson(value);
}

/** Only equality can be asked of a value that is not of the operand's type. As in Cypher, the rest is unknown. */
export function isComparable({ operator, operand, type }: Compare, given: unknown): boolean {
  if (given == null) return false;
  if (operator === "eq" || operator === "in" || operator === "includes") return true;
  const value = comparable(given, type);
  return typeof value === typeof comparable(operand, type) && typeof value !== "object";
}

function holdsOfInstant(compare: Compare, given: unknown): boolean {
  const { operator, operand } = compare;
  const isEqual = (value: unknown, other: unknown): boolean =>
    Array.isArray(value) && Array.isArray(other)
      ? value.length === other.length && value.every((item, index) => isEqual(item, other[index]))
      : orderOfInstant(value, other) === 0;
  if (operator === "eq") return isEqual(given, operand);
  if (operator === "in") return [operand].flat().some((each) => isEqual(given, each));
  if (operator === "includes") return [given].flat().some((each) => isEqual(each, operand));
  return holds({ ...compare, type: "Float", operand: 0 }, orderOfInstant(given, operand));
}

/** A comparison, decided in this process on a value that is at hand: a claim, or a property in an event. */
export function holds(compare: Compare, given: unknown): boolean {
  const { operator, operand, type, caseInsensitive } = compare;
  if (type === "DateTime") return holdsOfInstant(compare, given);
  const value = comparable(caseInsensitive ? foldCase(given) : given, type);
  const other = comparable(caseInsensitive ? foldCase(operand) : operand, type);
  const among = (list: unknown, item: unknown): boolean => [list].flat().some((each) => isDeepStrictEqual(each, item));
  if (operator === "eq") return isDeepStrictEqual(value, other);
  if (operator === "in") return among(other, value);
  if (operator === "includes") return among(value, other);
  if (!isComparable(compare, given)) return false;
  const [left, right] = [value, other] as [string, string];
  switch (operator) {
    case "lt":
      return left < right;
    case "lte":
      return left <= right;
    case "gt":
      return left > right;
    case "gte":
      return left >= right;
    case "contains":
      return left.includes(right);
    case "startsWith":
      return left.startsWith(right);
    case "endsWith":
      return left.endsWith(right);
    case "matches": {
      // Java takes flags at the start of a pattern, and JavaScript beside it.
      const [flags = ""] = /^(\(\?[imsu]+\))+/.exec(right) ?? [];
      const known = ["i", "s", "m"].filter((flag) => flags.includes(flag));
      return new RegExp(`(?<![^])(?:${right.slice(flags.length)})(?![^])`, known.join("")).test(left);
    }
    case "distance":
      return false;
  }
}
