// Counts the answer to `__schema`, `__type` and `_service`, which graphql-js works out without any resolver of ours.
import {
  Kind,
  OperationTypeNode,
  SchemaMetaFieldDef,
  TypeMetaFieldDef,
  getIntrospectionQuery,
  getNamedType,
  isObjectType,
  parse,
  valueFromASTUntyped,
  type FieldNode,
  type GraphQLField,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  type OperationDefinitionNode,
  type SelectionSetNode,
} from "graphql";
import { limitExceeded } from "../../limits/check-limit.js";
import { OBJECT_VALUES, valuesIn } from "../../limits/values.js";
import type { Document } from "../../model/document.js";
import type { Settings } from "../../model/settings.js";
import { fragmentsOf } from "./fragments.js";

/** An answer this small is made in a moment, whatever the schema. */
const ALWAYS_ALLOWED = 200_000;
/** A larger one may be this many times the size of the whole schema's description. */
const WHOLE_SCHEMAS = 2;

type Definition = GraphQLField<unknown, unknown>;

/** Counts values, and stops soon after `max`. Fields with one response key are counted as if they were not merged. */
class IntrospectionCounter {
  count = 0;

  constructor(
    private readonly document: Document,
    private readonly max: number,
  ) {}

  #definition(type: GraphQLObjectType, name: string): Definition | undefined {
    if (type !== this.document.schema.getQueryType()) return type.getFields()[name];
    if (name === "_service") return type.getFields()[name];
    return [SchemaMetaFieldDef, TypeMetaFieldDef].find((meta) => meta.name === name);
  }

  selections(set: SelectionSetNode, type: GraphQLObjectType, source: unknown): void {
    for (const node of set.selections) {
      if (++this.count > this.max) return;
      if (node.kind === Kind.FIELD) {
        const definition = this.#definition(type, node.name.value);
        if (definition) this.#field(node, definition, source);
        continue;
      }
      const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : this.document.fragments[node.name.value];
      if (fragment) this.selections(fragment.selectionSet, type, source);
    }
  }

  #field(node: FieldNode, { name, resolve, type }: Definition, source: unknown): void {
    const { schema, variables } = this.document;
    const typeName = name === "__type" && node.arguments?.find((argument) => argument.name.value === "name")?.value;
    const given = typeName && valueFromASTUntyped(typeName, variables);
    const args = { includeDeprecated: true, name: typeof given === "string" ? given : "" };
    const value = resolve
      ? resolve(source, args, undefined, { schema } as GraphQLResolveInfo)
      : (source as Record<string, unknown>)[name];
    if (typeof value === "string") this.count += valuesIn(value) - 1;
    const named = getNamedType(type);
    if (value == null || !node.selectionSet || !isObjectType(named)) return;
    for (const item of Array.isArray(value) ? value : [value]) {
      if ((this.count += OBJECT_VALUES) > this.max) return;
      this.selections(node.selectionSet, named, item);
    }
  }
}

function sizeOf(document: Document, operation: OperationDefinitionNode, max: number): number {
  const root = document.schema.getQueryType();
  const counter = new IntrospectionCounter(document, max);
  if (root) counter.selections(operation.selectionSet, root, undefined);
  return counter.count;
}

const wholeSizes = new WeakMap<GraphQLSchema, number>();

/** The size of the standard introspection query's answer, and of the SDL. */
function wholeSize(schema: GraphQLSchema): number {
  let size = wholeSizes.get(schema);
  if (size !== undefined) return size;
  size = 0;
  for (const source of [getIntrospectionQuery({ inputValueDeprecation: true }), "{ _service { sdl } }"]) {
    const parsed = parse(source);
    const document = { schema, fragments: fragmentsOf(parsed), variables: {} };
    size += sizeOf(document, parsed.definitions[0] as OperationDefinitionNode, Infinity);
  }
  wholeSizes.set(schema, size);
  return size;
}

/**
 * Introspection holds up the whole process while it runs, so it is bounded by the size of the schema and not of the
 * heap. A lowered `values` is meant for data, and leaves the usual introspection query working.
 */
export function checkIntrospection(
  { values }: Settings["limits"],
  document: Document,
  operation: OperationDefinitionNode,
): void {
  if (values === Infinity || operation.operation !== OperationTypeNode.QUERY) return;
  if (sizeOf(document, operation, ALWAYS_ALLOWED) <= ALWAYS_ALLOWED) return;
  const max = Math.max(ALWAYS_ALLOWED, WHOLE_SCHEMAS * wholeSize(document.schema));
  if (sizeOf(document, operation, max) > max)
    throw limitExceeded("values", `The request asks for more than ${max} values of introspection.`);
}
