import { isEnumType, isScalarType, type GraphQLError, type GraphQLSchema } from "graphql";
import type { Model } from "../../model/model.js";
import { problem, suggest } from "../../model/problems.js";
import type { ResolverMap } from "../../model/settings.js";
import { SCALARS } from "../../scalars/built-in.js";

/** A resolver under a misspelt name would never be called. */
export function* checkResolverNames(
  model: Model,
  schema: GraphQLSchema,
  resolvers: ResolverMap,
): Iterable<GraphQLError> {
  for (const [typeName, given = {}] of Object.entries(resolvers)) {
    const type = schema.getType(typeName);
    if (isScalarType(type) || SCALARS.has(typeName) || Object.keys(given).length === 0) continue;
    if (!type) {
      yield problem(
        `"${typeName}" defined in resolvers, but not in schema.${suggest(typeName, model.definitions.types.keys())}`,
      );
      continue;
    }
    const published = isEnumType(type)
      ? type.getValues().map(({ name }) => name)
      : "getFields" in type
        ? Object.keys(type.getFields())
        : [];
    const known = [...published, ...(model.owners.get(typeName)?.fields.keys() ?? [])];
    for (const name of Object.keys(given).filter((key) => !key.startsWith("__") && !known.includes(key)))
      yield problem(
        `${typeName}.${name} defined in resolvers, but not in schema.${suggest(name, known)}`,
        model.definitions.types.get(typeName)?.name,
      );
  }
}
