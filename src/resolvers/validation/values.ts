// A value on its way to a validator, and back.
import { coerceInputValue, type GraphQLInputType } from "graphql";
import type { Property } from "../../model/model.js";
import { coordinate } from "../../model/navigate.js";
import { CODECS, codecOf, isRecord } from "../../scalars/json.js";

/** The kit's scalars as JSON, which is what a schema library knows. The user's own are as their scalar has parsed them. */
export function forValidator(property: Property, value: unknown): unknown {
  return property.builtIn ? CODECS[codecOf(property)](value) : value;
}

/** A stored point has more parts than the input that a validator expects. */
export function storedForValidator(property: Property, value: unknown): unknown {
  const asInput = (item: unknown): unknown => {
    if (Array.isArray(item)) return item.map(asInput);
    if (!isRecord(item) || !property.builtIn) return item;
    const parts = Object.entries(item).filter(([key, part]) => key !== "crs" && key !== "srid" && part != null);
    return Object.fromEntries(parts);
  };
  return asInput(CODECS[codecOf(property)](value));
}

function withoutObjects(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutObjects);
  return value instanceof Date ? value.toISOString() : typeof value === "bigint" ? String(value) : value;
}

/** A validator's result as a parsed input. One that does not fit the field is the server's mistake, and not the client's. */
export function fromValidator(property: Property, result: unknown, type: GraphQLInputType): unknown {
  const unfit = (reason: string): never => {
    throw new Error(`The validator of ${coordinate(property)} returned a value that does not fit the field: ${reason}`);
  };
  if (result === null && property.required) unfit("it cannot be null.");
  if (!property.builtIn) return result;
  return coerceInputValue(withoutObjects(result), type, (_path, _value, error) => unfit(error.message));
}
