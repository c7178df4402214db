import type { JWTPayload } from "jose";

/**
 * The context as the user's resolvers and callbacks see it: theirs, with the verified claims on `jwt`. The proxy's own
 * target is a stand-in, since a proxy may not add to an object that is frozen.
 */
export function withClaims<T extends object>(context: T, jwt: JWTPayload): T {
  const get = (key: string | symbol): unknown => {
    const value: unknown = key === "jwt" ? jwt : Reflect.get(context, key);
    // A class's methods must run on the instance itself to reach its private fields.
    const isMethod = typeof value === "function" && key !== "constructor" && !Object.hasOwn(context, key);
    return isMethod ? value.bind(context) : value;
  };
  return new Proxy({} as T, {
    get: (_, key) => get(key),
    set: (_, key, value) => Reflect.set(context, key, value),
    deleteProperty: (_, key) => Reflect.deleteProperty(context, key),
    has: (_, key) => key === "jwt" || key in context,
    ownKeys: () => [...new Set([...Reflect.ownKeys(context), "jwt"])],
    getPrototypeOf: () => Reflect.getPrototypeOf(context),
    getOwnPropertyDescriptor: (_, key) => {
      const own = key === "jwt" ? { enumerable: true } : Reflect.getOwnPropertyDescriptor(context, key);
      return own && { value: get(key), enumerable: own.enumerable, writable: true, configurable: true };
    },
  });
}
