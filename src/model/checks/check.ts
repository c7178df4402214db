import { Kind, type DocumentNode, type GraphQLError } from "graphql";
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
