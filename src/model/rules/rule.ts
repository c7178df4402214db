import { Kind, type ConstDirectiveNode, type DocumentNode, type GraphQLError } from "graphql";
import type { Model } from "../model.js";
import type { Settings } from "../settings.js";

/** One check of the type definitions. */
export type Check = (model: Model, settings: Settings) => Iterable<GraphQLError>;

export function asDocument({ definitions }: Model): DocumentNode {
  const { directives } = definitions.schema;
  return {
    kind: Kind.DOCUMENT,
    definitions: [
      ...definitions.types.values(),
      ...definitions.directives.values(),
      { kind: Kind.SCHEMA_EXTENSION, directives },
    ],
  };
}

/** The directives on the schema, its types and their fields. */
export function directivesInUse({ definitions }: Model): ConstDirectiveNode[] {
  const places = [...definitions.types.values()].flatMap((type) => [
    type,
    ...(("fields" in type && type.fields) || []),
  ]);
  return [definitions.schema, ...places].flatMap((place) => place.directives ?? []);
}
