// Stored values as JSON and back, for keyset cursors. A cursor comes from a client, so every part is checked: a value
// that Bolt cannot carry would break the connection.
import { isDuration, isInt, isPoint, types, type Integer } from "neo4j-driver";
import { parseInteger } from "../../scalars/big-int.js";
import { SECONDS_A_MONTH } from "../../scalars/duration.js";
import { isCalendarDay } from "../../scalars/instant-text.js";
import { MAX_OFFSET_SECONDS } from "../../scalars/instant.js";
import { digitsOf } from "../../scalars/large-integers.js";

/** The least and greatest value of each numeric part of a temporal value. */
const RANGES = {
  year: [-999_999_999, 999_999_999],
  month: [1, 12],
  day: [1, 31],
  hour: [0, 23],
  minute: [0, 59],
  second: [0, 59],
  nanosecond: [0, 999_999_999],
  timeZoneOffsetSeconds: [-MAX_OFFSET_SECONDS, MAX_OFFSET_SECONDS],
} as const;

const DAY = ["year", "month", "day"] as const;
const CLOCK = ["hour", "minute", "second", "nanosecond"] as const;

/** The parts of each temporal type, in the order of its constructor. */
const TEMPORALS = {
  Date: DAY,
  LocalTime: CLOCK,
  Time: [...CLOCK, "timeZoneOffsetSeconds"],
  LocalDateTime: [...DAY, ...CLOCK],
  DateTime: [...DAY, ...CLOCK, "timeZoneOffsetSeconds", "timeZoneId"],
} as const;

/** How many coordinates a point has, by its SRID. */
const DIMENSIONS = new Map([
  [4326, 2],
  [4979, 3],
  [7203, 2],
  [9157, 3],
]);

/** Throws for what no property can hold, such as a node or a map from a `@cypher` field. */
export function encodeValue(value: unknown): unknown {
  if (isInt(value) || typeof value === "bigint") return ["Integer", String(value)];
  // JSON has no NaN, no infinities and no negative zero.
  if (Object.is(value, -0)) return ["Float", "-0"];
  if (typeof value === "number" && !Number.isFinite(value)) return ["Float", String(value)];
  if (typeof value !== "object" || value === null) return value;
  const digits = digitsOf(value);
  if (digits) return ["Integer", digits];
  if (Array.isArray(value)) return ["List", ...value.map(encodeValue)];
  if (value instanceof Int8Array) return ["Bytes", Buffer.from(value).toString("base64")];
  if (isDuration(value))
    return ["Duration", ...[value.months, value.days, value.seconds, value.nanoseconds].map(String)];
  if (isPoint(value))
    return [
      "Point",
      Number(value.srid),
      ...[value.x, value.y, value.z].filter((axis) => axis != null).map(encodeValue),
    ];
  const temporal = Object.entries(TEMPORALS).find(([type]) => Reflect.get(value, `__is${type}__`) === true);
  check(temporal);
  const parts = temporal[1].map((part) => Reflect.get(value, part) as unknown);
  return [temporal[0], ...parts.map((part) => (part == null || typeof part === "string" ? part : Number(part)))];
}

function check(condition: unknown): asserts condition {
  if (!condition) throw new TypeError("A cursor holds no such value.");
}

function decodeInteger(text: unknown): Integer {
  const integer = parseInteger(String(text));
  check(integer);
  return integer;
}

function decodeDuration(parts: readonly unknown[]): object {
  const [months = 0n, days = 0n, seconds = 0n, nanoseconds = 0n] = parts.map((part) => decodeInteger(part).toBigInt());
  // Neo4j adds the parts up in seconds, and no step of that may overflow.
  const [inMonths, inDays] = [months * SECONDS_A_MONTH, days * 86_400n];
  const steps = [inMonths, inDays, inMonths + inDays, inDays + seconds, inMonths + inDays + seconds];
  check(steps.every((step) => BigInt.asIntN(64, step) === step));
  return new types.Duration(months, days, seconds, nanoseconds);
}

function decodePoint([srid, ...encoded]: readonly unknown[]): object {
  const axes = encoded.map(decodeValue);
  check(axes.length === DIMENSIONS.get(srid as number) && axes.every(Number.isFinite));
  const [x, y, z] = axes as [number, number, number?];
  check((srid !== 4326 && srid !== 4979) || Math.abs(y) <= 90);
  return new types.Point(decodeInteger(srid), x, y, z);
}

/** `Intl` throws for a zone that it does not know. It takes a name in any case, which Neo4j does not. */
function isZone(name: unknown): boolean {
  if (typeof name !== "string" || !/^[A-Z]/.test(name)) return false;
  const { timeZone } = new Intl.DateTimeFormat("en", { timeZone: name }).resolvedOptions();
  return timeZone === name || timeZone.toLowerCase() !== name.toLowerCase();
}

function decodeTemporal(type: keyof typeof TEMPORALS, parts: readonly unknown[]): object {
  const names: readonly (keyof typeof RANGES | "timeZoneId")[] = TEMPORALS[type];
  for (const [index, name] of names.entries()) {
    const part = parts[index];
    if (name === "timeZoneId") check(part === null || isZone(part));
    else check(Number.isInteger(part) && Number(part) >= RANGES[name][0] && Number(part) <= RANGES[name][1]);
  }
  const [year, month, day] = parts as [number, number, number];
  // The calendar repeats after 400 years, which brings any year into JavaScript's range.
  if (names[0] === "year") check(isCalendarDay(2000 + (year % 400), month, day));
  const given = parts.map((part) => part ?? undefined);
  return Reflect.construct(types[type], given) as object;
}

/** The value for the driver. Throws for anything that `encodeValue` would not have written. */
export function decodeValue(encoded: unknown): unknown {
  if (typeof encoded !== "object" || encoded === null) return encoded;
  check(Array.isArray(encoded));
  const [type, ...parts] = encoded as unknown[];
  switch (type) {
    case "Integer":
      return decodeInteger(parts[0]);
    case "Float":
      return Number(parts[0]);
    case "List":
      check(parts.every((part) => !Array.isArray(part) || part[0] !== "List"));
      return parts.map(decodeValue);
    case "Bytes":
      return new Int8Array(Buffer.from(String(parts[0]), "base64"));
    case "Duration":
      return decodeDuration(parts);
    case "Point":
      return decodePoint(parts);
    default:
      check(typeof type === "string" && Object.hasOwn(TEMPORALS, type));
      return decodeTemporal(type as keyof typeof TEMPORALS, parts);
  }
}
