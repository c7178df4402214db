import {
  GraphQLDirective,
  GraphQLSchema,
  KnownDirectivesRule,
  UniqueArgumentDefinitionNamesRule,
  UniqueArgumentNamesRule,
  UniqueDirectivesPerLocationRule,
  UniqueEnumValueNamesRule,
  UniqueFieldDefinitionNamesRule,
  UniqueInputFieldNamesRule,
  UniqueTypeNamesRule,
  visit,
} from "graphql";
import { validateSDL } from "../../internals/graphql.js";
import { makePointTypes } from "../../scalars/points.js";
import { DIRECTIVES, DIRECTIVE_SCHEMA } from "../directive-schema.js";
import { FEDERATION_DIRECTIVES } from "../federation.js";
import { isDeclared } from "../generate.js";
import { problem, suggest } from "../problems.js";
import { asDocument, type Check } from "./check.js";

const RULES = [
  KnownDirectivesRule,
  UniqueArgumentDefinitionNamesRule,
  UniqueArgumentNamesRule,
  UniqueDirectivesPerLocationRule,
  UniqueEnumValueNamesRule,
  UniqueFieldDefinitionNamesRule,
  UniqueInputFieldNamesRule,
  UniqueTypeNamesRule,
];

/** graphql-js's own rules. Federation checks its directives itself, when a subgraph is built, and `version-3-auth/` checks `@auth`. */
export const validSdl: Check = function* (model) {
  const document = visit(asDocument(model), {
    Directive: (node) => (node.name.value === "auth" || model.federation.owns(node) ? null : undefined),
  });
  // A subgraph that moves onto the kit may have a `Point` of its own.
  const isOwn = ({ name }: { name: string }): boolean =>
    isDeclared(model.definitions) && model.definitions.types.has(name);
  const types = Object.values(makePointTypes()).flatMap(({ output }) => (isOwn(output) ? [] : output));
  // The types that the directives take are left out, since users may have their own of the same names.
  const directives = DIRECTIVE_SCHEMA.getDirectives().map(
    (directive) => new GraphQLDirective({ ...directive.toConfig(), args: {} }),
  );
  const builtIns = new GraphQLSchema({ directives, types, assumeValid: true });
  const known = [...DIRECTIVES.keys(), ...model.definitions.directives.keys(), ...Object.keys(FEDERATION_DIRECTIVES)];
  for (const error of validateSDL(document, builtIns, RULES)) {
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
