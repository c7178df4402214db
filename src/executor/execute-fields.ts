// The specification's "Executing Selection Sets" and "Executing Fields". The order of errors depends on how many turns
// each promise takes, so promises are chained here and in `complete-value.ts` exactly as graphql-js chains them.
import { getArgumentValues, locatedError, responsePathAsArray, type FieldNode, type GraphQLResolveInfo } from "graphql";
import { buildResolveInfo, collectedErrorsOf, promiseReduce, type Path } from "../internals/graphql-execution.js";
import type { Data } from "../resolvers/fetched.js";
import { isPromise, type MaybePromise } from "../resolvers/maybe-promise.js";
import { NOT_FETCHED } from "../resolvers/readers.js";
import { completeLeafValue, completeValue } from "./complete-value.js";
import type { Execution, FieldPlan, SelectionPlan, TypePlan } from "./field-plan.js";

/** An object with no prototype is a hash table in V8, and slow both to fill and to print. */
function newResults({ hasProtoKey }: SelectionPlan): Data {
  return hasProtoKey ? (Object.create(null) as Data) : {};
}

/** Replaces each promise among the results by its value. */
function whenAllResolved(results: Data): Promise<Data> {
  return Promise.all(Object.values(results)).then((values) => {
    for (const [index, key] of Object.keys(results).entries()) results[key] = values[index];
    return results;
  });
}

/** For a mutation's root fields. */
export function executeFieldsSerially(execution: Execution, plan: SelectionPlan, source: unknown): MaybePromise<Data> {
  return promiseReduce(
    plan.fields,
    (results, field) => {
      const keep = (value: unknown): Data => ((results[field.key] = value), results);
      const result = executeField(execution, field, source, undefined);
      return isPromise(result) ? (result.then(keep) as Promise<Data>) : keep(result);
    },
    newResults(plan),
  );
}

export function executeFields(
  execution: Execution,
  plan: SelectionPlan,
  source: unknown,
  path: Path | undefined,
): MaybePromise<Data> {
  const results = newResults(plan);
  let containsPromise = false;
  try {
    for (const field of plan.fields) {
      const result = (results[field.key] = executeField(execution, field, source, path));
      if (isPromise(result)) containsPromise = true;
    }
  } catch (error) {
    if (!containsPromise) throw error;
    // The fields that are under way may fail too, and must not reject unheard.
    return whenAllResolved(results).finally(() => {
      throw error;
    });
  }
  return containsPromise ? whenAllResolved(results) : results;
}

const pathTo = ({ key, parentType }: FieldPlan, prev: Path | undefined): Path => ({
  prev,
  key,
  typename: parentType.name,
});

const isScalar = (value: unknown): boolean =>
  typeof value === "string" || typeof value === "number" || typeof value === "boolean";

function executeField(execution: Execution, field: FieldPlan, source: unknown, parentPath: Path | undefined): unknown {
  const { key, definition, nodes, parentType, returnType } = field;
  let path: Path | undefined;
  try {
    let result = field.read ? field.read(source, key, field.name) : NOT_FETCHED;
    // Most of a large response is scalars, which need no path unless they fail.
    if (returnType.kind === "leaf" && isScalar(result)) return completeLeafValue(returnType.type, result);
    path = pathTo(field, parentPath);
    let info: GraphQLResolveInfo | undefined;
    if (result === NOT_FETCHED || field.needsInfo)
      info = buildResolveInfo(execution, definition, nodes, parentType, path);
    if (info && result === NOT_FETCHED) {
      const args = getArgumentValues(definition, nodes[0] as FieldNode, execution.variableValues);
      result = (definition.resolve ?? execution.fieldResolver)(source, args, execution.contextValue, info);
    }
    return completeWhenResolved(execution, returnType, field, info, path, result);
  } catch (error) {
    return handleFieldError(execution, returnType, field, path ?? pathTo(field, parentPath), error);
  }
}

/** Completes a field's value or a list's item, which may be a promise. What it throws at once is the caller's to handle. */
export function completeWhenResolved(
  execution: Execution,
  type: TypePlan,
  field: FieldPlan,
  info: GraphQLResolveInfo | undefined,
  path: Path,
  result: unknown,
): unknown {
  const completed = isPromise(result)
    ? result.then(completeValue.bind(undefined, execution, type, field, info, path))
    : completeValue(execution, type, field, info, path, result);
  return isPromise(completed)
    ? completed.then(undefined, handleFieldError.bind(undefined, execution, type, field, path))
    : completed;
}

/** Reports an error and gives null, or hands it up where the type allows no null. */
export function handleFieldError(
  execution: Execution,
  type: TypePlan,
  field: FieldPlan,
  path: Path,
  rawError: unknown,
): null {
  const error = locatedError(rawError, field.nodes, responsePathAsArray(path));
  if (type.isNonNull) throw error;
  collectedErrorsOf(execution).add(error, path);
  return null;
}
