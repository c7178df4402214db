// What a DateTime stands for in a comparison. The API returns one to the millisecond, and that value must find its
// node again, so it stands for the whole millisecond. One with finer digits stands for its own nanosecond.
import { isDateTime } from "neo4j-driver";
import { readInstant } from "./instant-text.js";
import { epochMillis } from "./instant.js";

export interface Instant {
  readonly millis: number;
  readonly finerNanos: number;
}

export function instantOf(value: unknown): Instant {
  if (typeof value === "string") {
    const { millis, finerNanos = 0 } = readInstant(value, "utc");
    return { millis, finerNanos };
  }
  const hasNanos = typeof value === "object" && value !== null && isDateTime(value);
  return { millis: epochMillis(value), finerNanos: hasNanos ? Number(value.nanosecond) % 1e6 : 0 };
}

/** From its first instant up to, and without, `until`. */
export function spanOf(operand: unknown): { from: Instant; until: Instant } {
  const from = instantOf(operand);
  const isExact = from.finerNanos > 0 || (operand as { isExact?: boolean } | null)?.isExact === true;
  const end = isExact ? from.finerNanos + 1 : 1e6;
  return { from, until: { millis: from.millis + Math.floor(end / 1e6), finerNanos: end % 1e6 } };
}

/** Negative if the value is before the operand's span, zero within it, positive after it, and `NaN` if either is no instant. */
export function orderOfInstant(value: unknown, operand: unknown): number {
  const instant = instantOf(value);
  const { from, until } = spanOf(operand);
  if (Number.isNaN(instant.millis + from.millis)) return NaN;
  const isBefore = (bound: Instant): boolean =>
    (instant.millis - bound.millis || instant.finerNanos - bound.finerNanos) < 0;
  return isBefore(from) ? -1 : isBefore(until) ? 0 : 1;
}
