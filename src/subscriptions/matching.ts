// Decides a filter on the properties in an event.
import { isPoint } from "neo4j-driver";
import type { Compare, Filter } from "../plan/data/read.js";
import { holds } from "../plan/filters/evaluate.js";
import { isPointType } from "../scalars/built-in.js";
import { SECONDS_A_MONTH } from "../scalars/duration.js";
import { GraphQLDuration, GraphQLTime } from "../scalars/index.js";
import { isRecord, toJson } from "../scalars/json.js";

export type Properties = Readonly<Record<string, unknown>>;

// The radius that Neo4j's `point.distance` takes.
const EARTH_METRES = 6_378_140;

function coordinates(value: unknown): { srid: number; x: number; y: number; z: number } | undefined {
  if (!isRecord(value) && !isPoint(value)) return undefined;
  const { srid, longitude, latitude, height, x = longitude, y = latitude, z = height } = toJson(value) as Properties;
  return { srid: Number(srid), x: Number(x), y: Number(y), z: Number(z ?? 0) };
}

function distance(first: unknown, second: unknown): number {
  const [a, b] = [coordinates(first), coordinates(second)];
  if (!a || a.srid !== b?.srid) return NaN;
  if (a.srid !== 4326 && a.srid !== 4979) return Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z);
  const radians = (degrees: number): number => (degrees * Math.PI) / 180;
  const haversine = (degrees: number): number => Math.sin(radians(degrees) / 2) ** 2;
  const chord = haversine(a.y - b.y) + Math.cos(radians(a.y)) * Math.cos(radians(b.y)) * haversine(a.x - b.x);
  const angle = 2 * Math.atan2(Math.sqrt(chord), Math.sqrt(1 - chord));
  return Math.hypot((EARTH_METRES + (a.z + b.z) / 2) * angle, a.z - b.z);
}

/** The text of these does not sort as their values do. */
function seconds(type: "Duration" | "Time", value: unknown): number {
  try {
    if (type === "Duration") {
      const { months, days, seconds, nanoseconds } = GraphQLDuration.parseValue(value);
      return (
        Number(months) * Number(SECONDS_A_MONTH) + Number(days) * 86_400 + Number(seconds) + Number(nanoseconds) / 1e9
      );
    }
    const { hour, minute, second, nanosecond, timeZoneOffsetSeconds } = GraphQLTime.parseValue(value);
    return (
      Number(hour) * 3600 +
      Number(minute) * 60 +
      Number(second) +
      Number(nanosecond) / 1e9 -
      Number(timeZoneOffsetSeconds)
    );
  } catch {
    // What was stored is not of the field's type.
    return NaN;
  }
}

function compares(compare: Compare, value: unknown): boolean {
  const { type, operator, operand } = compare;
  if (operator === "eq" || operator === "in" || operator === "includes") return holds(compare, value);
  const asNumbers = (left: number, right: unknown): boolean =>
    holds({ ...compare, type: "Float", operator: operator === "distance" ? "eq" : operator, operand: right }, left);
  if (isPointType(type)) return asNumbers(distance(value, (operand as unknown[])[0]), (operand as unknown[])[1]);
  if (type === "Duration" || type === "Time") return asNumbers(seconds(type, value), seconds(type, operand));
  return holds(compare, value);
}

/** Decides a filter on an event. A comparison with a property that is not there is false, so its `NOT` is true. */
export function matches(filter: Filter, propertiesFor: (leaf: Filter) => Properties | undefined): boolean {
  switch (filter.kind) {
    case "constant":
      return filter.value;
    case "and":
      return filter.of.every((each) => matches(each, propertiesFor));
    case "or":
      return filter.of.some((each) => matches(each, propertiesFor));
    case "not":
      return !matches(filter.of, propertiesFor);
    case "compare":
    case "isNull": {
      const properties = propertiesFor(filter) ?? {};
      const key = filter.value.kind === "property" ? filter.value.key : "";
      const value = Object.hasOwn(properties, key) ? properties[key] : undefined;
      return filter.kind === "isNull" ? value == null : value != null && compares(filter, value);
    }
    default:
      return false;
  }
}
