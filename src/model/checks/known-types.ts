import { visit, type GraphQLError } from "graphql";
import { POINTS, SCALARS } from "../../scalars/built-in.js";
import { problem, suggest } from "../problems.js";
import { asDocument, type Check } from "./check.js";

/** The endings of generated types' names. Whether such a type exists is only known once the schema is being built. */
const GENERATED =
  /.(Where|Sort|Options|Input|Connection|Edge|Relationship|Selection|Response|Info|Distance|Direction|Implementation|Payload|Event)$/;

export const knownTypes: Check = (model) => {
  const known = new Set([
    ...model.definitions.types.keys(),
    ...SCALARS.keys(),
    ...POINTS,
    ...Object.values(model.definitions.rootNames),
  ]);
  const problems: GraphQLError[] = [];
  visit(asDocument(model), {
    NamedType: (node) => {
      const name = node.name.value;
      if (!known.has(name) && !GENERATED.test(name))
        problems.push(problem(`Unknown type "${name}".${suggest(name, known)}`, node));
    },
  });
  return problems;
};
