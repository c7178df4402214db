import {
  GraphQLError,
  Kind,
  Source,
  isTypeDefinitionNode,
  isTypeExtensionNode,
  isTypeSubTypeOf,
  parse,
  print,
  type ConstDirectiveNode,
  type DefinitionNode,
  type DirectiveDefinitionNode,
  type EnumValueDefinitionNode,
  type FieldDefinitionNode,
  type FragmentDefinitionNode,
  type GraphQLNamedType,
  type GraphQLSchema,
  type InputValueDefinitionNode,
  type NameNode,
  type NamedTypeNode,
  type TypeDefinitionNode,
  type TypeExtensionNode,
  type TypeNode,
} from "graphql";
import { groupBy } from "../group-by.js";
import type { TypeDefinitions } from "../options.js";
import { SCALARS } from "../scalars/built-in.js";
import { isKitDirective } from "./directive-schema.js";
import type { Fragments } from "./document.js";
import { readGenerate, type Generate } from "./generate.js";
import { merge, mergeDirectives } from "./merge.js";
import { problem, reject } from "./problems.js";

export type Declaration = TypeDefinitionNode | TypeExtensionNode;

/** The user's documents as one, with each type's extensions folded into it. */
export interface Definitions {
  readonly types: ReadonlyMap<string, TypeDefinitionNode>;
  /** Types that were only ever written as `extend`. */
  readonly baseless: ReadonlySet<string>;
  /** The declarations, as they were written, of each type that has several. */
  readonly declarations: ReadonlyMap<string, readonly Declaration[]>;
  /** The user's definitions of scalars that are built in, such as `scalar DateTime`. They are not among `types`. */
  readonly builtInScalars: ReadonlyMap<string, TypeDefinitionNode>;
  readonly directives: ReadonlyMap<string, DirectiveDefinitionNode>;
  readonly fragments: Fragments;
  readonly schema: { readonly description?: string; readonly directives: readonly ConstDirectiveNode[] };
  readonly rootNames: Readonly<Record<"query" | "mutation" | "subscription", string>>;
  readonly generate: Generate;
}

export function namedType(type: TypeNode): string {
  return type.kind === Kind.NAMED_TYPE ? type.name.value : namedType(type.type);
}

/** How many lists are within one another in a type: 0 for `Int`, and 2 for `[[Int!]!]`. */
export function listDepth(type: TypeNode): number {
  return type.kind === Kind.NAMED_TYPE ? 0 : listDepth(type.type) + (type.kind === Kind.LIST_TYPE ? 1 : 0);
}

export function nameNode(value: string): NameNode {
  return { kind: Kind.NAME, value };
}

export function fieldsOrValuesOf(
  type: Declaration,
): readonly (FieldDefinitionNode | InputValueDefinitionNode | EnumValueDefinitionNode)[] {
  return ("fields" in type ? type.fields : "values" in type ? type.values : undefined) ?? [];
}

function flatten(typeDefs: TypeDefinitions, problems: GraphQLError[]): readonly DefinitionNode[] {
  if (typeof typeDefs === "function") return flatten(typeDefs(), problems);
  if (typeof typeDefs === "string" || typeDefs instanceof Source) {
    if ((typeof typeDefs === "string" ? typeDefs : typeDefs.body).replace(/#.*/g, "").trim() === "") return [];
    try {
      return parse(typeDefs, { allowLegacyFragmentVariables: true }).definitions;
    } catch (error) {
      if (!(error instanceof GraphQLError)) throw error;
      problems.push(error);
      return [];
    }
  }
  return "definitions" in typeDefs ? typeDefs.definitions : typeDefs.flatMap((part) => flatten(part, problems));
}

/** Federation's `@external` on one of a type's declarations is about the fields of that declaration alone. */
function withScopedDirectives(type: TypeDefinitionNode): TypeDefinitionNode {
  const external = type.directives?.find(({ name }) => /^(federation__)?external$/.test(name.value));
  if (!external || type.kind !== Kind.OBJECT_TYPE_DEFINITION) return type;
  const fields = type.fields?.map((field) => ({
    ...field,
    directives: mergeDirectives(field.directives ?? [], [external]),
  }));
  return { ...type, fields, directives: type.directives?.filter((directive) => directive !== external) };
}

function repeatedDeclarations(nodes: readonly DefinitionNode[]): Map<string, Declaration[]> {
  const declarations = nodes.filter((node) => isTypeDefinitionNode(node) || isTypeExtensionNode(node));
  const byName = groupBy(declarations, ({ name }) => name.value);
  return new Map([...byName].filter(([, all]) => all.length > 1));
}

export function readDefinitions(typeDefs: TypeDefinitions, problems: GraphQLError[]): Definitions {
  const unreadable: GraphQLError[] = [];
  const nodes = flatten(typeDefs, unreadable);
  reject(unreadable);

  const types = new Map<string, TypeDefinitionNode>();
  const builtInScalars = new Map<string, TypeDefinitionNode>();
  const directives = new Map<string, DirectiveDefinitionNode>();
  const fragments = Object.create(null) as Record<string, FragmentDefinitionNode>;
  const schema: { description?: string; directives: ConstDirectiveNode[] } = { directives: [] };
  const rootNames = { query: "Query", mutation: "Mutation", subscription: "Subscription" };
  const based = new Set(nodes.filter(isTypeDefinitionNode).map((node) => node.name.value));
  const declarations = repeatedDeclarations(nodes);

  for (const node of nodes) {
    if (isTypeDefinitionNode(node) || isTypeExtensionNode(node)) {
      const whole = { ...node, kind: node.kind.replace("Extension", "Definition") } as TypeDefinitionNode;
      const type = declarations.has(node.name.value) ? withScopedDirectives(whole) : whole;
      const name = type.name.value;
      const home = type.kind === Kind.SCALAR_TYPE_DEFINITION && SCALARS.has(name) ? builtInScalars : types;
      const earlier = home.get(name);
      if (earlier && earlier.kind !== type.kind)
        problems.push(problem(`"${name}" is declared as two kinds of type.`, type.name));
      else home.set(name, earlier ? merge(earlier, type, problems) : type);
    } else if (node.kind === Kind.DIRECTIVE_DEFINITION) {
      directives.set(node.name.value, node);
    } else if (node.kind === Kind.FRAGMENT_DEFINITION) {
      const earlier = fragments[node.name.value];
      if (earlier && print(earlier) !== print(node))
        problems.push(problem(`There can be only one fragment named "${node.name.value}".`, node));
      fragments[node.name.value] = node;
    } else if (node.kind === Kind.SCHEMA_DEFINITION || node.kind === Kind.SCHEMA_EXTENSION) {
      if (node.kind === Kind.SCHEMA_DEFINITION) schema.description = node.description?.value;
      schema.directives = mergeDirectives(schema.directives, node.directives ?? []);
      for (const { operation, type } of node.operationTypes ?? []) rootNames[operation] = type.name.value;
    }
  }
  const baseless = new Set([...types.keys()].filter((name) => !based.has(name)));
  const generate = readGenerate(isKitDirective("generate", { directives }) ? schema.directives : [], problems);
  return { types, baseless, declarations, builtInScalars, directives, fragments, schema, rootNames, generate };
}

/** Whether a fragment with this type condition, or with none, applies to the type. */
export function appliesTo(
  schema: GraphQLSchema,
  type: GraphQLNamedType,
  condition: NamedTypeNode | undefined,
): boolean {
  const named = condition ? schema.getType(condition.name.value) : type;
  return named !== undefined && isTypeSubTypeOf(schema, type, named);
}
