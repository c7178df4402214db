import type { GraphQLScalarType } from "graphql";
import { isLocalDateTime, isLocalTime, isTime, types } from "neo4j-driver";
import { isCalendarDay } from "./instant-text.js";
import { MAX_OFFSET_SECONDS } from "./instant.js";
import { textScalar } from "./scalar.js";

type Parts = Readonly<Record<string, string | undefined>>;

const DAY = String.raw`(?<year>\d{4})-(?<month>\d\d)-(?<day>\d\d)`;
const MINUTES = String.raw`(?<hour>[01]\d|2[0-3]):(?<minute>[0-5]\d)`;
const SECONDS = String.raw`:(?<second>[0-5]\d)(?:\.(?<fraction>\d{1,9}))?`;
const ZONE = String.raw`(?:[Zz]|(?<sign>[+-])(?<zoneHour>[01]\d):(?<zoneMinute>[0-5]\d))?`;

function clock({ hour, minute, second = "0", fraction = "" }: Parts): [number, number, number, number] {
  return [Number(hour), Number(minute), Number(second), Number(fraction.padEnd(9, "0"))];
}

interface PatternScalar {
  readonly name: string;
  readonly description: string;
  readonly pattern: string;
  readonly isParsed: (value: object) => boolean;
  readonly write?: (value: object) => string;
}

/** A scalar that is read by one pattern, and by default written as the driver writes it. */
export function patternScalar<T extends object>(
  { write = String, ...config }: PatternScalar,
  make: (parts: Parts) => T | undefined,
): GraphQLScalarType<T, string> {
  const pattern = new RegExp(`^(?:${config.pattern})$`);
  const parse = (text: string): T | string => {
    const parts = pattern.exec(text)?.groups;
    return (parts && make(parts)) ?? `Value must be formatted as ${config.name}: ${text}`;
  };
  return textScalar<T>({
    ...config,
    parse,
    notText: (value) => `Value must be of type string: ${value}`,
    serialize: (value) => {
      if (typeof value === "string") return value;
      if (typeof value === "object" && value !== null && config.isParsed(value)) return write(value);
      throw new TypeError(`${config.name} cannot represent value: ${String(value)}`);
    },
  });
}

export const GraphQLTime = patternScalar(
  {
    name: "Time",
    description: "A time of day with its offset from UTC, such as `09:30:00+01:00`.",
    pattern: `${MINUTES}(?:${SECONDS})?${ZONE}`,
    isParsed: isTime,
  },
  (parts) => {
    const offset = Number(parts.zoneHour ?? 0) * 3600 + Number(parts.zoneMinute ?? 0) * 60;
    return offset > MAX_OFFSET_SECONDS
      ? undefined
      : new types.Time(...clock(parts), parts.sign === "-" ? 0 - offset : offset);
  },
);

export const GraphQLLocalTime = patternScalar(
  {
    name: "LocalTime",
    description: "A time of day with no zone, such as `09:30:00`.",
    pattern: MINUTES + SECONDS,
    isParsed: isLocalTime,
  },
  (parts) => new types.LocalTime(...clock(parts)),
);

export const GraphQLLocalDateTime = patternScalar(
  {
    name: "LocalDateTime",
    description: "A day and time with no zone, such as `2030-05-17T09:30:00`.",
    pattern: `${DAY}T${MINUTES}${SECONDS}`,
    isParsed: isLocalDateTime,
  },
  (parts) => {
    const day = [Number(parts.year), Number(parts.month), Number(parts.day)] as const;
    return isCalendarDay(...day) ? new types.LocalDateTime(...day, ...clock(parts)) : undefined;
  },
);
