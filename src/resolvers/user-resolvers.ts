import {
  defaultTypeResolver,
  type GraphQLAbstractType,
  type GraphQLFieldResolver,
  type GraphQLResolveInfo,
  type GraphQLTypeResolver,
} from "graphql";
import type { SchemaContext } from "../context/schema.js";
import { refusal } from "../errors.js";
import type { Field } from "../model/model.js";
import { fieldsOf } from "../model/navigate.js";
import { isRecord } from "../scalars/json.js";
import { fetchedOf, returnedMaps, typeNames } from "./fetched.js";
import { after, type MaybePromise } from "./maybe-promise.js";

export type Resolver = GraphQLFieldResolver<unknown, unknown>;

/** The resolvers that the kit has put on fields, to tell them from one that replaces them later. */
export const kitResolvers = new WeakSet<Resolver>();

/** A resolver is a function, or an object with one under `resolve`. */
export function resolverIn({ resolvers }: SchemaContext, typeName: string, fieldName: string): Resolver | undefined {
  const type = resolvers[typeName];
  const given = type && Object.hasOwn(type, fieldName) ? type[fieldName] : undefined;
  const resolver = isRecord(given) ? given.resolve : given;
  return typeof resolver === "function" ? (resolver as Resolver) : undefined;
}

/** The field of a flat properties type may have its resolver on that interface, or on the edge that implements it. */
export function userResolver(schema: SchemaContext, field: Field, typeName: string): Resolver | undefined {
  return resolverIn(schema, typeName, field.name) ?? resolverIn(schema, field.owner.name, field.name);
}

/** Rules are conditions in a statement, which has ended by the time that a map's type is known. */
function refuseIfGuarded({ library, rights }: SchemaContext, name: string | undefined): string | undefined {
  const type = library.model.entities.get(name ?? "");
  if (rights !== "caller" || type?.kind !== "node") return name;
  if ([type, ...fieldsOf(type)].every(({ access }) => access.rules.length === 0)) return name;
  throw refusal(
    "FORBIDDEN",
    `${type.name} has access rules, so a statement must return it as a node and not as a map.`,
  );
}

/** Our own objects know their type. For any other, the user's `__resolveType` is asked first. */
export function typeNameOf(
  schema: SchemaContext,
  value: unknown,
  context: unknown,
  info: GraphQLResolveInfo,
  type: GraphQLAbstractType,
): MaybePromise<string | undefined> {
  const fetched = fetchedOf(value);
  if (fetched) return fetched.shape.type.name;
  const own = resolverIn(schema, type.name, "__resolveType") as GraphQLTypeResolver<unknown, unknown> | undefined;
  const stated = isRecord(value) && typeof value.__resolveType === "string" ? value.__resolveType : undefined;
  const name = own
    ? own(value, context, info, type)
    : (stated ?? typeNames.get(value as object) ?? defaultTypeResolver(value, context, info, type));
  return returnedMaps.has(value as object) ? after(name, (found) => refuseIfGuarded(schema, found)) : name;
}
