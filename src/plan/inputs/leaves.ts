// Parses scalars and enums that graphql-js has not parsed for us.
import { GraphQLID, GraphQLString, coerceInputValue, isLeafType, type GraphQLLeafType } from "graphql";
import type { Caller } from "../../context/statement.js";
import { badInput } from "../../errors.js";
import { builtInScalar } from "../../model/built-in-scalars.js";
import type { Field } from "../../model/model.js";
import { driverValue } from "./driver-value.js";

/** The scalar or enum of a field, with the user's own implementation where there is one. */
export function leafType({ internal, settings }: Caller, { typeName }: Field): GraphQLLeafType | undefined {
  const type = builtInScalar(settings, typeName) ?? internal.schema().getType(typeName);
  return isLeafType(type) ? type : undefined;
}

/** A value out of a representation or a global id, as the database would hold it. */
export function parseLeaf(caller: Caller, field: Field, value: unknown, place: string): unknown {
  const type = leafType(caller, field);
  if (typeof value === "string" && (type === GraphQLID || type === GraphQLString)) return value;
  if (value == null || !type) return value ?? null;
  if (field.list && Array.isArray(value)) return value.map((item) => parseLeaf(caller, field, item, place));
  // JSON has no other way to hold these, and other subgraphs send small ones as numbers.
  const given = field.builtIn === "BigInt" && Number.isSafeInteger(value) ? JSON.stringify(value) : value;
  const parsed = coerceInputValue(given, type, (_path, _value, error) => {
    throw badInput(place, error.message);
  });
  return driverValue(parsed, type);
}
