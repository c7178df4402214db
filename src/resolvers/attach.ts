import {
  defaultFieldResolver,
  getNamedType,
  isAbstractType,
  isIntrospectionType,
  isLeafType,
  isObjectType,
  type GraphQLField,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
} from "graphql";
import { outputMeaning } from "../model/meaning.js";
import type { Field, Operation } from "../model/model.js";
import { authenticate } from "../plan/access.js";
import { authenticateField } from "../plan/field-gate.js";
import { isPointType } from "../scalars/built-in.js";
import { isRecord, toJson } from "../scalars/json.js";
import { compute, selectedOn } from "./computed.js";
import { Prepared, heldAt, heldBy, type Data } from "./held.js";
import { after } from "./maybe-promise.js";
import { resolveMutation } from "./mutation.js";
import { resolveQuery } from "./query.js";
import { withNodesFetched } from "./returned-nodes.js";
import { inCall, inTime, selectionOf, type Call, type Runtime } from "./runtime.js";
import { kitResolvers, resolverIn, typeNameOf, userResolver, type Resolver } from "./user-resolvers.js";

type Definition = GraphQLField<unknown, unknown>;

const NOT_HELD = Symbol("not held");

/** The value that was fetched for this very response key. Each alias has its own. */
function heldValue(source: unknown, { path, fieldName }: GraphQLResolveInfo): unknown {
  const held = heldBy(source);
  const index = held?.shape.keys.get(path.key as string) ?? -1;
  return held?.shape.entries[index]?.name === fieldName ? heldAt(source, held, index) : NOT_HELD;
}

const heldOrOwn: Resolver = (source, args, context, info) => {
  const value = heldValue(source, info);
  return value === NOT_HELD ? defaultFieldResolver(source, args, context, info) : value;
};

/** An object that a user's resolver made may hold the driver's integers and points, which these types cannot serialise. */
function needsConversion({ builtIn }: Field): boolean {
  return builtIn === "Int" || builtIn === "Float" || builtIn === "ID" || isPointType(builtIn);
}

const driverValue: Resolver = (source, args, context, info) => {
  const own = (source as Data)[info.fieldName];
  const value = typeof own === "function" ? defaultFieldResolver(source, args, context, info) : own;
  return typeof value === "object" && value !== null ? after(value, toJson) : value;
};

const ROOT_OPERATIONS: Record<string, readonly Operation[]> = {
  query: ["READ"],
  mutation: ["CREATE", "UPDATE", "DELETE"],
  subscription: ["SUBSCRIBE"],
};

/** For a field that no plan has been through: a root field of the user's, or one on an object that they made. */
export function admit({ caller }: Pick<Call, "caller">, field: Field): void {
  const { owner } = field;
  if (owner.kind !== "root") return authenticateField(caller, field, "READ");
  for (const operation of ROOT_OPERATIONS[owner.operation] ?? [])
    for (const holder of [owner, field]) authenticate(caller, holder, operation);
}

type Path = GraphQLResolveInfo["path"];

/** The places in responses where a `terminating` field stands. */
const terminated = new WeakSet<Path>();

function isTerminated(path: Path | undefined): boolean {
  return path !== undefined && (terminated.has(path) || isTerminated(path.prev));
}

function ownResolver(runtime: Runtime, type: GraphQLObjectType, field: Field): Resolver {
  const given = userResolver(runtime, field, type.name);
  const terminates = field.kind === "computed" && field.terminating;
  const entity = runtime.model.entities.get(field.typeName);
  const converts = needsConversion(field);

  const answer = (call: Call, source: unknown, args: Data, held: unknown): unknown => {
    if (held instanceof Prepared) return compute(call, given, held, source, args);
    if (held === NOT_HELD) admit(call, field);
    const own =
      held === NOT_HELD
        ? source
        : { ...(field.requires && heldBy(source)?.given), ...selectedOn(source), [field.name]: held };
    return (given ?? defaultFieldResolver)(own, args, call.caller.context, call.info);
  };
  const resolve: Resolver = (source, args: Data, context, info) => {
    const held = heldValue(source, info);
    // A map from a `@cypher` statement may hold nodes, which are still to be fetched.
    if (!given && held !== NOT_HELD && !(held instanceof Prepared) && field.kind !== "property") return held;
    return inCall(runtime, context, info, (call) => {
      const result = inTime(call, answer(call, source, args, held));
      if (terminates) terminated.add(info.path);
      if (entity && !isTerminated(info.path))
        return withNodesFetched(call, entity, selectionOf(call, type.name, field.name), result);
      return converts ? after(result, toJson) : result;
    });
  };
  kitResolvers.add(resolve);
  return resolve;
}

function resolverFor(runtime: Runtime, type: GraphQLObjectType, definition: Definition): Resolver | undefined {
  const meaning = outputMeaning(definition);
  const given = resolverIn(runtime, type.name, definition.name);
  const root =
    (resolve: typeof resolveQuery): Resolver =>
    (_source, args: Data, context, info) =>
      inCall(runtime, context, info, (call) => resolve(call, selectionOf(call, type.name, definition.name), args));

  switch (meaning?.kind) {
    case "field": {
      const { field } = meaning;
      if (field.kind === "cypher" && field.owner.kind === "root" && !given)
        return root((call, selection, args) => {
          admit(call, field);
          return resolveQuery(call, selection, args);
        });
      const isPlain = field.kind === "property" && field.leaf && !userResolver(runtime, field, type.name);
      if (!isPlain) return ownResolver(runtime, type, field);
      return needsConversion(field) ? driverValue : undefined;
    }
    case "root":
    case "fulltext":
    case "vector":
    case "globalNode":
      return given ?? root(resolveQuery);
    case "mutation":
      return given ?? root((call, selection, args) => resolveMutation(call, selection, args, meaning));
    default:
      return (
        given ?? definition.resolve ?? (meaning && !isLeafType(getNamedType(definition.type)) ? heldOrOwn : undefined)
      );
  }
}

/** Gives every field its resolver: ours, the user's, or the user's within ours. */
export function attachResolvers(runtime: Runtime): void {
  for (const type of Object.values(runtime.schema.getTypeMap())) {
    if (isAbstractType(type))
      type.resolveType ??= (value, context, info) =>
        typeNameOf(runtime, value, context, info, type) as string | undefined;
    if (!isObjectType(type) || isIntrospectionType(type)) continue;
    const given = runtime.settings.resolvers[type.name] ?? {};
    const isTypeOf = resolverIn(runtime, type.name, "__isTypeOf") as GraphQLObjectType["isTypeOf"];
    if (isTypeOf)
      type.isTypeOf = (value, context, info) => heldBy(value) !== undefined || isTypeOf(value, context, info);
    for (const definition of Object.values(type.getFields())) {
      definition.resolve = resolverFor(runtime, type, definition);
      const config = Object.hasOwn(given, definition.name) ? given[definition.name] : undefined;
      const meaning = outputMeaning(definition);
      if (!isRecord(config) || typeof config.subscribe !== "function") continue;
      const subscribe = config.subscribe as Resolver;
      definition.subscribe = (source, args, context, info) =>
        inCall(runtime, context, info, (call) => {
          if (meaning?.kind === "field") admit(call, meaning.field);
          return subscribe(source, args, call.caller.context, info);
        });
    }
  }
}
