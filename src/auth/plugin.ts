// Has a version 3 auth plugin decode a request's token.
import { IncomingMessage } from "node:http";
import type { JWTPayload } from "jose";
import { refusal } from "../errors.js";
import type { Neo4jGraphQLAuthPlugin, Neo4jGraphQLContext, RequestLike } from "../options.js";
import { withoutBearer } from "./token.js";

/** Servers such as `express-graphql` make the request itself the context. */
function requestOn(context: Neo4jGraphQLContext): RequestLike | undefined {
  return context.req ?? context.request ?? (context instanceof IncomingMessage ? context : undefined);
}

/** The headers are a plain object in Node's request, and `Headers` in that of the Fetch API. */
function authorizationHeader(headers: object = {}): unknown {
  if ("get" in headers && typeof headers.get === "function") return (headers as Headers).get("authorization");
  return Reflect.get(headers, "authorization") || Reflect.get(headers, "Authorization");
}

/** The token in any of the places where version 3 looks for one. */
export function pluginToken(context: Neo4jGraphQLContext): string | undefined {
  const request = requestOn(context);
  const token = context.token || authorizationHeader(request?.headers) || request?.cookies?.token;
  return typeof token === "string" ? withoutBearer(token) : undefined;
}

export async function decodeWithPlugin(
  plugin: Neo4jGraphQLAuthPlugin,
  token: string,
  context: Neo4jGraphQLContext,
): Promise<JWTPayload | undefined> {
  // The plugin keeps the key on itself, so nothing may be awaited between these two calls.
  plugin.tryToResolveKeys?.(requestOn(context));
  const jwt = await plugin.decode(token);
  if (typeof jwt === "string") throw refusal("UNAUTHENTICATED", "JWT payload cannot be a string");
  return typeof jwt === "object" && jwt !== null ? (jwt as JWTPayload) : undefined;
}
