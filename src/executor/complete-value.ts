// The specification's "Value Completion", with graphql-js's messages.
import {
  GraphQLError,
  isObjectType,
  type GraphQLAbstractType,
  type GraphQLLeafType,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
} from "graphql";
import { isIterableObject, type Path } from "../internals/graphql-execution.js";
import { inspect } from "../internals/graphql.js";
import { after, isPromise } from "../resolvers/maybe-promise.js";
import { completeWhenResolved, executeFields, handleFieldError } from "./execute-fields.js";
import { planSubfields, type Execution, type FieldPlan, type TypePlan } from "./field-plan.js";

/** It is there for every field that `needsInfo`. */
type Info = GraphQLResolveInfo | undefined;

const coordinateOf = ({ parentType, name }: FieldPlan): string => `${parentType.name}.${name}`;

export function completeValue(
  execution: Execution,
  plan: TypePlan,
  field: FieldPlan,
  info: Info,
  path: Path,
  result: unknown,
): unknown {
  if (result == null) {
    if (plan.isNonNull) throw new Error(`Cannot return null for non-nullable field ${coordinateOf(field)}.`);
    return null;
  }
  if (typeof result === "object" && result instanceof Error) throw result;
  switch (plan.kind) {
    case "leaf":
      return completeLeafValue(plan.type, result);
    case "list":
      return completeListValue(execution, plan.type, field, info, path, result);
    case "abstract":
      return completeAbstractValue(execution, plan.type, field, info as GraphQLResolveInfo, path, result);
    case "object":
      return completeObjectValue(execution, plan.type, field, info, path, result);
  }
}

export function completeLeafValue(type: GraphQLLeafType, result: unknown): unknown {
  const serialized: unknown = type.serialize(result);
  if (serialized != null) return serialized;
  throw new Error(
    `Expected \`${inspect(type)}.serialize(${inspect(result)})\` to return non-nullable value, returned: ${inspect(serialized)}`,
  );
}

function completeListValue(
  execution: Execution,
  itemType: TypePlan,
  field: FieldPlan,
  info: Info,
  path: Path,
  result: unknown,
): unknown {
  if (!isIterableObject(result))
    throw new GraphQLError(`Expected Iterable, but did not find one for field "${coordinateOf(field)}".`);
  const items: unknown[] = [];
  let containsPromise = false;
  for (const item of result) {
    const itemPath = { prev: path, key: items.length, typename: undefined };
    try {
      const completed = completeWhenResolved(execution, itemType, field, info, itemPath, item);
      if (isPromise(completed)) containsPromise = true;
      items.push(completed);
    } catch (error) {
      // graphql-js leaves the items that are under way to reject unheard, which ends the process.
      if (containsPromise && itemType.isNonNull) void Promise.allSettled(items);
      items.push(handleFieldError(execution, itemType, field, itemPath, error));
    }
  }
  return containsPromise ? Promise.all(items) : items;
}

function completeAbstractValue(
  execution: Execution,
  type: GraphQLAbstractType,
  field: FieldPlan,
  info: GraphQLResolveInfo,
  path: Path,
  result: unknown,
): unknown {
  const resolveType = type.resolveType ?? execution.typeResolver;
  return after(resolveType(result, execution.contextValue, info, type), (name) => {
    const runtimeType = ensureValidRuntimeType(execution, name, type, field, result);
    return completeObjectValue(execution, runtimeType, field, info, path, result);
  });
}

function ensureValidRuntimeType(
  { schema }: Execution,
  name: unknown,
  type: GraphQLAbstractType,
  field: FieldPlan,
  result: unknown,
): GraphQLObjectType {
  const { nodes } = field;
  if (typeof name !== "string") {
    if (isObjectType(name))
      throw new GraphQLError(
        "Support for returning GraphQLObjectType from resolveType was removed in graphql-js@16.0.0 please return type name instead.",
      );
    const rule = `Abstract type "${type.name}" must resolve to an Object type at runtime for field "${coordinateOf(field)}"`;
    if (name != null) throw new GraphQLError(`${rule} with value ${inspect(result)}, received "${inspect(name)}".`);
    throw new GraphQLError(
      `${rule}. Either the "${type.name}" type should provide a "resolveType" function or each possible type should provide an "isTypeOf" function.`,
      { nodes },
    );
  }
  const runtimeType = schema.getType(name);
  if (isObjectType(runtimeType) && schema.isSubType(type, runtimeType)) return runtimeType;
  const message = !runtimeType
    ? `Abstract type "${type.name}" was resolved to a type "${name}" that does not exist inside the schema.`
    : isObjectType(runtimeType)
      ? `Runtime Object type "${name}" is not a possible type for "${type.name}".`
      : `Abstract type "${type.name}" was resolved to a non-object type "${name}".`;
  throw new GraphQLError(message, { nodes });
}

function completeObjectValue(
  execution: Execution,
  type: GraphQLObjectType,
  field: FieldPlan,
  info: Info,
  path: Path,
  result: unknown,
): unknown {
  const subfields = planSubfields(execution, field, type);
  if (!type.isTypeOf) return executeFields(execution, subfields, result, path);
  return after(type.isTypeOf(result, execution.contextValue, info as GraphQLResolveInfo), (isOfType) => {
    if (isOfType) return executeFields(execution, subfields, result, path);
    throw new GraphQLError(`Expected value of type "${type.name}" but got: ${inspect(result)}.`, {
      nodes: field.nodes,
    });
  });
}
