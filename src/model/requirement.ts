// Parses a computed field's `requires`.
import {
  GraphQLError,
  Kind,
  parse,
  visit,
  type ASTNode,
  type FragmentDefinitionNode,
  type SelectionNode,
} from "graphql";
import type { Fragments } from "./document.js";
import type { Requirement } from "./model.js";

function asDocument(part: string): string {
  const source = part.trim();
  if (/^\w+(\.\w+)+$/.test(source)) {
    const path = source.split(".");
    return `{${path.join("{")}${"}".repeat(path.length)}`;
  }
  const code = source.replace(/#.*/g, "").trimStart();
  return code.startsWith("{") || /^fragment\s+\w+\s*(\(|on\s)/.test(code) ? source : `{${source}\n}`;
}

function reachable(roots: readonly ASTNode[], known: Fragments): Fragments {
  const found = Object.create(null) as Record<string, FragmentDefinitionNode>;
  const pending = [...roots];
  for (const node of pending) {
    visit(node, {
      FragmentSpread: ({ name: { value: name } }) => {
        const fragment = known[name];
        if (fragment && !found[name]) pending.push((found[name] = fragment));
      },
    });
  }
  return found;
}

/** Reads `requires` in any of its forms. Returns the reason where it cannot. */
export function parseRequirement(requires: unknown, shared: Fragments): Requirement | string | undefined {
  const known = Object.assign(Object.create(null), shared) as Record<string, FragmentDefinitionNode>;
  const selections: SelectionNode[] = [];
  for (const part of [requires ?? []].flat() as unknown[]) {
    if (typeof part !== "string") return "it must be a string or a list of strings.";
    if (/^[\s,]*(\{[\s,]*\}\s*)?$/.test(part)) continue;
    try {
      const [first, ...rest] = parse(asDocument(part), {
        noLocation: true,
        allowLegacyFragmentVariables: true,
      }).definitions;
      if (first?.kind === Kind.OPERATION_DEFINITION) selections.push(...first.selectionSet.selections);
      else if (first?.kind === Kind.FRAGMENT_DEFINITION) {
        selections.push({ kind: Kind.FRAGMENT_SPREAD, name: first.name });
        rest.push(first);
      }
      for (const definition of rest) {
        if (definition.kind !== Kind.FRAGMENT_DEFINITION) return "it must be one selection set, and perhaps fragments.";
        known[definition.name.value] = definition;
      }
    } catch (error) {
      // The parser is recursive, so a very deep selection ends in a RangeError.
      return error instanceof GraphQLError ? error.message : "it is nested too deeply.";
    }
  }
  if (selections.length === 0) return undefined;
  return { selectionSet: { kind: Kind.SELECTION_SET, selections }, fragments: reachable(selections, known) };
}
