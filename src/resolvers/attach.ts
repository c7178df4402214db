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
import type { RequestContext } from "../context/request.js";
import type { SchemaContext } from "../context/schema.js";
import { outputMeaning } from "../model/meaning.js";
import type { Field, Operation } from "../model/model.js";
import { authenticateField } from "../plan/access/field-gate.js";
import { authenticate } from "../plan/access/rules.js";
import { isPointType } from "../scalars/built-in.js";
import { isRecord, toJson } from "../scalars/json.js";
import { inTime, selectionOf, withCall, type ResolverCall } from "./call.js";
import { compute, selectedOn } from "./computed.js";
import { PendingComputation, fetchedOf, type Data } from "./fetched.js";
import { after } from "./maybe-promise.js";
import { resolveMutation } from "./mutation.js";
import { resolveQuery } from "./query.js";
import { NOT_FETCHED, fetchedValue, readFetched, readPrimitive, readers } from "./readers.js";
import { withNodesFetched } from "./returned-nodes.js";
import { kitResolvers, resolverIn, typeNameOf, userResolver, type Resolver } from "./user-resolvers.js";

type Definition = GraphQLField<unknown, unknown>;

const fetchedOrDefault: Resolver = (source, args, context, info) => {
  const value = fetchedValue(source, info.path.key as string, info.fieldName);
  return value === NOT_FETCHED ? defaultFieldResolver(source, args, context, info) : value;
};
readers.set(fetchedOrDefault, readFetched);

/** An object that a user's resolver made may hold the driver's integers and points, which these types cannot serialise. */
function needsConversion({ builtIn }: Field): boolean {
  return builtIn === "Int" || builtIn === "Float" || builtIn === "ID" || isPointType(builtIn);
}

const driverValue: Resolver = (source, args, context, info) => {
  const own = (source as Data)[info.fieldName];
  const value = typeof own === "function" ? defaultFieldResolver(source, args, context, info) : own;
  return typeof value === "object" && value !== null ? after(value, toJson) : value;
};
readers.set(driverValue, readPrimitive);

const ROOT_OPERATIONS: Record<string, readonly Operation[]> = {
  query: ["READ"],
  mutation: ["CREATE", "UPDATE", "DELETE"],
  subscription: ["SUBSCRIBE"],
};

/** Asks the `@authentication` of a field that no plan has been through: a root field of the user's, or one of their own object. */
function authenticateUnplanned(request: RequestContext, field: Field): void {
  const { owner } = field;
  if (owner.kind !== "root") return authenticateField(request, field, "READ");
  for (const operation of ROOT_OPERATIONS[owner.operation] ?? [])
    for (const holder of [owner, field]) authenticate(request, holder, operation);
}

type Path = GraphQLResolveInfo["path"];

/** The places in responses where a `terminating` field stands. */
const terminated = new WeakSet<Path>();

function isTerminated(path: Path | undefined): boolean {
  return path !== undefined && (terminated.has(path) || isTerminated(path.prev));
}

function ownResolver(schema: SchemaContext, type: GraphQLObjectType, field: Field): Resolver {
  const given = userResolver(schema, field, type.name);
  const terminates = field.kind === "computed" && field.terminating;
  const entity = schema.library.model.entities.get(field.typeName);
  const converts = needsConversion(field);
  // A map from a `@cypher` statement may hold nodes, which are still to be fetched.
  const handsOver = !given && field.kind !== "property";

  const answer = (call: ResolverCall, source: unknown, args: Data, fetched: unknown): unknown => {
    if (fetched instanceof PendingComputation) return compute(call, given, fetched, source, args);
    if (fetched === NOT_FETCHED) authenticateUnplanned(call.request, field);
    const own =
      fetched === NOT_FETCHED
        ? source
        : { ...(field.requires && fetchedOf(source)?.given), ...selectedOn(source), [field.name]: fetched };
    return (given ?? defaultFieldResolver)(own, args, call.request.context, call.info);
  };
  const resolve: Resolver = (source, args: Data, context, info) => {
    const fetched = fetchedValue(source, info.path.key as string, info.fieldName);
    if (handsOver && fetched !== NOT_FETCHED && !(fetched instanceof PendingComputation)) return fetched;
    return withCall(schema, context, info, (call) => {
      const result = inTime(call, answer(call, source, args, fetched));
      if (terminates) terminated.add(info.path);
      if (entity && !isTerminated(info.path))
        return withNodesFetched(call, entity, selectionOf(call, type.name, field.name), result);
      return converts ? after(result, toJson) : result;
    });
  };
  kitResolvers.add(resolve);
  if (handsOver) readers.set(resolve, readFetched);
  return resolve;
}

function resolverFor(schema: SchemaContext, type: GraphQLObjectType, definition: Definition): Resolver | undefined {
  const meaning = outputMeaning(definition);
  const given = resolverIn(schema, type.name, definition.name);
  const root =
    (resolve: typeof resolveQuery): Resolver =>
    (_source, args: Data, context, info) =>
      withCall(schema, context, info, (call) => resolve(call, selectionOf(call, type.name, definition.name), args));

  switch (meaning?.kind) {
    case "field": {
      const { field } = meaning;
      if (field.kind === "cypher" && field.owner.kind === "root" && !given)
        return root((call, selection, args) => {
          authenticateUnplanned(call.request, field);
          return resolveQuery(call, selection, args);
        });
      const isPlain = field.kind === "property" && field.leaf && !userResolver(schema, field, type.name);
      if (!isPlain) return ownResolver(schema, type, field);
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
        given ??
        definition.resolve ??
        (meaning && !isLeafType(getNamedType(definition.type)) ? fetchedOrDefault : undefined)
      );
  }
}

/** Gives every field its resolver: ours, the user's, or the user's within ours. */
export function attachResolvers(schema: SchemaContext): void {
  for (const type of Object.values(schema.built.getTypeMap())) {
    if (isAbstractType(type))
      type.resolveType ??= (value, context, info) =>
        typeNameOf(schema, value, context, info, type) as string | undefined;
    if (!isObjectType(type) || isIntrospectionType(type)) continue;
    const given = schema.resolvers[type.name] ?? {};
    const isTypeOf = resolverIn(schema, type.name, "__isTypeOf") as GraphQLObjectType["isTypeOf"];
    if (isTypeOf)
      type.isTypeOf = (value, context, info) => fetchedOf(value) !== undefined || isTypeOf(value, context, info);
    for (const definition of Object.values(type.getFields())) {
      definition.resolve = resolverFor(schema, type, definition);
      const config = Object.hasOwn(given, definition.name) ? given[definition.name] : undefined;
      const meaning = outputMeaning(definition);
      if (!isRecord(config) || typeof config.subscribe !== "function") continue;
      const subscribe = config.subscribe as Resolver;
      definition.subscribe = (source, args, context, info) =>
        withCall(schema, context, info, (call) => {
          if (meaning?.kind === "field") authenticateUnplanned(call.request, meaning.field);
          return subscribe(source, args, call.request.context, info);
        });
    }
  }
}
