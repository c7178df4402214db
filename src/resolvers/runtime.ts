import type { GraphQLResolveInfo, GraphQLSchema } from "graphql";
import type { JWTPayload } from "jose";
import { withClaims } from "../auth/context.js";
import type { TokenReader } from "../auth/token.js";
import type { EventEntry } from "../cypher/journal.js";
import { Deadline } from "../database/deadline.js";
import { isTransaction, type Client } from "../database/session.js";
import type { Model } from "../model/model.js";
import { propertiesOf } from "../model/navigate.js";
import type { Settings } from "../model/settings.js";
import type { Neo4jGraphQLContext } from "../options.js";
import { Budget } from "../plan/limits/budget.js";
import { checkOperation } from "../plan/limits/operation-meter.js";
import { valueAt, type Caller, type InternalView, type Request } from "../plan/request.js";
import type { Document, Selection } from "../plan/shape.js";
import { objectType } from "../plan/selection.js";
import { defined } from "../errors.js";
import { isPromise, after, type MaybePromise } from "./maybe-promise.js";

/** All that the resolvers of one schema share. */
export interface Runtime {
  readonly model: Model;
  readonly settings: Settings;
  /** The schema as it was built. The one that runs may be a transformed copy. */
  readonly schema: GraphQLSchema;
  readonly internal: InternalView;
  readonly tokens?: TokenReader;
  readonly rights: "caller" | "all";
  /** Is given the events of each write, once it has been committed. */
  readonly publish?: (events: readonly EventEntry[], caller: Caller) => MaybePromise<void>;
}

/** One run of one operation. */
export interface Execution {
  readonly runtime: Runtime;
  readonly caller: Caller;
  readonly document: Document;
  /** Batches that the rows of this run gather in. */
  readonly batches: Map<unknown, unknown>;
  /** The limit `values` bounds both the records that arrive and the answer that is made of them. */
  readonly values: { readonly received: Budget; readonly answered: Budget };
}

/** One call of one resolver. */
export interface Call extends Execution {
  readonly info: GraphQLResolveInfo;
  /** That of the root field which this field is, or stands beneath. */
  readonly deadline: Deadline;
}

/** What the database layer needs to run a call's statements. */
export function clientOf({ deadline, values }: Call, { settings, context, suspects }: Request): Client {
  return { settings, context, suspects, deadline, received: values.received };
}

/** What the user's code has returned, waited for until the deadline. */
export function inTime<T>({ deadline }: Pick<Call, "deadline">, result: MaybePromise<T>): MaybePromise<T> {
  return isPromise(result) ? deadline.race(result) : result;
}

function claimsOf({ claims }: Model, jwt: JWTPayload): Record<string, unknown> {
  const mapped = propertiesOf(claims).filter(({ key, name }) => key !== name);
  return { ...jwt, ...Object.fromEntries(mapped.map(({ key, name }) => [name, valueAt(jwt, key) ?? null])) };
}

export function identify(runtime: Runtime, given: unknown): MaybePromise<Caller> {
  const { model, settings, internal, rights, tokens } = runtime;
  const context = (given ?? {}) as Neo4jGraphQLContext;
  const caller = (jwt: JWTPayload | undefined): Caller => ({
    model,
    settings,
    internal,
    rights,
    context: jwt && jwt !== context.jwt ? withClaims(context, jwt) : context,
    claims: jwt && claimsOf(model, jwt),
  });
  if (context.jwt || !tokens || typeof context.token !== "string") return caller(context.jwt ?? undefined);
  return tokens.read(context.token, context).then(caller);
}

interface Started {
  readonly runtime: Runtime;
  readonly context: unknown;
  /** An operation past a limit is measured once, however many of its resolvers ask. */
  execution: MaybePromise<Execution> | Error;
  /** By the root field's response key. Unset where the run has no timeout. */
  readonly deadlines?: Map<string | number, Deadline>;
}

/** graphql-js coerces the variables anew for each run, so that object tells runs apart and goes when they end. */
const runs = new WeakMap<object, Started>();

function start(runtime: Runtime, context: unknown, info: GraphQLResolveInfo): Started {
  const document = { schema: runtime.schema, fragments: info.fragments, variables: info.variableValues };
  try {
    checkOperation(runtime.settings, document, info.operation);
  } catch (error) {
    return { runtime, context, execution: error as Error };
  }
  const { settings } = runtime;
  const values = { received: new Budget(settings, "values"), answered: new Budget(settings, "values") };
  const ready = (caller: Caller): Execution => ({ runtime, caller, document, batches: new Map(), values });
  const target = (context as Neo4jGraphQLContext | null | undefined)?.executionContext;
  const isTimed = settings.limits.timeout !== Infinity && !(target && isTransaction(target));
  const caller = identify(runtime, context);
  // Once the token is verified, later resolvers of the run need not wait for a promise.
  const started: Started = {
    runtime,
    context,
    deadlines: isTimed ? new Map() : undefined,
    execution: isPromise(caller) ? caller.then((known) => (started.execution = ready(known))) : ready(caller),
  };
  return started;
}

/** A root field's time starts with its first resolver, so each of a mutation's fields has the whole of it. */
function deadlineOf({ runtime, deadlines }: Started, { path }: GraphQLResolveInfo): Deadline {
  if (!deadlines) return Deadline.NEVER;
  while (path.prev) path = path.prev;
  let deadline = deadlines.get(path.key);
  if (!deadline) deadlines.set(path.key, (deadline = new Deadline(runtime.settings.limits.timeout)));
  return deadline;
}

export function inCall<T>(
  runtime: Runtime,
  context: unknown,
  info: GraphQLResolveInfo,
  work: (call: Call) => MaybePromise<T>,
): MaybePromise<T> {
  let run = runs.get(info.variableValues);
  if (run?.runtime !== runtime || run.context !== context)
    runs.set(info.variableValues, (run = start(runtime, context, info)));
  if (run.execution instanceof Error) throw run.execution;
  const deadline = deadlineOf(run, info);
  // This runs for each row of a computed field, where a spread would cost as much as all the rest.
  return after(inTime({ deadline }, run.execution), ({ caller, document, batches, values }) =>
    work({ runtime, caller, document, batches, values, info, deadline }),
  );
}

/** The field that is being resolved, in the types as they were built. */
export function selectionOf(
  { document, info }: Call,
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
