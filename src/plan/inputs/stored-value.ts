import { getNamedType, isInputObjectType, type GraphQLInputType } from "graphql";
import { badInput } from "../../errors.js";
import { isPointType } from "../../scalars/built-in.js";
import { toPoint, type PointInput } from "../../scalars/points.js";
import { driverValue } from "./driver-value.js";

function withPoints(value: unknown, place: () => string): unknown {
  if (value == null) return null;
  if (Array.isArray(value)) return value.map((item) => withPoints(item, place));
  const given = value as PointInput | { point: PointInput; distance: number };
  if ("point" in given) return [withPoints(given.point, place), given.distance];
  const point = toPoint(given);
  if (typeof point === "string") throw badInput(place(), point);
  return point;
}

/** A coerced input as the database holds it. A distance becomes a pair of a point and a number. */
export function storedValue(value: unknown, type: GraphQLInputType, origin: { readonly place: string }): unknown {
  const named = getNamedType(type);
  // graphql-js reads the literal 1e999 as Infinity, which could be stored but never returned.
  if (named.name === "Float" && [value].flat().some((each) => each === Infinity || each === -Infinity))
    throw badInput(origin.place, "a number must be finite.");
  const spatial = isInputObjectType(named) && isPointType(named.name.replace(/(Input|Distance)$/, ""));
  return spatial ? withPoints(value, () => origin.place) : driverValue(value, type);
}
