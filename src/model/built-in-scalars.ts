import type { GraphQLScalarType } from "graphql";
import { asText } from "../scalars/as-text.js";
import { SCALARS } from "../scalars/built-in.js";
import { GraphQLTime } from "../scalars/clock.js";
import { ExactDateTime, GraphQLDateTime } from "../scalars/instant.js";
import type { Settings } from "./settings.js";

const TEXT_FORMS = new Map<GraphQLScalarType | undefined, GraphQLScalarType>(
  [GraphQLDateTime, ExactDateTime, GraphQLTime].map((scalar) => [scalar, asText(scalar)]),
);

/**
 * The kit's scalar of this name, as the version and the features make it. There is none if the user has given an
 * implementation of their own. The kit's exported scalar in `resolvers` is not one.
 */
export function builtInScalar({ dialect, features, resolvers }: Settings, name: string): GraphQLScalarType | undefined {
  const exported = SCALARS.get(name);
  const given: unknown = resolvers[name];
  if (given && given !== exported) return undefined;
  const scalar = exported === GraphQLDateTime && dialect.keepsDateTimeAsWritten ? ExactDateTime : exported;
  return (features.dateTimeAsText && TEXT_FORMS.get(scalar)) || scalar;
}
