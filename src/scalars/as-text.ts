// `features.dateTimeAsText`: a scalar that checks its input, and leaves it as the text that was sent.
import { GraphQLScalarType, Kind, type GraphQLNamedType } from "graphql";

export function asText(scalar: GraphQLScalarType): GraphQLScalarType {
  return new GraphQLScalarType({
    ...scalar.toConfig(),
    extensions: { neo4jTextOf: scalar },
    parseValue: (value) => {
      const parsed = scalar.parseValue(value);
      return typeof value === "string" ? value : String(parsed);
    },
    parseLiteral: (node) => {
      const parsed = scalar.parseLiteral(node);
      return node.kind === Kind.STRING ? node.value : String(parsed);
    },
  });
}

/** If the type leaves its inputs as text, the scalar that reads that text as the driver's value. */
export function textReaderOf(type: GraphQLNamedType): GraphQLScalarType | undefined {
  return type.extensions.neo4jTextOf as GraphQLScalarType | undefined;
}
