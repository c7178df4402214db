import { specifiedScalarTypes, type GraphQLScalarType } from "graphql";
import * as scalars from "./index.js";

export const POINTS = ["Point", "CartesianPoint"] as const;
export const TEMPORALS = ["DateTime", "Date", "Time", "LocalTime", "LocalDateTime", "Duration"] as const;

/** The types that the database can store and compare without help from the user. */
export type BuiltIn =
  "ID" | "String" | "Boolean" | "Int" | "Float" | "BigInt" | (typeof TEMPORALS)[number] | (typeof POINTS)[number];

export const SCALARS: ReadonlyMap<string, GraphQLScalarType> = new Map(
  [...specifiedScalarTypes, ...Object.values(scalars)].map((type) => [type.name, type]),
);

export function isPointType(name: string | undefined): name is (typeof POINTS)[number] {
  return name === "Point" || name === "CartesianPoint";
}

export function isTemporalType(name: string | undefined): boolean {
  return TEMPORALS.some((temporal) => temporal === name);
}
