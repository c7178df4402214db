// Ties each call of a resolver to the request that it is part of.
import { OperationTypeNode, type GraphQLResolveInfo } from "graphql";
import { RequestContext } from "../context/request.js";
import type { SchemaContext } from "../context/schema.js";
import { StatementContext } from "../context/statement.js";
import { viewOf } from "../context/view.js";
import { isTransaction } from "../database/session.js";
import { asError, defined } from "../errors.js";
import type { Settings } from "../model/settings.js";
import type { Neo4jGraphQLContext } from "../options.js";
import type { Selection } from "../plan/data/shape.js";
import { checkOperation } from "../plan/limits/operation-meter.js";
import { objectType } from "../plan/read/selection.js";
import { after, isPromise, type MaybePromise } from "./maybe-promise.js";
import { inRootSpan } from "./root-span.js";

/** One call of one resolver. */
export interface ResolverCall {
  readonly request: RequestContext;
  readonly info: GraphQLResolveInfo;
}

/** A statement to run for a call, within the deadline of its root field. */
export function newStatement({ request, info }: ResolverCall): StatementContext {
  return new StatementContext(request, request.deadlineAt(info.path));
}

/** What the user's code has returned, waited for until the deadline. */
export function inTime<T>({ request, info }: ResolverCall, result: MaybePromise<T>): MaybePromise<T> {
  return isPromise(result) ? request.deadlineAt(info.path).race(result) : result;
}

/** A request that has begun. */
interface Run {
  readonly request: RequestContext;
  /** The context as graphql-js has it. */
  readonly given: unknown;
  /** What its resolvers must wait for, or the error that refuses them all. Unset once they can go ahead. */
  pending?: Promise<void> | Error;
}

/** graphql-js coerces the variables anew for each run, so that object tells runs apart and goes when they end. */
const runs = new WeakMap<object, Run>();

/** `graphql-ws` puts what a client sends on connecting under `connectionParams`. Only a token is taken from there. */
function withConnectionToken(context: Neo4jGraphQLContext, { authPlugin }: Settings): Neo4jGraphQLContext {
  const token = context.connectionParams?.token ?? (authPlugin && context.connectionParams?.authorization);
  return context.token === undefined && typeof token === "string" ? viewOf(context, { token }) : context;
}

function start(schema: SchemaContext, given: unknown, info: GraphQLResolveInfo): Run {
  const { settings } = schema.library;
  const own = (given ?? {}) as Neo4jGraphQLContext;
  const context =
    info.operation.operation === OperationTypeNode.SUBSCRIPTION ? withConnectionToken(own, settings) : own;
  const document = { schema: schema.built, fragments: info.fragments, variables: info.variableValues };
  const target = context.executionContext;
  const isTimed = settings.limits.timeout !== Infinity && !(target && isTransaction(target));
  const run: Run = { request: new RequestContext(schema, document, context, { isTimed }), given };
  try {
    checkOperation(settings, document, info.operation);
    run.pending = run.request.identify()?.then(() => (run.pending = undefined));
  } catch (error) {
    run.pending = asError(error);
  }
  return run;
}

/** Runs a resolver's work once its operation has been measured and its caller is known. Both happen once a request. */
function admit<T>(
  schema: SchemaContext,
  context: unknown,
  info: GraphQLResolveInfo,
  work: (call: ResolverCall) => MaybePromise<T>,
): MaybePromise<T> {
  let run = runs.get(info.variableValues);
  if (run?.request.schema !== schema || (run.given !== context && run.request.view !== context))
    runs.set(info.variableValues, (run = start(schema, context, info)));
  const { request, pending } = run;
  if (pending instanceof Error) throw pending;
  // A root field's time starts here.
  if (!info.path.prev) request.deadlineAt(info.path);
  const call = { request, info };
  return pending ? after(inTime(call, pending), () => work(call)) : work(call);
}

/** Runs a resolver's work as a part of its request, and a root field's in a span. */
export function withCall<T>(
  schema: SchemaContext,
  context: unknown,
  info: GraphQLResolveInfo,
  work: (call: ResolverCall) => MaybePromise<T>,
): MaybePromise<T> {
  return info.path.prev
    ? admit(schema, context, info, work)
    : inRootSpan(info, () => admit(schema, context, info, work));
}

/** Calls the user's code with the request's view of the context, once the caller is known. */
export function withView<T>(
  schema: SchemaContext,
  context: unknown,
  info: GraphQLResolveInfo,
  work: (view: Neo4jGraphQLContext) => MaybePromise<T>,
): MaybePromise<T> {
  return admit(schema, context, info, ({ request }) => work(request.view));
}

/** The field that is being resolved, in the types as they were built. */
export function selectionOf(
  { request: { document }, info }: ResolverCall,
  typeName = info.parentType.name,
  fieldName = info.fieldName,
): Selection {
  const parent = objectType({ document }, typeName);
  return {
    document,
    parent,
    definition: defined(parent.getFields()[fieldName], `the field ${fieldName}`),
    nodes: info.fieldNodes,
  };
}
