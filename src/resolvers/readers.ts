// Most of our resolvers only hand over a value that was fetched. `executor/` reads it without calling them.
import { fetchedAt, fetchedOf, PendingComputation, type Data } from "./fetched.js";
import type { Resolver } from "./user-resolvers.js";

/** There is no fetched value, so the resolver must be called. */
export const NOT_FETCHED = Symbol("not fetched");

/** Gives what a resolver would return, or `NOT_FETCHED`. `key` is the response key and `name` the field's. */
export type Reader = (source: unknown, key: string, name: string) => unknown;

/** The reader that stands for a resolver. Middleware puts a new function on the field, which then has none. */
export const readers = new WeakMap<Resolver, Reader>();

/** The value that was fetched for this very response key. Each alias has its own. */
export const fetchedValue: Reader = (source, key, name) => {
  const fetched = fetchedOf(source);
  const index = fetched?.shape.keys.get(key) ?? -1;
  return fetched?.shape.entries[index]?.name === name ? fetchedAt(source, fetched, index) : NOT_FETCHED;
};

export const readFetched: Reader = (source, key, name) => {
  const value = fetchedValue(source, key, name);
  return value instanceof PendingComputation ? NOT_FETCHED : value;
};

/** As graphql-js's default resolver, which calls a property that is a function. */
export const readProperty: Reader = (source, _key, name) => {
  if (typeof source !== "object") return NOT_FETCHED;
  const value = (source as Data | null)?.[name];
  return typeof value === "function" ? NOT_FETCHED : value;
};

/** For a resolver that converts the driver's objects. */
export const readPrimitive: Reader = (source, key, name) => {
  const value = readProperty(source, key, name);
  return typeof value === "object" && value !== null ? NOT_FETCHED : value;
};
