// Finds the nodes and relationships in a result, by reading it beside its operation.
import {
  Kind,
  getNamedType,
  getOperationAST,
  isInterfaceType,
  isObjectType,
  type FieldNode,
  type GraphQLNamedType,
  type GraphQLSchema,
  type SelectionSetNode,
} from "graphql";
import type { MapType, SchemaMap } from "../../protocol.js";
import type { Run } from "../fetcher.js";
import { isRecord } from "../format.js";

export interface ResultNode {
  readonly id: string;
  readonly type: MapType;
  /** By field name, whatever the alias. */
  readonly values: Map<string, unknown>;
  /** Whether a key was selected, so that all its appearances are this one node. */
  readonly isIdentified: boolean;
}

export interface ResultEdge {
  readonly from: string;
  readonly to: string;
  readonly label: string;
}

export interface ResultGraph {
  readonly nodes: readonly ResultNode[];
  readonly edges: readonly ResultEdge[];
}

/** A field that an object has, with the type that it was selected on. */
interface Selected {
  readonly node: FieldNode;
  readonly parent: GraphQLNamedType;
  readonly value: unknown;
}

/** The nearest node above, and its field that leads here. */
interface Source {
  readonly node: ResultNode;
  readonly field: string;
}

function edgeBetween({ node, field }: Source, target: ResultNode): ResultEdge {
  const { fields } = node.type;
  const declared =
    fields.find(({ name }) => name === field) ?? fields.find(({ name }) => `${name}Connection` === field);
  const { type: label = field, direction = "OUT" } = declared?.relationship ?? {};
  return direction === "OUT" ? { from: node.id, to: target.id, label } : { from: target.id, to: node.id, label };
}

export function resultGraph(
  { document, operationName, result }: Pick<Run, "document" | "operationName" | "result">,
  schema: GraphQLSchema,
  map: SchemaMap,
): ResultGraph {
  const types = new Map(map.types.map((type) => [type.name, type]));
  const fragments = document?.definitions.filter((node) => node.kind === Kind.FRAGMENT_DEFINITION) ?? [];
  const nodes = new Map<string, ResultNode>();
  const edges = new Map<string, ResultEdge>();

  const collect = (
    set: SelectionSetNode | undefined,
    parent: GraphQLNamedType,
    object: Record<string, unknown>,
  ): Selected[] =>
    (set?.selections ?? []).flatMap((node) => {
      if (node.kind === Kind.FIELD) {
        const key = (node.alias ?? node.name).value;
        return Object.hasOwn(object, key) ? { node, parent, value: object[key] } : [];
      }
      const fragment =
        node.kind === Kind.INLINE_FRAGMENT ? node : fragments.find(({ name }) => name.value === node.name.value);
      return collect(
        fragment?.selectionSet,
        schema.getType(fragment?.typeCondition?.name.value ?? "") ?? parent,
        object,
      );
    });

  const addNode = (declared: GraphQLNamedType, selected: readonly Selected[]): ResultNode | undefined => {
    const values = new Map(
      selected.filter(({ node }) => !node.selectionSet).map(({ node, value }) => [node.name.value, value]),
    );
    // Without `__typename`, a member of an interface or union is known if only one member's fields are there.
    const [only, ...others] = new Set(selected.map(({ parent }) => parent).filter(isObjectType));
    const typeName = values.get("__typename") ?? (others.length === 0 ? only?.name : undefined);
    const type = types.get(typeof typeName === "string" ? typeName : declared.name);
    if (!type) return undefined;
    values.delete("__typename");
    const key = type.identities.find((names) => names.every((name) => (values.get(name) ?? null) !== null));
    const id = key ? JSON.stringify([type.name, key, key.map((name) => values.get(name))]) : String(nodes.size);
    const node = nodes.get(id) ?? { id, type, values, isIdentified: key !== undefined };
    for (const [name, value] of values) node.values.set(name, value);
    nodes.set(id, node);
    return node;
  };

  const visit = (value: unknown, type: GraphQLNamedType, sets: readonly SelectionSetNode[], source?: Source): void => {
    if (Array.isArray(value)) for (const item of value) visit(item, type, sets, source);
    if (!isRecord(value)) return;
    const selected = sets.flatMap((set) => collect(set, type, value));
    // A connection, an edge or a mutation's response is no node, and is passed through.
    const node = addNode(type, selected);
    const edge = node && source && edgeBetween(source, node);
    if (edge) edges.set(JSON.stringify(edge), edge);

    for (const inner of new Set(selected.map((field) => field.value))) {
      const merged = selected.filter((field) => field.value === inner && field.node.selectionSet);
      const [{ node: field, parent } = {}] = merged;
      const definition =
        field && (isObjectType(parent) || isInterfaceType(parent)) && parent.getFields()[field.name.value];
      if (!definition) continue;
      const innerSets = merged.flatMap((each) => each.node.selectionSet ?? []);
      visit(inner, getNamedType(definition.type), innerSets, node ? { node, field: definition.name } : source);
    }
  };

  const operation = document && getOperationAST(document, operationName);
  const root = operation && schema.getRootType(operation.operation);
  if (root) visit(result?.data, root, [operation.selectionSet]);
  return { nodes: [...nodes.values()], edges: [...edges.values()] };
}
