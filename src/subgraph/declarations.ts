// Federation reads a `@shareable` or a `@key` by the declaration that it stands on, and not by the whole type.
// So a declared surface publishes a type in as many declarations as the user wrote.
import { isTypeDefinitionNode, print, type DefinitionNode, type GraphQLNamedType, type NameNode } from "graphql";
import type { Declaration } from "../model/definitions.js";
import { MEMBER_LISTS } from "../model/merge.js";
import { isDeclared } from "../model/generate.js";
import { outputMeaning } from "../model/meaning.js";
import type { Model } from "../model/model.js";

type Member = { readonly name: NameNode };

const membersOf = (declaration: Declaration, list: string): readonly Member[] =>
  (Reflect.get(declaration, list) as Member[] | undefined) ?? [];

/** The name of the user's field that a connection or aggregate is generated from, and any other name as it is. */
function writtenName(type: GraphQLNamedType, { name }: Member): string {
  const field = "getInterfaces" in type ? type.getFields()[name.value] : undefined;
  const meaning = field && outputMeaning(field);
  return meaning && "field" in meaning ? meaning.field.name : name.value;
}

/** Deals the members and directives of a whole type out to its declarations. What is in none goes to the first. */
export function asDeclarations(model: Model, type: GraphQLNamedType, whole: Declaration): DefinitionNode[] {
  const { definitions, federation } = model;
  const written = definitions.declarations.get(type.name);
  if (!written || !isDeclared(definitions)) return [whole];
  const parts = [...written].sort((a, b) => Number(isTypeDefinitionNode(b)) - Number(isTypeDefinitionNode(a)));
  const firstWith = (has: (part: Declaration) => boolean): Declaration | undefined => parts.find(has) ?? parts[0];

  const declarations = parts.map((part, index) => {
    const lists = MEMBER_LISTS.filter((list) => list in whole).map((list) => {
      const members = membersOf(whole, list).filter((member) => {
        const name = list === "fields" ? writtenName(type, member) : member.name.value;
        return part === firstWith((each) => membersOf(each, list).some((other) => other.name.value === name));
      });
      return [list, members] as const;
    });
    const hasMembers = lists.some(([, members]) => members.length > 0);
    const directives = (whole.directives ?? []).filter((directive) => {
      const has = (each: Declaration): boolean => (each.directives ?? []).map(print).includes(print(directive));
      const isScoped = federation.has({ directives: [directive] }, "shareable", "key");
      return part === firstWith(has) || (isScoped && hasMembers && has(part));
    });
    const extension = { kind: whole.kind.replace("Definition", "Extension"), description: undefined };
    const node = { ...whole, ...Object.fromEntries(lists), directives, ...(index > 0 && extension) };
    return index === 0 || hasMembers || directives.length > 0 ? [node as DefinitionNode] : [];
  });
  return declarations.flat();
}
