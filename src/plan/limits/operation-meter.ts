// Measures an operation's fields and depth, by expanding it as planning would.
import {
  Kind,
  getNamedType,
  isAbstractType,
  isInterfaceType,
  isObjectType,
  valueFromASTUntyped,
  type ArgumentNode,
  type FieldNode,
  type GraphQLField,
  type GraphQLNamedType,
  type OperationDefinitionNode,
  type SelectionSetNode,
} from "graphql";
import { Budget } from "../../limits/budget.js";
import { checkLimit } from "../../limits/check-limit.js";
import { appliesTo } from "../../model/definitions.js";
import type { Document } from "../../model/document.js";
import { outputMeaning, type OutputMeaning } from "../../model/meaning.js";
import type { Settings } from "../../model/settings.js";
import { checkNesting } from "./fragments.js";
import { InputMeter } from "./input-meter.js";

type Definition = GraphQLField<unknown, unknown>;

/** Where a selection stands. */
interface Place {
  /** The relationships around it. */
  readonly depth: number;
  /** The fields and fragments around it. */
  readonly nesting: number;
  /** The field that it is selected on. */
  readonly parent?: { readonly node: FieldNode; readonly definition: Definition };
}

function leadsToNodes(meaning: OutputMeaning | undefined): boolean {
  if (meaning?.kind === "connection" || meaning?.kind === "aggregate") return true;
  const field = meaning?.kind === "field" ? meaning.field : undefined;
  return field?.kind === "relationship" || (field?.kind === "cypher" && !!field.target && field.owner.kind !== "root");
}

/** Each step counts as a field, so the limit bounds this walk too. The document need not be valid. */
class OperationMeter {
  readonly #fields: Budget;
  readonly #inputs: InputMeter;
  readonly #arguments = new Map<ArgumentNode, unknown>();

  constructor(
    private readonly settings: Pick<Settings, "limits">,
    private readonly document: Document,
  ) {
    this.#fields = new Budget(settings, "fields");
    this.#inputs = new InputMeter(settings, this.#fields, document.variables);
  }

  selections(set: SelectionSetNode, type: GraphQLNamedType | undefined, outer: Place): void {
    checkNesting(outer.nesting);
    const here = { depth: outer.depth, nesting: outer.nesting + 1, parent: outer.parent };
    const { schema, fragments } = this.document;
    const fields = isObjectType(type) || isInterfaceType(type) ? type.getFields() : undefined;
    for (const node of set.selections) {
      if (node.kind === Kind.FIELD) {
        this.#field(node, fields?.[node.name.value], here);
        continue;
      }
      const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : fragments[node.name.value];
      if (!fragment || (isObjectType(type) && !appliesTo(schema, type, fragment.typeCondition))) continue;
      this.#fields.spend(1);
      const narrowed = !isObjectType(type) && fragment.typeCondition;
      this.selections(fragment.selectionSet, narrowed ? schema.getType(narrowed.name.value) : type, here);
    }
  }

  #field(node: FieldNode, definition: Definition | undefined, { nesting, parent, depth: outerDepth }: Place): void {
    const meaning = definition && outputMeaning(definition);
    this.#fields.spend(1);
    const depth = leadsToNodes(meaning) ? outerDepth + 1 : outerDepth;
    checkLimit(this.settings, "depth", depth);
    if (definition) this.#measureArguments(node, definition, depth);
    // These parts of a connection each plan its filter again.
    if (parent && meaning?.kind === "part" && (meaning.part === "aggregate" || meaning.part === "groups"))
      this.#measureArguments(parent.node, parent.definition, depth);
    if (!node.selectionSet) return;
    const type = getNamedType(definition?.type);
    const types = meaning && isAbstractType(type) ? this.document.schema.getPossibleTypes(type) : [type];
    const beneath = { depth, nesting, parent: definition && { node, definition } };
    for (const each of types) this.selections(node.selectionSet, each, beneath);
  }

  #measureArguments(node: FieldNode, definition: Definition, depth: number): void {
    for (const argument of node.arguments ?? []) {
      const isRepeat = this.#arguments.has(argument);
      // Coercing would go through every field of each input type, and graphql-js does that later anyway.
      if (!isRepeat) this.#arguments.set(argument, valueFromASTUntyped(argument.value, this.document.variables));
      const value = this.#arguments.get(argument);
      if (definition.name === "_entities" && Array.isArray(value))
        checkLimit(this.settings, "representations", value.length);
      const name = argument.name.value;
      const type = definition.args.find((arg) => arg.name === name)?.type;
      const isPrinted = name === "where" || name === "sort" || name === "options";
      this.#inputs.measure(value, type, { depth, inputDepth: 0, copies: 1, isRepeat, isPrinted });
    }
  }
}

/** Measures a whole operation first, so that none of its root fields runs if one is too large. */
export function checkOperation(
  settings: Pick<Settings, "limits">,
  document: Document,
  operation: OperationDefinitionNode,
): void {
  const root = document.schema.getRootType(operation.operation) ?? undefined;
  new OperationMeter(settings, document).selections(operation.selectionSet, root, { depth: 0, nesting: 0 });
}
