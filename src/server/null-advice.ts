import { isObjectType, type GraphQLError, type GraphQLSchema } from "graphql";
import { outputMeaning } from "../model/meaning.js";

/** graphql-js gives this error no code, so it is known by its words. */
const NULL_ERROR = /^Cannot return null for non-nullable field (\w+)\.(\w+)\.$/;

/** What the log adds to the error of a required field that is null in the store. */
export function adviceOnNull(schema: GraphQLSchema, { message }: GraphQLError): string | undefined {
  const [, typeName = "", fieldName = ""] = NULL_ERROR.exec(message) ?? [];
  const type = schema.getType(typeName);
  const field = isObjectType(type) ? type.getFields()[fieldName] : undefined;
  const meaning = field && outputMeaning(field);
  const isStored = meaning?.kind === "field" && ["property", "relationship"].includes(meaning.field.kind);
  return isStored ? "Run `subgraph-kit check` to find the stored data that lacks it." : undefined;
}
