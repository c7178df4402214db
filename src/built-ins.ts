import type { GraphQLDirective } from "graphql";
import { defined } from "./errors.js";
import { DIRECTIVES } from "./model/directive-schema.js";
import * as builtInScalars from "./scalars/index.js";
import { makePointTypes } from "./scalars/points.js";

const NAMES = [
  "alias",
  "coalesce",
  "customResolver",
  "cypher",
  "declareRelationship",
  "default",
  "filterable",
  "fulltext",
  "generate",
  "groupBy",
  "id",
  "index",
  "limit",
  "mutation",
  "node",
  "plural",
  "populatedBy",
  "private",
  "query",
  "relationship",
  "relationshipProperties",
  "relayId",
  "selectable",
  "settable",
  "sortable",
  "subscription",
  "timestamp",
  "unique",
  "vector",
] as const;

const directive = (name: string): GraphQLDirective => defined(DIRECTIVES.get(name), `@${name}`);

/** The definitions of the kit's directives, for editors and linters. */
export const directives = {
  ...(Object.fromEntries(NAMES.map((name) => [`${name}Directive`, directive(name)])) as Record<
    `${(typeof NAMES)[number]}Directive`,
    GraphQLDirective
  >),
  jwt: directive("jwt"),
  jwtClaim: directive("jwtClaim"),
};

/** The scalars that type definitions may name without defining them. */
export const scalars = { ...builtInScalars };

const points = makePointTypes();

/** The object types that type definitions may name without defining them. */
export const objects = { Point: points.Point.output, CartesianPoint: points.CartesianPoint.output };
