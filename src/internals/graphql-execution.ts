// The parts of graphql-js's executor that ours shares, none of which is public. `tests/executor/` compares the two.
import type { GraphQLError, GraphQLResolveInfo } from "graphql";
import type { ExecutionContext } from "graphql/execution/execute.js";

export { collectFields } from "graphql/execution/collectFields.js";
export {
  assertValidExecutionArguments,
  buildExecutionContext,
  buildResolveInfo,
  getFieldDef,
  type ExecutionContext,
} from "graphql/execution/execute.js";
export { isIterableObject } from "graphql/jsutils/isIterableObject.js";
export { promiseReduce } from "graphql/jsutils/promiseReduce.js";

export type Path = GraphQLResolveInfo["path"];

interface CollectedErrors {
  readonly errors: readonly GraphQLError[];
  add(error: GraphQLError, path: Path | undefined): void;
}

/** Later releases of graphql-js 16 drop an error beneath a place that is null already. Earlier ones keep a plain list. */
export function collectedErrorsOf(context: ExecutionContext): CollectedErrors {
  const { collectedErrors, errors = [] } = context as { collectedErrors?: CollectedErrors; errors?: GraphQLError[] };
  return collectedErrors ?? { errors, add: (error) => void errors.push(error) };
}
