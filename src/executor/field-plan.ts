// What is the same for a field in every row: its definition, its type, its subfields, and how its value is read.
// Plans last for one run, so they may depend on its variables, and they see the resolvers as they are at that time.
import {
  defaultFieldResolver,
  getArgumentValues,
  getNamedType,
  isAbstractType,
  isLeafType,
  isListType,
  isNonNullType,
  isObjectType,
  TypeNameMetaFieldDef,
  type FieldNode,
  type GraphQLAbstractType,
  type GraphQLField,
  type GraphQLLeafType,
  type GraphQLObjectType,
  type GraphQLOutputType,
} from "graphql";
import { getFieldDef, type ExecutionContext } from "../internals/graphql-execution.js";
import { collectSubfields } from "../internals/graphql.js";
import { readers, readProperty, type Reader } from "../resolvers/readers.js";
import type { Resolver } from "../resolvers/user-resolvers.js";

export interface Execution extends ExecutionContext {
  /** Gives what lies beneath a server's wrapper, if the wrapper need not run. Unset stands for the default resolver. */
  readonly unwrap?: (resolver: Resolver) => Resolver | undefined;
}

/** An output type as plain data. graphql-js's own predicates are too slow to ask of each value. */
export type TypePlan = { readonly isNonNull: boolean } & (
  | { readonly kind: "leaf"; readonly type: GraphQLLeafType }
  | { readonly kind: "object"; readonly type: GraphQLObjectType }
  | { readonly kind: "abstract"; readonly type: GraphQLAbstractType }
  | { readonly kind: "list"; readonly type: TypePlan }
);

export interface FieldPlan {
  /** The response key. */
  readonly key: string;
  readonly name: string;
  readonly nodes: readonly FieldNode[];
  readonly parentType: GraphQLObjectType;
  readonly definition: GraphQLField<unknown, unknown>;
  readonly returnType: TypePlan;
  /** Reads the value in place of the resolver. Unset where the resolver must always be called. */
  readonly read: Reader | undefined;
  /** Completing its value calls `resolveType` or `isTypeOf`, which take the field's `info`. */
  readonly needsInfo: boolean;
  /** The plans of its subfields, for each object type that has been met. */
  subfields: Map<GraphQLObjectType, SelectionPlan> | undefined;
}

export interface SelectionPlan {
  readonly fields: readonly FieldPlan[];
  /** A plain object cannot take the key `__proto__`. */
  readonly hasProtoKey: boolean;
}

function planType(declared: GraphQLOutputType): TypePlan {
  const isNonNull = isNonNullType(declared);
  const type = isNonNull ? declared.ofType : declared;
  if (isLeafType(type)) return { isNonNull, kind: "leaf", type };
  if (isListType(type)) return { isNonNull, kind: "list", type: planType(type.ofType) };
  return isAbstractType(type) ? { isNonNull, kind: "abstract", type } : { isNonNull, kind: "object", type };
}

function readerOf(
  execution: Execution,
  parentType: GraphQLObjectType,
  definition: FieldPlan["definition"],
  node: FieldNode,
): Reader | undefined {
  if (definition === TypeNameMetaFieldDef) return () => parentType.name;
  const { resolve } = definition;
  const resolver = (resolve && execution.unwrap ? execution.unwrap(resolve) : resolve) ?? execution.fieldResolver;
  const reader = resolver === defaultFieldResolver ? readProperty : readers.get(resolver);
  try {
    if (reader && definition.args.length > 0) getArgumentValues(definition, node, execution.variableValues);
    return reader;
  } catch {
    // A bad argument is an error in each row, which calling the resolver reports.
    return undefined;
  }
}

/** Plans the fields that `collectFields` has grouped by response key. */
export function planFields(
  execution: Execution,
  parentType: GraphQLObjectType,
  grouped: ReadonlyMap<string, readonly FieldNode[]>,
): SelectionPlan {
  const fields: FieldPlan[] = [];
  for (const [key, nodes] of grouped) {
    const node = nodes[0] as FieldNode;
    const definition = getFieldDef(execution.schema, parentType, node);
    if (!definition) continue;
    const named = getNamedType(definition.type);
    fields.push({
      key,
      name: definition.name,
      nodes,
      parentType,
      definition,
      returnType: planType(definition.type),
      read: readerOf(execution, parentType, definition, node),
      needsInfo: isObjectType(named) ? Boolean(named.isTypeOf) : isAbstractType(named),
      subfields: undefined,
    });
  }
  return { fields, hasProtoKey: grouped.has("__proto__") };
}

export function planSubfields(execution: Execution, field: FieldPlan, type: GraphQLObjectType): SelectionPlan {
  let plan = field.subfields?.get(type);
  if (!plan) {
    const { schema, fragments, variableValues } = execution;
    plan = planFields(execution, type, collectSubfields(schema, fragments, variableValues, type, field.nodes));
    (field.subfields ??= new Map()).set(type, plan);
  }
  return plan;
}
