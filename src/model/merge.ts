// Joins the declarations of a type that is written more than once, as 5.12 does.
import {
  Kind,
  print,
  type ConstDirectiveNode,
  type GraphQLError,
  type InputValueDefinitionNode,
  type NameNode,
  type StringValueNode,
  type TypeNode,
} from "graphql";
import { DIRECTIVES } from "./directive-schema.js";
import { problem } from "./problems.js";

interface Part {
  readonly name: NameNode;
  readonly description?: StringValueNode;
  readonly type?: TypeNode;
  readonly arguments?: readonly InputValueDefinitionNode[];
  readonly directives?: readonly ConstDirectiveNode[];
}

export const MEMBER_LISTS = ["fields", "values", "interfaces", "types"] as const;

/** The arguments of both. Of two with one name, the later stays. */
function mergeArguments<T extends { name: NameNode }>(first: readonly T[] = [], second: readonly T[] = []): T[] {
  return [...new Map([...first, ...second].map((argument) => [argument.name.value, argument])).values()];
}

/** A directive that is said twice counts once. Where one of the kit's cannot be repeated, the later arguments win. */
export function mergeDirectives(
  first: readonly ConstDirectiveNode[],
  second: readonly ConstDirectiveNode[],
): ConstDirectiveNode[] {
  const merged = [...first];
  for (const directive of second) {
    const name = directive.name.value;
    const isSingle = DIRECTIVES.get(name)?.isRepeatable === false;
    const index = first.findIndex((earlier) =>
      isSingle ? earlier.name.value === name : print(earlier) === print(directive),
    );
    const args = mergeArguments(merged[index]?.arguments, directive.arguments);
    merged[index < 0 ? merged.length : index] = { ...directive, arguments: args };
  }
  return merged;
}

/** The types may differ only in their `!`s. The first stays, unless the second alone is required. */
function mergeTypes(name: NameNode, first: TypeNode, second: TypeNode, problems: GraphQLError[]): TypeNode {
  const [one, other] = [print(first), print(second)];
  if (one.replaceAll("!", "") !== other.replaceAll("!", ""))
    problems.push(problem(`"${name.value}" is declared twice, as ${one} and as ${other}.`, name));
  return second.kind === Kind.NON_NULL_TYPE && first.kind !== Kind.NON_NULL_TYPE ? second : first;
}

/** Joins two declarations of one type, field or value. */
export function merge<T extends Part>(first: T, second: T, problems: GraphQLError[]): T {
  const merged: Record<string, unknown> = {
    ...(second as object),
    ...(first as object),
    description: second.description ?? first.description,
    directives: mergeDirectives(first.directives ?? [], second.directives ?? []),
  };
  if (first.type && second.type) merged.type = mergeTypes(second.name, first.type, second.type, problems);
  if (first.arguments ?? second.arguments) merged.arguments = mergeArguments(first.arguments, second.arguments);
  for (const list of MEMBER_LISTS.filter((key) => key in first)) {
    const byName = new Map<string, Part>();
    for (const part of [first, second].flatMap((node) => (Reflect.get(node, list) as Part[] | undefined) ?? [])) {
      const earlier = byName.get(part.name.value);
      byName.set(part.name.value, earlier ? merge(earlier, part, problems) : part);
    }
    merged[list] = [...byName.values()];
  }
  return merged as T;
}
