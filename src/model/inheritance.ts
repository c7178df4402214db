import { Kind, type InterfaceTypeDefinitionNode, type ObjectTypeDefinitionNode } from "graphql";
import type { Definitions } from "./definitions.js";
import type { HasDirectives } from "./directives.js";

/** The directives on an interface itself that pass to its implementations. */
const OF_TYPES = new Set(["exclude", "auth"]);
const NOT_INHERITED = new Set(["selectable", "settable", "filterable", "private"]);
/** The directives that say where a field's value comes from. An implementation that has one of them inherits none. */
const SOURCES = new Set([
  "relationship",
  "declareRelationship",
  "cypher",
  "customResolver",
  "computed",
  "ignore",
  "custom",
]);

function inherit<T extends HasDirectives>(
  node: T,
  from: readonly HasDirectives[],
  passes: (name: string) => boolean,
): T {
  const directives = [...(node.directives ?? [])];
  for (const parent of from) {
    const present = directives.map((directive) => directive.name.value);
    const hasSource = present.some((name) => SOURCES.has(name));
    for (const directive of parent.directives ?? []) {
      const name = directive.name.value;
      if (passes(name) && !present.includes(name) && !(hasSource && SOURCES.has(name))) directives.push(directive);
    }
  }
  return { ...node, directives };
}

/** Gives a type and its fields the directives that pass to them from its interfaces. `isKits` tells ours from the user's. */
export function withInherited<T extends ObjectTypeDefinitionNode | InterfaceTypeDefinitionNode>(
  type: T,
  { types }: Definitions,
  isKits: (name: string) => boolean,
): T {
  const parents = (type.interfaces ?? [])
    .map(({ name }) => types.get(name.value))
    .filter((parent) => parent?.kind === Kind.INTERFACE_TYPE_DEFINITION);
  if (parents.length === 0) return type;
  const passes = (name: string): boolean =>
    isKits(name) &&
    !NOT_INHERITED.has(name) &&
    (name !== "declareRelationship" || type.kind === Kind.INTERFACE_TYPE_DEFINITION);
  const fields = type.fields?.map((own) => {
    const declared = parents.flatMap(
      (parent) => parent.fields?.filter(({ name }) => name.value === own.name.value) ?? [],
    );
    return inherit(own, declared, passes);
  });
  return { ...inherit(type, parents, (name) => OF_TYPES.has(name) && isKits(name)), fields };
}
