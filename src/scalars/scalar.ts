import { GraphQLScalarType, Kind, print, type ValueNode } from "graphql";
import { badInput, refusal } from "../errors.js";
import { inspect } from "../internals/graphql.js";
import { placeOf } from "./literal-place.js";

interface TextScalar<T> {
  readonly name: string;
  readonly description: string;
  /** Returns the driver's value, or the reason why there is none. */
  readonly parse: (text: string) => T | string;
  readonly serialize: (value: unknown) => string;
  readonly notText: (value: string) => string;
  /** Values that the driver made pass as they are, so that one can be sent back as a variable. */
  readonly isParsed: (value: object) => boolean;
  readonly integerLiterals?: boolean;
}

/** A scalar that travels as a string, and is one of the driver's values once parsed. */
export function textScalar<T extends object>(scalar: TextScalar<T>): GraphQLScalarType<T, string> {
  const accept = (result: T | string, nodes?: ValueNode): T => {
    if (typeof result === "string") throw refusal("BAD_USER_INPUT", result, { nodes });
    return result;
  };
  return new GraphQLScalarType<T, string>({
    name: scalar.name,
    description: scalar.description,
    serialize: scalar.serialize,
    parseValue: (value) => {
      if (typeof value === "object" && value !== null && scalar.isParsed(value)) return value as T;
      if (typeof value === "string") return accept(scalar.parse(value));
      return accept(scalar.notText(inspect(value)));
    },
    parseLiteral: (node) => {
      const readable = node.kind === Kind.STRING || (node.kind === Kind.INT && scalar.integerLiterals === true);
      if (!readable) return accept(scalar.notText(print(node)), node);
      const result = scalar.parse(node.value);
      const place = typeof result === "string" && placeOf(node);
      return accept(place ? badInput(place, result).message : result, node);
    },
  });
}
