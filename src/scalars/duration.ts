import { isDuration, types, type Duration, type Integer } from "neo4j-driver";
import { patternScalar } from "./clock.js";
import { toBigInt } from "./large-integers.js";

const UNITS = ["years", "months", "weeks", "days", "hours", "minutes", "seconds"] as const;
const BILLION = 1_000_000_000n;
const SECONDS_A_DAY = 86_400n;
// Neo4j's own figure: a twelfth of the mean Gregorian year.
export const SECONDS_A_MONTH = 2_629_746n;

const unit = (name: string, letter: string): string =>
  String.raw`(?:(?<${name}>-?\d{1,15}(?:[.,]\d{1,30})?)${letter})?`;
const WITH_UNITS =
  `${unit("years", "Y")}${unit("months", "M")}${unit("weeks", "W")}${unit("days", "D")}` +
  `(?:T(?=.)${unit("hours", "H")}${unit("minutes", "M")}${unit("seconds", "S")})?`;
const LIKE_A_DATE = String.raw`(?<stamp>\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d|\d{8}T\d{6})`;

/** An amount in billionths, so that fractions stay exact. */
function billionths(amount: string | undefined): bigint {
  const [whole = "0", fraction = ""] = amount?.split(/[.,]/) ?? [];
  return BigInt(whole + fraction.padEnd(9, "0").slice(0, 9));
}

function stampAmounts(stamp: string): (string | undefined)[] {
  const digits = stamp.replace(/\D/g, "");
  const [months, ...rest] = digits.slice(4).match(/../g) ?? [];
  return [digits.slice(0, 4), months, undefined, ...rest];
}

const integerText = (value: Integer | number | bigint): string =>
  String(typeof value === "object" ? toBigInt(value) : value);

/** As version 5 of the driver writes it. Version 6 splits off years, hours and minutes, which clients would notice. */
export function durationText({ months, days, seconds, nanoseconds }: Duration): string {
  const total = toBigInt(seconds) * BILLION + toBigInt(nanoseconds);
  const size = total < 0n ? -total : total;
  const fraction = size % BILLION === 0n ? "" : `.${String(size % BILLION).padStart(9, "0")}`;
  return `P${integerText(months)}M${integerText(days)}DT${total < 0n ? "-" : ""}${size / BILLION}${fraction}S`;
}

export const GraphQLDuration = patternScalar(
  {
    name: "Duration",
    description: "A length of time, in ISO 8601, such as `P1DT12H`.",
    pattern: `(?<negative>-)?P(?=.)(?:${LIKE_A_DATE}|${WITH_UNITS})`,
    isParsed: isDuration,
    write: (value) => durationText(value as Duration),
  },
  (parts) => {
    const amounts = parts.stamp ? stampAmounts(parts.stamp) : UNITS.map((name) => parts[name]);
    const given = amounts.filter((amount) => amount !== undefined);
    if (given.slice(0, -1).some((amount) => /[.,]/.test(amount))) return undefined;

    const amount = (name: (typeof UNITS)[number]): bigint =>
      billionths(amounts[UNITS.indexOf(name)]) * (parts.negative ? -1n : 1n);
    const months = amount("years") * 12n + amount("months");
    const days = amount("weeks") * 7n + amount("days");
    const carried = (months % BILLION) * SECONDS_A_MONTH + (days % BILLION) * SECONDS_A_DAY;
    const nanoseconds =
      (carried % (SECONDS_A_DAY * BILLION)) + amount("hours") * 3600n + amount("minutes") * 60n + amount("seconds");
    const whole = [
      months / BILLION,
      days / BILLION + carried / (SECONDS_A_DAY * BILLION),
      nanoseconds / BILLION,
    ] as const;
    const length = whole[0] * SECONDS_A_MONTH + whole[1] * SECONDS_A_DAY + whole[2];
    if (BigInt.asIntN(64, length) !== length) return undefined;
    return new types.Duration(...whole, nanoseconds % BILLION);
  },
);
