import { int, isInt, type Integer } from "neo4j-driver";
import { textScalar } from "./scalar.js";

/** The integer that this text spells, if it fits the database's 64 bits. */
export function parseInteger(text: string): Integer | undefined {
  if (!/^-?\d{1,40}$/.test(text)) return undefined;
  const value = BigInt(text);
  return BigInt.asIntN(64, value) === value ? int(value) : undefined;
}

export const GraphQLBigInt = textScalar<Integer>({
  name: "BigInt",
  description: "A 64-bit integer. It is a string in responses and variables, and may be a number in an operation.",
  integerLiterals: true,
  isParsed: isInt,
  parse: (text) =>
    parseInteger(text) ??
    (/^-?\d+$/.test(text)
      ? "The value would overflow a BigInt, which has 64 bits."
      : "Value must be either a BigInt, or a string representing a BigInt value."),
  notText: () =>
    "BigInt values are not JSON serializable. Please pass as a string in variables, or inline in the GraphQL query.",
  serialize: (value) => {
    if (isInt(value) || Number.isFinite(value) || ["string", "bigint"].includes(typeof value)) return String(value);
    throw new TypeError(`BigInt cannot represent value: ${String(value)}`);
  },
});
