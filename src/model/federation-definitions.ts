// The SDL that another server library prints has Federation's own definitions in it. The `@link` implies them all.
import { Kind, type TypeDefinitionNode } from "graphql";
import type { Definitions } from "./definitions.js";
import { Federation } from "./federation.js";
import { isDeclared } from "./generate.js";

const ROOT_FIELDS = ["_entities", "_service"];

/** Leaves them out of a declared surface, so that a subgraph's SDL can be taken over as it is. */
export function withoutFederationDefinitions(definitions: Definitions): Definitions {
  if (!isDeclared(definitions)) return definitions;
  const federation = new Federation(definitions);
  if (!federation.link) return definitions;
  const withoutRootFields = (type: TypeDefinitionNode): TypeDefinitionNode =>
    type.kind === Kind.OBJECT_TYPE_DEFINITION && type.name.value === definitions.rootNames.query
      ? { ...type, fields: type.fields?.filter(({ name }) => !ROOT_FIELDS.includes(name.value)) }
      : type;
  const types = [...definitions.types].filter(([name]) => !federation.ownsType(name));
  return {
    ...definitions,
    types: new Map(types.map(([name, type]) => [name, withoutRootFields(type)])),
    directives: new Map([...definitions.directives].filter(([, directive]) => !federation.owns(directive))),
  };
}
