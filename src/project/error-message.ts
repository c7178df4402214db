import { GraphQLError } from "graphql";

/** What the terminal is told of an error: what is wrong and where, and no stack. */
export function messageOf(error: unknown): string {
  if (error instanceof AggregateError && !error.message) return error.errors.map(messageOf).join("\n");
  if (error instanceof GraphQLError && error.source && error.locations?.[0])
    return `${error.source.name}:${error.locations[0].line}:${error.locations[0].column}  ${error.message}`;
  return error instanceof Error ? error.message : String(error);
}
