// The specification's "Executing Requests". graphql-js itself picks the operation and coerces the variables.
import { GraphQLError, OperationTypeNode, type ExecutionArgs, type ExecutionResult } from "graphql";
import {
  assertValidExecutionArguments,
  buildExecutionContext,
  collectedErrorsOf,
  collectFields,
} from "../internals/graphql-execution.js";
import type { Data } from "../resolvers/fetched.js";
import { isPromise, type MaybePromise } from "../resolvers/maybe-promise.js";
import { executeFields, executeFieldsSerially } from "./execute-fields.js";
import { planFields, type Execution } from "./field-plan.js";

type Result = ExecutionResult | Promise<ExecutionResult>;

/**
 * Executes an operation as graphql-js's `execute` does, with the same response and less CPU. Generated fields are
 * completed from what was fetched. Every other resolver is called, and so is one that middleware has wrapped.
 *
 * @example
 * const result = await execute({ schema, document: parse("{ movies { title } }"), contextValue: { token } });
 */
export function execute(args: ExecutionArgs): Result {
  return executeUnwrapped(args, undefined);
}

/** For a server that has wrapped every resolver itself. */
export function executeUnwrapped(args: ExecutionArgs, unwrap: Execution["unwrap"]): Result {
  assertValidExecutionArguments(args.schema, args.document, args.variableValues);
  const context = buildExecutionContext(args);
  if (!("schema" in context)) return { errors: context };
  const execution: Execution = Object.assign(context, { unwrap });

  const fail = (error: unknown): ExecutionResult => {
    collectedErrorsOf(execution).add(error as GraphQLError, undefined);
    return buildResponse(execution, null);
  };
  try {
    const data = executeOperation(execution);
    return isPromise(data)
      ? (data.then((resolved) => buildResponse(execution, resolved), fail) as Promise<ExecutionResult>)
      : buildResponse(execution, data);
  } catch (error) {
    return fail(error);
  }
}

function buildResponse(execution: Execution, data: Data | null): ExecutionResult {
  const { errors } = collectedErrorsOf(execution);
  return errors.length === 0 ? { data } : { errors, data };
}

function executeOperation(execution: Execution): MaybePromise<Data> {
  const { schema, fragments, variableValues, operation, rootValue } = execution;
  const rootType = schema.getRootType(operation.operation);
  if (!rootType)
    throw new GraphQLError(`Schema is not configured to execute ${operation.operation} operation.`, {
      nodes: operation,
    });
  const grouped = collectFields(schema, fragments, variableValues, rootType, operation.selectionSet);
  const plan = planFields(execution, rootType, grouped);
  return operation.operation === OperationTypeNode.MUTATION
    ? executeFieldsSerially(execution, plan, rootValue)
    : executeFields(execution, plan, rootValue, undefined);
}
