import { Kind, parse, type ObjectTypeDefinitionNode } from "graphql";
import type { Definitions } from "./definitions.js";
import { findDirective, readAll, type HasDirectives } from "./directives.js";
import type { Access, Rule } from "./model.js";

export const ACCESS_DIRECTIVES = ["auth", "authentication", "authorization", "subscriptionsAuthorization"];

export function readAccess(node: HasDirectives): Access {
  const rules = readAll(node, "authorization").flatMap((given) =>
    (["filter", "validate"] as const).flatMap((kind) =>
      (given[kind] ?? []).map((rule): Rule => ({
        kind,
        when: ["BEFORE"],
        where: undefined,
        ...rule,
        directive: given.directive,
      })),
    ),
  );
  return { authentication: readAll(node, "authentication"), rules };
}

const [REGISTERED] = parse(
  "type JWTPayload { iss: String, sub: String, aud: [String!], exp: Float, nbf: Float, iat: Float, jti: String }",
  { noLocation: true },
).definitions as [ObjectTypeDefinitionNode];

/** The claims that a rule may name: those of RFC 7519, and those of the `@jwt` type. */
export function claimsDefinition(definitions: Definitions): ObjectTypeDefinitionNode {
  const own = [...definitions.types.values()].find((type) => findDirective(type, "jwt"));
  const fields = own?.kind === Kind.OBJECT_TYPE_DEFINITION ? (own.fields ?? []) : [];
  return { ...REGISTERED, fields: [...(REGISTERED.fields ?? []), ...fields] };
}
