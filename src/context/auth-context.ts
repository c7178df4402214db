import type { JWTPayload } from "jose";
import type { AuthContext, Neo4jGraphQLAuthPlugin } from "../options.js";
import { valueAt } from "../scalars/value-at.js";

/** The caller as version 3 describes them, in `context.auth` and `$auth`. */
export function authContextOf(jwt: JWTPayload | undefined, plugin: Neo4jGraphQLAuthPlugin | undefined): AuthContext {
  const roles = valueAt(jwt, plugin?.rolesPath || "roles") ?? [];
  return { isAuthenticated: jwt !== undefined, roles: roles as string[], jwt };
}
