// A field's value in the database: its property, or a call of its `@cypher` statement.
import { GraphQLList, valueFromAST, type GraphQLField, type GraphQLObjectType } from "graphql";
import type { StatementContext } from "../../context/statement.js";
import { defined } from "../../errors.js";
import { listDepth } from "../../model/definitions.js";
import type { CypherField, Field } from "../../model/model.js";
import { coordinate, storedAs } from "../../model/navigate.js";
import type { CypherCall, Side, Value } from "../data/read.js";
import { externalValues } from "../entities/representations.js";
import { driverValue } from "../inputs/driver-value.js";
import { leafType } from "../inputs/leaves.js";

export const NULL: Value = { kind: "null" };

export function sideOf({ owner }: Field): Side {
  return owner.kind === "edge" ? "edge" : "node";
}

/** A field with its arguments, as a selection gives them. */
export interface Invocation {
  readonly definition: GraphQLField<unknown, unknown>;
  readonly args: Readonly<Record<string, unknown>>;
}

function byDefault(statement: StatementContext, field: CypherField): Invocation | undefined {
  if (!field.definition.arguments?.length) return undefined;
  const type = statement.internal.schema().getType(field.owner.name) as GraphQLObjectType;
  const definition = defined(type.getFields()[field.name], coordinate(field));
  return {
    definition,
    args: Object.fromEntries(definition.args.map(({ name, defaultValue }) => [name, defaultValue])),
  };
}

function parameterValue(
  statement: StatementContext,
  field: CypherField,
  name: string,
  invocation: Invocation | undefined,
): unknown {
  // The generated arguments act on the statement's result, and are none of its parameters.
  const isDeclared = field.definition.arguments?.some((arg) => arg.name.value === name);
  const argument = isDeclared && invocation?.definition.args.find((arg) => arg.name === name);
  if (argument) return driverValue(invocation?.args[name], argument.type);
  const { cypherParams = {} } = statement.context;
  if (name === "jwt") return statement.claims ?? {};
  if (name === "isAuthenticated") return statement.claims !== undefined;
  if (Object.hasOwn(cypherParams, name)) return cypherParams[name] ?? null;
  if (name === "cypherParams") return cypherParams;
  if (name === "auth" && (statement.request.readsTokens || statement.claims)) return statement.request.auth;
  throw new Error(
    `Expected parameter(s): ${name}. It is no argument of ${coordinate(field)}, and not in the context's cypherParams.`,
  );
}

/** `path` leads from the representation to the object that has the field, where to-one relationships alone do. */
export function cypherCall(
  statement: StatementContext,
  field: CypherField,
  invocation = byDefault(statement, field),
  path?: readonly string[],
): CypherCall {
  const names = field.statement.parts.flatMap((part) => (typeof part === "string" ? [] : part.parameter));
  return {
    name: field.name,
    statement: field.statement,
    listDepth: listDepth(field.definition.type),
    side: field.owner.kind === "root" ? undefined : sideOf(field),
    parameters: new Map(names.map((name) => [name, parameterValue(statement, field, name, invocation)])),
    hasArguments: Boolean(field.definition.arguments?.length),
    external: field.requires && externalValues(statement, field, path),
  };
}

/** A field's value for a filter, sort or aggregate. It is null where the type has the field in a form that has none. */
export function fieldValue(statement: StatementContext, field: Field | undefined, invocation?: Invocation): Value {
  if (field?.kind === "cypher")
    return { kind: "cypher", call: cypherCall(statement, field, invocation), list: field.list };
  const property = field?.kind === "globalId" ? field.of : storedAs(field);
  return property ? { kind: "property", side: sideOf(property), key: property.key } : NULL;
}

/** The value with the fallback of `@coalesce`. */
export function coalescedValue(statement: StatementContext, field: Field | undefined): Value {
  const value = fieldValue(statement, field);
  const type = field?.kind === "property" && field.coalesce && leafType(statement, field);
  if (!type || value.kind !== "property") return value;
  const whole = field.list ? new GraphQLList(type) : type;
  return { ...value, fallback: driverValue(valueFromAST(field.coalesce, whole), whole) };
}
