import {
  Kind,
  getNamedType,
  isAbstractType,
  isInputObjectType,
  isInterfaceType,
  isListType,
  isNonNullType,
  isObjectType,
  valueFromASTUntyped,
  type FieldNode,
  type GraphQLField,
  type GraphQLInputField,
  type GraphQLInputType,
  type GraphQLNamedType,
  type OperationDefinitionNode,
  type SelectionSetNode,
} from "graphql";
import { refusal } from "../errors.js";
import { appliesTo } from "../model/definitions.js";
import { inputMeaning, outputMeaning, type MeaningPart, type OutputMeaning } from "../model/meaning.js";
import type { Settings } from "../model/settings.js";
import type { Limits } from "../options.js";
import { isMap } from "../scalars/json.js";
import type { Document } from "./shape.js";

export function checkLimit({ limits }: Settings, limit: keyof Limits, amount: number): void {
  if (amount > limits[limit])
    throw refusal("LIMIT_EXCEEDED", `The request exceeds the limit "${limit}" of ${limits[limit]}.`, {
      extensions: { limit },
    });
}

/** An input that is planned at most this often costs in proportion to its size, so a large batch is never refused. */
const FREE_COPIES = 100;

/** Where an input stands: beneath how many relationships and how many objects, and how often it will be planned. */
interface Nesting {
  readonly depth: number;
  readonly inputDepth: number;
  readonly copies: number;
  readonly group?: MeaningPart;
}

/** What stands within an input field is planned once for each implementation of an interface, and twice for `_ALL`. */
function within(outer: Nesting, field: GraphQLInputField | undefined): Nesting {
  const meaning = field && inputMeaning(field, outer.group);
  const follows = meaning?.kind === "related" || meaning?.kind === "sortThrough" || meaning?.kind === "nested";
  if (!follows || meaning.group)
    return { depth: outer.depth, inputDepth: outer.inputDepth, copies: outer.copies, group: meaning };
  const { target } = meaning.field;
  const types = target?.kind === "interface" ? target.members.length : 1;
  const passes = meaning.kind === "related" && meaning.quantifier === "all" ? 2 : 1;
  // Neo4j's planning time doubles with each subquery expression around another. A nested write is no expression.
  const depth = meaning.kind === "nested" ? outer.depth : outer.depth + 1;
  return { depth, inputDepth: outer.inputDepth, copies: outer.copies * types * passes };
}

function leadsToNodes(meaning: OutputMeaning | undefined): boolean {
  if (meaning?.kind === "connection" || meaning?.kind === "aggregate") return true;
  const field = meaning?.kind === "field" ? meaning.field : undefined;
  return field?.kind === "relationship" || (field?.kind === "cypher" && !!field.target && field.owner.kind !== "root");
}

/** Expands an operation as planning would. Each step counts as a field, so the limit bounds this walk too. */
class Meter {
  #fields = 0;

  constructor(
    private readonly settings: Settings,
    private readonly document: Document,
  ) {}

  #spend(fields: number): void {
    checkLimit(this.settings, "fields", (this.#fields += fields));
  }

  selections(set: SelectionSetNode, type: GraphQLNamedType | undefined, depth: number): void {
    const { schema, fragments } = this.document;
    const fields = isObjectType(type) || isInterfaceType(type) ? type.getFields() : undefined;
    for (const node of set.selections) {
      if (node.kind === Kind.FIELD) {
        this.#field(node, fields?.[node.name.value], depth);
        continue;
      }
      const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : fragments[node.name.value];
      if (!fragment || (isObjectType(type) && !appliesTo(schema, type, fragment.typeCondition))) continue;
      this.#spend(1);
      const narrowed = !isObjectType(type) && fragment.typeCondition;
      this.selections(fragment.selectionSet, narrowed ? schema.getType(narrowed.name.value) : type, depth);
    }
  }

  #field(node: FieldNode, definition: GraphQLField<unknown, unknown> | undefined, outer: number): void {
    const meaning = definition && outputMeaning(definition);
    this.#spend(1);
    const depth = leadsToNodes(meaning) ? outer + 1 : outer;
    checkLimit(this.settings, "depth", depth);
    if (definition) this.#arguments(node, definition, depth);
    if (!node.selectionSet) return;
    const type = getNamedType(definition?.type);
    const types = meaning && isAbstractType(type) ? this.document.schema.getPossibleTypes(type) : [type];
    for (const each of types) this.selections(node.selectionSet, each, depth);
  }

  #arguments(node: FieldNode, definition: GraphQLField<unknown, unknown>, depth: number): void {
    for (const { name, value: written } of node.arguments ?? []) {
      // Coercing would go through every field of each input type, and graphql-js does that later anyway.
      const value = valueFromASTUntyped(written, this.document.variables);
      if (definition.name === "_entities" && Array.isArray(value))
        checkLimit(this.settings, "representations", value.length);
      const type = definition.args.find((arg) => arg.name === name.value)?.type;
      this.#input(value, type, { depth, inputDepth: 0, copies: 1 });
    }
  }

  #input(value: unknown, type: GraphQLInputType | undefined, outer: Nesting): void {
    if (typeof value !== "object" || value === null || !(Array.isArray(value) || isMap(value))) return;
    const here = { depth: outer.depth, inputDepth: outer.inputDepth + 1, copies: outer.copies, group: outer.group };
    checkLimit(this.settings, "inputDepth", here.inputDepth);
    checkLimit(this.settings, "depth", here.depth);
    if (here.copies > FREE_COPIES) this.#spend(here.copies);
    const own = isNonNullType(type) ? type.ofType : type;
    // An object that is written where a list is wanted counts as the list of one that a variable would have become.
    if (Array.isArray(value) || isListType(own)) {
      for (const item of Array.isArray(value) ? value : [value])
        this.#input(item, isListType(own) ? own.ofType : own, here);
      return;
    }
    const fields = isInputObjectType(own) ? own.getFields() : undefined;
    for (const name in value) {
      const field = fields?.[name];
      if (typeof value[name] === "object") this.#input(value[name], field?.type, within(here, field));
    }
  }
}

/** Measures a whole operation first, so that none of its root fields runs if one is too large. */
export function checkOperation(settings: Settings, document: Document, operation: OperationDefinitionNode): void {
  const root = document.schema.getRootType(operation.operation) ?? undefined;
  new Meter(settings, document).selections(operation.selectionSet, root, 0);
}
