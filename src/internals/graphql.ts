// The parts of graphql-js that are not in its public API. Every test that builds a schema or runs a query uses them.
import type { GraphQLSchema } from "graphql";

export { collectSubfields } from "graphql/execution/collectFields.js";
export { didYouMean } from "graphql/jsutils/didYouMean.js";
export { inspect } from "graphql/jsutils/inspect.js";
export { suggestionList } from "graphql/jsutils/suggestionList.js";
export { validateSDL } from "graphql/validation/validate.js";

/** Does for a schema that is built already what `assumeValid` does for a new one. */
export function assumeValid(schema: GraphQLSchema): void {
  Object.assign(schema, { __validationErrors: [] });
}
