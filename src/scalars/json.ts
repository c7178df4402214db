import { isDate, isDateTime, isDuration, isInt, isLocalDateTime, isLocalTime, isPoint, isTime } from "neo4j-driver";
import { durationText } from "./duration.js";
import { instantOf } from "./instant-span.js";
import { epochMillis } from "./instant.js";
import { digitsOf, toBigInt } from "./large-integers.js";
import { pointToJson } from "./points.js";

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function isMap(value: object): value is Record<string, unknown> {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** In place of a value that it could not decode, the driver gives an object that throws when anything else is read of it. */
export function isBroken(value: object): boolean {
  return (value as { __isBrokenObject__?: boolean }).__isBrokenObject__ === true;
}

/**
 * Applies `convert` to all that is not a list or a plain map, at any depth. It never throws, so that one bad value
 * cannot fail its whole row: graphql-js reports an `Error` at the field or item where it stands.
 */
function deep(convert: (value: object | bigint) => unknown): (value: unknown) => unknown {
  const visit = (value: unknown): unknown => {
    if (typeof value === "bigint") return convert(value);
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return value.map(visit);
    if (isBroken(value)) return new TypeError("The driver cannot read this stored value.");
    if (isInt(value) || !isMap(value)) return convert(value);
    return digitsOf(value) ?? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, visit(item)]));
  };
  return visit;
}

/** An integer that a number cannot hold becomes a string, so that no digit is lost. */
function plainInteger(value: object | bigint): unknown {
  // Most fit in 32 bits.
  if (isInt(value) && value.high === value.low >> 31) return value.low;
  if (!isInt(value) && typeof value !== "bigint") return value;
  const whole = toBigInt(value);
  return Number.isSafeInteger(Number(whole)) ? Number(whole) : String(whole);
}

/** Keeps the driver's other values, for a scalar of the user's that may expect them. */
export const withPlainIntegers = deep(plainInteger);

/** A value from the driver, as a client would get it. */
export const toJson = deep((value) => {
  if (typeof value === "bigint" || isInt(value)) return plainInteger(value);
  // A year beyond JavaScript's range keeps the driver's text, which the scalar then refuses.
  if (isDateTime(value)) {
    const millis = epochMillis(value);
    return Number.isNaN(millis) ? value.toString() : new Date(millis).toISOString();
  }
  if (isPoint(value)) return pointToJson(value);
  if (isDuration(value)) return durationText(value);
  const temporal = isDate(value) || isLocalDateTime(value) || isTime(value) || isLocalTime(value);
  return temporal ? value.toString() : value;
});

/** As `toJson`, but an instant keeps the digits beyond its millisecond, for a filter that is decided on it later. */
export const toExactJson = deep((value) => {
  const json = toJson(value);
  const finerNanos = typeof value === "object" && isDateTime(value) ? instantOf(value).finerNanos : 0;
  return finerNanos > 0 ? String(json).replace(/(?<=\.\d{3})Z$/, `${String(finerNanos).padStart(6, "0")}Z`) : json;
});

/** For `ID` and `BigInt`, which are strings however they are stored. */
export function toText(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(toText);
  const json = toJson(value);
  return Number.isFinite(json) ? String(json) : json;
}

/** The ways in which a stored value is handed to graphql-js. */
export const CODECS = { json: toJson, text: toText, custom: withPlainIntegers };

export function codecOf({ builtIn, leaf }: { readonly builtIn?: string; readonly leaf: boolean }): keyof typeof CODECS {
  return builtIn === "ID" || builtIn === "BigInt" ? "text" : leaf && !builtIn ? "custom" : "json";
}
