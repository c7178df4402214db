// Coerced inputs as the driver takes them.
import { getNullableType, isInputObjectType, isListType, type GraphQLInputType, type GraphQLNamedType } from "graphql";
import { int } from "neo4j-driver";
import { textReaderOf } from "../../scalars/as-text.js";
import { isRecord } from "../../scalars/json.js";

type Convert = (value: unknown, type: GraphQLNamedType) => unknown;

function mapLeaves(value: unknown, type: GraphQLInputType, convert: Convert): unknown {
  if (value == null) return null;
  const inner = getNullableType(type);
  if (isListType(inner))
    return Array.isArray(value)
      ? value.map((item) => mapLeaves(item, inner.ofType, convert))
      : mapLeaves(value, inner.ofType, convert);
  if (isInputObjectType(inner) && isRecord(value)) {
    const given = Object.values(inner.getFields()).filter(({ name }) => value[name] !== undefined);
    return Object.fromEntries(given.map((field) => [field.name, mapLeaves(value[field.name], field.type, convert)]));
  }
  return convert(value, inner);
}

const markInteger: Convert = (value, { name }) => (name === "Int" && typeof value === "number" ? int(value) : value);

/** The driver sends every JavaScript number as a float, so those of type `Int` are marked. */
export function withIntegers(value: unknown, type: GraphQLInputType): unknown {
  return mapLeaves(value, type, markInteger);
}

/** The value for a statement: with its integers marked, and with temporal values where a scalar left the text. */
export function driverValue(value: unknown, type: GraphQLInputType): unknown {
  return mapLeaves(value, type, (leaf, named) => textReaderOf(named)?.parseValue(leaf) ?? markInteger(leaf, named));
}
