// A driver made with `disableLosslessIntegers` turns an integer beyond 2^53 into Infinity. For such a driver a statement
// sends that integer as a map, with its digits under one key.

export const DIGITS_KEY = "neo4j-subgraph-kit:integer";

/** The digits of an integer that was sent so. */
export function digitsOf(value: object): string | undefined {
  const digits: unknown = Reflect.get(value, DIGITS_KEY);
  return typeof digits === "string" ? digits : undefined;
}
