import type { GraphQLScalarType } from "graphql";
import { isDate, isDateTime, isLocalDateTime, types, type Date as Day, type DateTime } from "neo4j-driver";
import { readInstant, type DefaultZone, type WrittenInstant } from "./instant-text.js";
import { textScalar } from "./scalar.js";
import { instantOfWallTime } from "./zones.js";

const SERIALIZED = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/;
const SERIALIZED_DAY = /^\d{4}-\d\d-\d\d$/;

/** The largest offset that Neo4j stores. */
export const MAX_OFFSET_SECONDS = 18 * 3600;

/** Milliseconds since 1970, or `NaN` for a value that is no point in time. */
export function epochMillis(value: unknown, defaultZone: DefaultZone = "process"): number {
  if (typeof value === "string") return readInstant(value, defaultZone).millis;
  if (typeof value === "number") return value;
  if (typeof value !== "object" || value === null) return NaN;
  if (!isDateTime(value) && !isLocalDateTime(value) && !isDate(value)) return value instanceof Date ? +value : NaN;
  const parts = value as Partial<DateTime>;
  const part = (name: keyof DateTime): number => Number(parts[name] ?? 0);
  const date = new Date(0);
  date.setUTCFullYear(part("year"), part("month") - 1, part("day"));
  const seconds = part("second") - part("timeZoneOffsetSeconds");
  const millis = date.setUTCHours(part("hour"), part("minute"), seconds, Math.floor(part("nanosecond") / 1e6));
  return parts.timeZoneId && parts.timeZoneOffsetSeconds == null ? instantOfWallTime(parts.timeZoneId, millis) : millis;
}

export function dateTimeAt({ millis, finerNanos = 0, offsetSeconds, region }: WrittenInstant): DateTime<number> {
  const local = new Date(millis + offsetSeconds * 1000);
  return new types.DateTime(
    local.getUTCFullYear(),
    local.getUTCMonth() + 1,
    local.getUTCDate(),
    local.getUTCHours(),
    local.getUTCMinutes(),
    local.getUTCSeconds(),
    local.getUTCMilliseconds() * 1e6 + finerNanos,
    offsetSeconds,
    region,
  );
}

const inUtc = ({ millis }: WrittenInstant): DateTime<number> => dateTimeAt({ millis, offsetSeconds: 0 });

function asWritten(instant: WrittenInstant): DateTime<number> {
  const isStorable = Math.abs(instant.offsetSeconds) <= MAX_OFFSET_SECONDS;
  const value = dateTimeAt(isStorable ? instant : { ...instant, offsetSeconds: 0 });
  // `.250000` is exact where `.250` is a whole millisecond, and their fields alone do not tell them apart.
  return instant.finerNanos === 0
    ? Object.assign(Object.create(types.DateTime.prototype) as DateTime<number>, value, { isExact: true })
    : value;
}

function isoString(name: string, value: unknown, defaultZone: DefaultZone): string {
  const millis = epochMillis(value, defaultZone);
  if (Number.isNaN(millis)) throw new TypeError(`${name} cannot represent value: ${String(value)}`);
  return new Date(millis).toISOString();
}

// A day short of JavaScript's own range, so that the instant can be written in any zone.
const FURTHEST = 8.64e15 - 8.64e7;

function parser<T>(
  name: string,
  defaultZone: DefaultZone,
  make: (instant: WrittenInstant) => T,
): (text: string) => T | string {
  return (text) => {
    const instant = readInstant(text, defaultZone);
    return Math.abs(instant.millis) <= FURTHEST
      ? make(instant)
      : `${name} cannot represent non temporal value: ${text}`;
  };
}

function dateTimeScalar(
  defaultZone: DefaultZone,
  make: (instant: WrittenInstant) => DateTime<number>,
): GraphQLScalarType<DateTime<number>, string> {
  return textScalar({
    name: "DateTime",
    description: "An instant, in ISO 8601. It is returned in UTC, to the millisecond.",
    isParsed: isDateTime,
    parse: parser("DateTime", defaultZone, make),
    notText: (value) => `DateTime cannot represent non string value: ${value}`,
    serialize: (value) =>
      typeof value === "string" && SERIALIZED.test(value) ? value : isoString("DateTime", value, defaultZone),
  });
}

/** Reads an input to the millisecond, and gives it in UTC. */
export const GraphQLDateTime = dateTimeScalar("process", inUtc);

/** Keeps an input's zone and all its digits, and does not depend on the zone of the process. */
export const ExactDateTime = dateTimeScalar("utc", asWritten);

export const GraphQLDate = textScalar<Day<number>>({
  name: "Date",
  description: "A calendar day, as `yyyy-mm-dd`.",
  isParsed: isDate,
  parse: parser("Date", "utc", (instant) => {
    const { year, month, day } = inUtc(instant);
    return new types.Date(year, month, day);
  }),
  notText: (value) => `Date cannot represent non string value: ${value}`,
  serialize: (value) =>
    typeof value === "string" && SERIALIZED_DAY.test(value)
      ? value
      : isoString("Date", value, "utc").replace(/T.*/, ""),
});
