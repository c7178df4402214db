import {
  GraphQLSchema,
  KnownDirectivesRule,
  UniqueArgumentDefinitionNamesRule,
  UniqueArgumentNamesRule,
  UniqueDirectivesPerLocationRule,
  UniqueEnumValueNamesRule,
  UniqueFieldDefinitionNamesRule,
  UniqueInputFieldNamesRule,
  visit,
} from "graphql";
import { validateSDL } from "graphql/validation/validate.js";
import { DIRECTIVES, DIRECTIVE_SCHEMA } from "../directives.js";
import { FEDERATION_DIRECTIVES } from "../federation.js";
import { problem, suggest } from "../problems.js";
import { asDocument, type Check } from "./rule.js";

const RULES = [
  KnownDirectivesRule,
  UniqueArgumentDefinitionNamesRule,
  UniqueArgumentNamesRule,
  UniqueDirectivesPerLocationRule,
  UniqueEnumValueNamesRule,
  UniqueFieldDefinitionNamesRule,
  UniqueInputFieldNamesRule,
];

/** graphql-js's own rules. Federation checks its directives itself, when a subgraph is built. */
export const validSdl: Check = function* (model) {
  const document = visit(asDocument(model), {
    Directive: (node) => (node.name.value === "auth" || model.federation.owns(node as never) ? null : undefined),
  });
  const directives = DIRECTIVE_SCHEMA.getDirectives();
  const known = [...DIRECTIVES.keys(), ...model.definitions.directives.keys(), ...Object.keys(FEDERATION_DIRECTIVES)];
  for (const error of validateSDL(document, new GraphQLSchema({ directives, assumeValid: true }), RULES)) {
    const unknown = /^Unknown directive "@(\w+)"/.exec(error.message)?.[1];
    if (unknown === undefined) yield error;
    else {
      const hint =
        unknown in FEDERATION_DIRECTIVES
          ? `Add "@${unknown}" to the imports of Federation's @link.`
          : suggest(unknown, known).trim();
      yield problem(error.message, error.nodes?.[0], hint);
    }
  }
};
