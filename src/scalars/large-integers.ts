// A driver made with `disableLosslessIntegers` turns an integer beyond 2^53 into Infinity. For such a driver a statement
// sends that integer as a map, with its digits under one key.
import type { Integer } from "neo4j-driver";

export const DIGITS_KEY = "neo4j-subgraph-kit:integer";

/** The digits of an integer that was sent so. */
export function digitsOf(value: object): string | undefined {
  const digits: unknown = Reflect.get(value, DIGITS_KEY);
  return typeof digits === "string" ? digits : undefined;
}

/** An integer in any of the driver's three forms. Its own `toBigInt` and `toString` are slow. */
export function toBigInt(value: Integer | number | bigint): bigint {
  return typeof value === "object" ? (BigInt(value.high) << 32n) + BigInt(value.low >>> 0) : BigInt(value);
}
