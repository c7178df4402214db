// The driver builds each date and time with slow 64-bit arithmetic, and prints it with more. So a statement sends a
// temporal property in a plainer form (`cypher/column.ts`), which is read here to the same JSON as `toJson` gives.
import { isInt } from "neo4j-driver";
import type { BuiltIn } from "./built-in.js";
import { toJson } from "./json.js";

const TEMPORALS = ["DateTime", "Date", "LocalDateTime", "Time", "LocalTime"] as const;

export type Temporal = (typeof TEMPORALS)[number];

export function hasWireForm(type: BuiltIn | undefined): type is Temporal {
  return TEMPORALS.includes(type as Temporal);
}

/** Neo4j leaves out the zeros that the driver writes: at the start of a signed year, and at the end of a fraction. */
function asTheDriverWrites(text: string): string {
  const padded = text < "0" ? text.replace(/\d+/, (year) => year.padStart(6, "0")) : text;
  const start = padded.indexOf(".") + 1;
  if (start === 0) return padded;
  let end = start;
  while (padded.charAt(end) >= "0" && padded.charAt(end) <= "9") end++;
  return padded.slice(0, end).padEnd(start + 9, "0") + padded.slice(end);
}

/** A `DateTime` comes as milliseconds, and the other types as text. Whatever else is stored comes as `{ stored }`. */
export function fromWireForm(value: unknown): unknown {
  if (value === null) return null;
  if (typeof value === "string") return asTheDriverWrites(value);
  if (typeof value !== "object") return new Date(Number(value)).toISOString();
  if (isInt(value)) return new Date(value.toNumber()).toISOString();
  return Array.isArray(value) ? value.map(fromWireForm) : toJson((value as { stored: unknown }).stored);
}
