import { Kind, type DocumentNode, type FragmentDefinitionNode } from "graphql";
import { limitExceeded } from "../../limits/check-limit.js";
import type { Fragments } from "../../model/document.js";

export function fragmentsOf({ definitions }: DocumentNode): Fragments {
  const fragments = Object.create(null) as Record<string, FragmentDefinitionNode>;
  for (const definition of definitions)
    if (definition.kind === Kind.FRAGMENT_DEFINITION) fragments[definition.name.value] = definition;
  return fragments;
}

/** graphql-js recurses for each selection set and fragment, and runs out of stack at a few thousand. */
const MAX_NESTING = 1000;

/** `nesting` is the number of fields and fragments around a selection. */
export function checkNesting(nesting: number): void {
  if (nesting > MAX_NESTING)
    throw limitExceeded("depth", `The request nests fields and fragments more than ${MAX_NESTING} levels deep.`);
}
