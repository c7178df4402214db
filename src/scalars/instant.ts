import { isDate, isDateTime, isLocalDateTime, types, type Date as Day, type DateTime } from "neo4j-driver";
import { textScalar } from "./scalar.js";

const SERIALIZED = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/;
const SERIALIZED_DAY = /^\d{4}-\d\d-\d\d$/;

export function isCalendarDay(year: number, month: number, day: number): boolean {
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
}

/** JavaScript reads 30 February as a day in March, so the day is checked apart. */
function parseInstant(text: string): number {
  const day = /^\s*([+-]\d{6}|\d{4})[-/](\d\d?)[-/](\d\d?)/.exec(text);
  if (day && !isCalendarDay(Number(day[1]), Number(day[2]), Number(day[3]))) return NaN;
  return Date.parse(text.replace(/\[[\w/+-]{1,64}\]$/, ""));
}

/** Milliseconds since 1970, or `NaN` for a value that is no point in time. */
export function epochMillis(value: unknown): number {
  if (typeof value === "string") return parseInstant(value);
  if (typeof value === "number") return value;
  if (typeof value !== "object" || value === null) return NaN;
  if (!isDateTime(value) && !isLocalDateTime(value) && !isDate(value)) return value instanceof Date ? +value : NaN;
  const part = (name: keyof DateTime): number => Number((value as Partial<DateTime>)[name] ?? 0);
  const date = new Date(0);
  date.setUTCFullYear(part("year"), part("month") - 1, part("day"));
  const seconds = part("second") - part("timeZoneOffsetSeconds");
  return date.setUTCHours(part("hour"), part("minute"), seconds, Math.floor(part("nanosecond") / 1e6));
}

export function dateTimeAt(millis: number, offsetSeconds = 0): DateTime<number> {
  const local = new Date(millis + offsetSeconds * 1000);
  return new types.DateTime(
    local.getUTCFullYear(),
    local.getUTCMonth() + 1,
    local.getUTCDate(),
    local.getUTCHours(),
    local.getUTCMinutes(),
    local.getUTCSeconds(),
    local.getUTCMilliseconds() * 1e6,
    offsetSeconds,
  );
}

function isoString(name: string, value: unknown): string {
  const millis = epochMillis(value);
  if (Number.isNaN(millis)) throw new TypeError(`${name} cannot represent value: ${String(value)}`);
  return new Date(millis).toISOString();
}

// A day short of JavaScript's own range, so that the instant can be written in any zone.
const FURTHEST = 8.64e15 - 8.64e7;

function parser<T>(name: string, make: (instant: DateTime<number>) => T): (text: string) => T | string {
  return (text) => {
    const millis = parseInstant(text);
    return Math.abs(millis) <= FURTHEST
      ? make(dateTimeAt(millis))
      : `${name} cannot represent non temporal value: ${text}`;
  };
}

export const GraphQLDateTime = textScalar<DateTime<number>>({
  name: "DateTime",
  description: "An instant, in ISO 8601. It is returned in UTC, to the millisecond.",
  isParsed: isDateTime,
  parse: parser("DateTime", (instant) => instant),
  notText: (value) => `DateTime cannot represent non string value: ${value}`,
  serialize: (value) => (typeof value === "string" && SERIALIZED.test(value) ? value : isoString("DateTime", value)),
});

export const GraphQLDate = textScalar<Day<number>>({
  name: "Date",
  description: "A calendar day, as `yyyy-mm-dd`.",
  isParsed: isDate,
  parse: parser("Date", ({ year, month, day }) => new types.Date(year, month, day)),
  notText: (value) => `Date cannot represent non string value: ${value}`,
  serialize: (value) =>
    typeof value === "string" && SERIALIZED_DAY.test(value) ? value : isoString("Date", value).replace(/T.*/, ""),
});
