// Reads from a composed supergraph which subgraph has each type and field.
import { Kind, parse, print, valueFromASTUntyped, type ConstDirectiveNode } from "graphql";
import { namedType } from "../../model/definitions.js";

export interface JoinedField {
  readonly name: string;
  readonly type: string;
  readonly typeName: string;
  /** Those that resolve it. */
  readonly subgraphs: readonly string[];
  /** The field set of its `@requires`. */
  readonly requires?: string;
}

export interface JoinedType {
  readonly name: string;
  readonly kind: "object" | "interface" | "union";
  /** Those that define it come before those that extend it or only refer to it. */
  readonly subgraphs: readonly string[];
  /** The field set of each `@key`. */
  readonly keys: readonly string[];
  readonly fields: readonly JoinedField[];
  readonly interfaces: readonly string[];
  readonly members: readonly string[];
}

interface JoinArguments {
  readonly graph?: string;
  readonly name?: string;
  readonly key?: string;
  readonly extension?: boolean;
  readonly resolvable?: boolean;
  readonly external?: boolean;
  readonly requires?: string;
}

const KINDS = {
  [Kind.OBJECT_TYPE_DEFINITION]: "object",
  [Kind.INTERFACE_TYPE_DEFINITION]: "interface",
  [Kind.UNION_TYPE_DEFINITION]: "union",
} as const;

function joins({ directives = [] }: { directives?: readonly ConstDirectiveNode[] }, name: string): JoinArguments[] {
  return directives
    .filter((directive) => directive.name.value === `join__${name}`)
    .map((directive) =>
      Object.fromEntries(directive.arguments?.map(({ name, value }) => [name.value, valueFromASTUntyped(value)]) ?? []),
    );
}

export function readJoinedTypes(supergraphSdl: string): Map<string, JoinedType> {
  const { definitions } = parse(supergraphSdl, { noLocation: true });
  const graphs = definitions.flatMap((node) =>
    node.kind === Kind.ENUM_TYPE_DEFINITION && node.name.value === "join__Graph" ? (node.values ?? []) : [],
  );
  const names = new Map(graphs.map((value) => [value.name.value, joins(value, "graph")[0]?.name]));
  const subgraphsOf = (list: readonly JoinArguments[]): string[] => [
    ...new Set(list.flatMap(({ graph = "" }) => names.get(graph) ?? [])),
  ];
  const isSecondary = ({ extension, resolvable }: JoinArguments): number => Number(extension || resolvable === false);

  const types = new Map<string, JoinedType>();
  for (const node of definitions) {
    if (
      node.kind !== Kind.OBJECT_TYPE_DEFINITION &&
      node.kind !== Kind.INTERFACE_TYPE_DEFINITION &&
      node.kind !== Kind.UNION_TYPE_DEFINITION
    )
      continue;
    const typeJoins = joins(node, "type").sort((a, b) => isSecondary(a) - isSecondary(b));
    const isUnion = node.kind === Kind.UNION_TYPE_DEFINITION;
    const fields = (isUnion ? [] : (node.fields ?? [])).map((field): JoinedField => {
      const fieldJoins = joins(field, "field").filter(({ graph, external }) => graph && !external);
      return {
        name: field.name.value,
        type: print(field.type),
        typeName: namedType(field.type),
        subgraphs: subgraphsOf(fieldJoins.length > 0 ? fieldJoins : typeJoins),
        requires: fieldJoins.find(({ requires }) => requires)?.requires,
      };
    });
    types.set(node.name.value, {
      name: node.name.value,
      kind: KINDS[node.kind],
      subgraphs: subgraphsOf(typeJoins),
      keys: [...new Set(typeJoins.flatMap(({ key }) => key ?? []))],
      fields,
      interfaces: (isUnion ? [] : (node.interfaces ?? [])).map(({ name }) => name.value),
      members: (isUnion ? (node.types ?? []) : []).map(({ name }) => name.value),
    });
  }
  return types;
}
