// Mistakes in the type definitions, and the error that reports them all.
import { GraphQLError, type ASTNode } from "graphql";
import { didYouMean, suggestionList } from "../internals/graphql.js";
import { formatPosition, toDiagnostic } from "./diagnostic.js";

/** A mistake in the type definitions. `hint` follows the message wherever the mistake is shown. */
export function problem(message: string, node?: ASTNode, hint?: string, path?: readonly string[]): GraphQLError {
  return new GraphQLError(message, { nodes: node, path, extensions: hint ? { hint } : undefined });
}

/** ` Did you mean "x"?`, or nothing. */
export function suggest(name: string, options: Iterable<string>): string {
  return didYouMean(suggestionList(name, [...options]));
}

function describe(error: GraphQLError): string {
  const { message, fix, ...position } = toDiagnostic(error);
  return (position.file ? `${formatPosition(position)}  ` : "") + message + (fix ? ` ${fix}` : "");
}

// `@neo4j/graphql` rejects with a bare array of errors and its users loop over it, while everything else that
// handles a rejection wants an Error with a message. So this is an array that is also an Error.
const prototype: object = Object.create(Error.prototype, {
  ...Object.getOwnPropertyDescriptors(Array.prototype as object),
  constructor: { value: Array },
  toString: { value: Reflect.get(Error.prototype, "toString") as unknown },
  name: { value: "TypeDefinitionsError" },
}) as object;

/** Throws all the mistakes at once, in the order in which they stand. */
export function reject(problems: readonly GraphQLError[]): void {
  if (problems.length === 0) return;
  const distinct = [...new Map(problems.map((error) => [describe(error), error])).values()];
  const errors = distinct.sort(
    (a, b) =>
      (a.source?.name ?? "").localeCompare(b.source?.name ?? "") || (a.positions?.[0] ?? 0) - (b.positions?.[0] ?? 0),
  );
  const message = errors.map(describe).join("\n");
  const error = Object.setPrototypeOf([...errors], prototype) as Error;
  throw Object.defineProperties(error, {
    message: { value: message },
    errors: { value: errors },
    stack: { value: `TypeDefinitionsError:\n${message}` },
    [Symbol.for("nodejs.util.inspect.custom")]: { value: () => error.stack },
  });
}
