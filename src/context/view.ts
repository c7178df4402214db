// The request's context as the user's code sees it: their own object, with the keys that the kit adds.
import type { Neo4jGraphQLContext } from "../options.js";

/** On a view, the driver that it adds as `executionContext`. It lets another library tell that from the user's choice. */
export const DEFAULT_DRIVER = Symbol("default driver");

export type ContextView = Neo4jGraphQLContext & { readonly [DEFAULT_DRIVER]?: unknown };

/**
 * Gives `context` the `added` keys without writing to it. Writes to the view do reach it, and a value that it has wins
 * over an added one. `fixed` keys win over both.
 */
export function viewOf<T extends object>(context: T, added: object, fixed: object = {}): T {
  const isExtra = (key: string | symbol): boolean => Object.hasOwn(added, key) || Object.hasOwn(fixed, key);
  const get = (key: string | symbol): unknown => {
    if (Object.hasOwn(fixed, key)) return Reflect.get(fixed, key);
    const value: unknown = Reflect.get(context, key);
    if (Object.hasOwn(added, key)) return value ?? Reflect.get(added, key);
    // A class's methods must run on the instance itself to reach its private fields.
    const isMethod = typeof value === "function" && key !== "constructor" && !Object.hasOwn(context, key);
    return isMethod ? value.bind(context) : value;
  };
  // The proxy's own target is a stand-in, since a proxy may not add to an object that is frozen.
  return new Proxy({} as T, {
    get: (_, key) => get(key),
    set: (_, key, value) => Reflect.set(context, key, value) && Reflect.deleteProperty(added, key),
    deleteProperty: (_, key) => Reflect.deleteProperty(context, key) && Reflect.deleteProperty(added, key),
    // What a proxy calls permanent must be so on its target too.
    defineProperty: (target, key, descriptor) =>
      Reflect.defineProperty(context, key, descriptor) &&
      (descriptor.configurable !== false || Reflect.defineProperty(target, key, descriptor)),
    has: (_, key) => isExtra(key) || key in context,
    ownKeys: () => [...new Set([...Reflect.ownKeys(context), ...Object.keys(added), ...Object.keys(fixed)])],
    getPrototypeOf: () => Reflect.getPrototypeOf(context),
    getOwnPropertyDescriptor: (target, key) => {
      if (Object.hasOwn(target, key)) return Reflect.getOwnPropertyDescriptor(target, key);
      const own = isExtra(key) ? { enumerable: true } : Reflect.getOwnPropertyDescriptor(context, key);
      return own && { value: get(key), enumerable: own.enumerable, writable: true, configurable: true };
    },
  });
}

/** The driver of version 3's `context.driver`. Anything else under that key is the user's own business. */
export function driverOn({ driver }: Neo4jGraphQLContext): Neo4jGraphQLContext["executionContext"] {
  return typeof driver?.session === "function" ? driver : undefined;
}
