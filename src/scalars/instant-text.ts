// Reads the text of an instant: all that JavaScript's `Date` takes, and a named zone in brackets after it.
import { instantOfWallTime, offsetAt, regionName } from "./zones.js";

/** Where a time is that names no zone and no offset: in the zone of this process, or in UTC. */
export type DefaultZone = "process" | "utc";

export interface WrittenInstant {
  /** Since 1970. It is `NaN` if the text is no instant. */
  readonly millis: number;
  /** The nanoseconds beyond the millisecond, if the text has more than three fractional digits. */
  readonly finerNanos?: number;
  readonly offsetSeconds: number;
  /** The zone that the text names, such as `Asia/Tokyo`. */
  readonly region?: string;
}

const NO_INSTANT: WrittenInstant = { millis: NaN, offsetSeconds: 0 };

const DAY = /^\s*([+-]\d{6}|\d{4})[-/](\d\d?)[-/](\d\d?)/;
const FINER_DIGITS = /:\d\d\.\d{3}(\d{1,6})/;
const OFFSET = /(?::\d\d(?:\.\d+)?|[AP]M|GMT|UTC?) *([+-])(\d\d?):?(\d\d)?\b/i;
const ZONE_WORD = /(?<![a-z(])(Z|UTC?|GMT|[ECMP][SD]T)(?![a-z)])/i;
const NAMED_ZONE = /\[!?([^[\]]{1,64})\]$/;
const ISO_WITHOUT_ZONE = /^(?:[+-]\d{6}|\d{4})(?:-\d\d){0,2}(T[\d:.]+)?$/i;

export function isCalendarDay(year: number, month: number, day: number): boolean {
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
}

function parseAsUtc(text: string): number {
  const iso = ISO_WITHOUT_ZONE.exec(text);
  return Date.parse(iso ? text + (iso[1] ? "Z" : "") : `${text} UTC`);
}

function statedOffset(text: string): number | undefined {
  const [, sign, hours, minutes = 0] = OFFSET.exec(text) ?? [];
  const size = Number(hours) * 3600 + Number(minutes) * 60;
  return sign === undefined ? undefined : sign === "+" ? size : 0 - size;
}

export function readInstant(given: string, defaultZone: DefaultZone): WrittenInstant {
  const [suffix = "", zone] = NAMED_ZONE.exec(given) ?? [];
  const text = given.slice(0, given.length - suffix.length);
  // JavaScript reads 30 February as a day in March.
  const day = DAY.exec(text);
  if (day && !isCalendarDay(Number(day[1]), Number(day[2]), Number(day[3]))) return NO_INSTANT;

  const stated = statedOffset(text);
  const isPlaced = stated !== undefined || ZONE_WORD.test(text);
  // JavaScript skips what stands in parentheses, which would drop the zone of `09:00 (JST)`.
  if (!isPlaced && text.includes("(")) return NO_INSTANT;
  const digits = FINER_DIGITS.exec(text)?.[1];
  const finerNanos = digits === undefined ? undefined : Number(digits.padEnd(6, "0"));

  if (zone === undefined) {
    const millis = isPlaced || defaultZone === "process" ? Date.parse(text) : parseAsUtc(text);
    return { millis, finerNanos, offsetSeconds: stated ?? 0 };
  }
  const millis = isPlaced ? Date.parse(text) : instantOfWallTime(zone, parseAsUtc(text));
  const offsetSeconds = offsetAt(zone, millis);
  // The offset is NaN for an unknown zone, and so equals nothing.
  if (offsetSeconds !== (stated ?? offsetSeconds)) return NO_INSTANT;
  // Before standard time an offset has seconds, and the driver misreads such a value if it has a region.
  return { millis, finerNanos, offsetSeconds, region: offsetSeconds % 60 === 0 ? regionName(zone) : undefined };
}
