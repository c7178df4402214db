// Estimates the work of graphql-js's validation, which compares every pair of fragments and of fields that are merged.
import {
  Kind,
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type SelectionNode,
  type SelectionSetNode,
  type ValueNode,
} from "graphql";
import { limitExceeded } from "../../limits/check-limit.js";
import type { Fragments } from "../../model/document.js";
import { DEFAULT_LIMITS, type Settings } from "../../model/settings.js";
import { checkNesting } from "./fragments.js";

/** A step is about one comparison of two fields. The default allows for some tenths of a second. */
const STEPS_FOR_A_FIELD = 200;
/** Arguments are compared by printing them. */
const STEPS_FOR_AN_ARGUMENT = 40;
const STEPS_FOR_A_VALUE = 10;

/** A selection set, with the fragments that were spread on the way to it. */
interface Place {
  readonly set: SelectionSetNode;
  readonly spread?: Spread;
  readonly nesting: number;
}

interface Spread {
  readonly fragment: FragmentDefinitionNode;
  readonly outer?: Spread;
}

/** The fields that share a response key. */
interface Merged {
  count: number;
  /** The steps to compare each of them once. */
  steps: number;
  readonly beneath: Place[];
}

interface ArgumentsSize {
  steps: number;
  variables: number;
}

function addValue(size: ArgumentsSize, value: ValueNode): void {
  size.steps += STEPS_FOR_A_VALUE;
  if (value.kind === Kind.VARIABLE) size.variables++;
  else if (value.kind === Kind.STRING) size.steps += value.value.length;
  else if (value.kind === Kind.LIST) for (const item of value.values) addValue(size, item);
  else if (value.kind === Kind.OBJECT) for (const field of value.fields) addValue(size, field.value);
}

class ValidationCost {
  readonly reached = new Set<FragmentDefinitionNode>();
  readonly #sizes = new Map<SelectionNode, ArgumentsSize>();
  #steps = 0;

  constructor(
    private readonly fragments: Fragments,
    private readonly maxSteps: number,
  ) {}

  #spend(steps: number): void {
    if ((this.#steps += steps) > this.maxSteps)
      throw limitExceeded("fields", "The request repeats too many fields and fragments to be validated.");
  }

  #argumentsOf(node: SelectionNode): ArgumentsSize {
    const known = this.#sizes.get(node);
    if (known) return known;
    const size = { steps: 0, variables: 0 };
    for (const holder of [node as FieldNode, ...(node.directives ?? [])])
      for (const { value } of holder.arguments ?? []) {
        size.steps += STEPS_FOR_AN_ARGUMENT;
        addValue(size, value);
      }
    this.#sizes.set(node, size);
    return size;
  }

  #checkCycle(fragment: FragmentDefinitionNode, around: Spread | undefined): void {
    for (let spread = around; spread; spread = spread.outer) {
      this.#spend(1);
      if (spread.fragment === fragment)
        throw limitExceeded("depth", `Cannot spread fragment "${fragment.name.value}" within itself.`);
    }
  }

  /** Counts selection sets that are merged into one, and then those beneath each response key. */
  merge(places: readonly Place[]): void {
    const keys = new Map<string, Merged>();
    const spreads = new Set<FragmentDefinitionNode>();
    let fields = 0;
    // The fields of an inline fragment are compared again for each one around it.
    let passes = 1;

    const collect = ({ set, spread, nesting }: Place, pass: number): void => {
      checkNesting(nesting);
      passes = Math.max(passes, pass);
      for (const node of set.selections) {
        const { steps, variables } = this.#argumentsOf(node);
        this.#spend(pass + variables);
        if (node.kind === Kind.INLINE_FRAGMENT)
          collect({ set: node.selectionSet, spread, nesting: nesting + 1 }, pass + 1);
        else if (node.kind === Kind.FRAGMENT_SPREAD) {
          const fragment = this.fragments[node.name.value];
          // Validation pairs up spreads before it finds that they name nothing.
          if (!fragment) this.#spend(set.selections.length * pass);
          else this.#checkCycle(fragment, spread);
          if (!fragment || spreads.has(fragment)) continue;
          spreads.add(fragment);
          this.reached.add(fragment);
          collect({ set: fragment.selectionSet, spread: { fragment, outer: spread }, nesting: nesting + 1 }, 1);
        } else {
          const key = (node.alias ?? node.name).value;
          const merged = keys.get(key) ?? { count: 0, steps: 0, beneath: [] };
          keys.set(key, merged);
          fields++;
          merged.count++;
          merged.steps += 1 + steps;
          if (node.selectionSet) merged.beneath.push({ set: node.selectionSet, spread, nesting: nesting + 1 });
        }
      }
    };
    for (const place of places) collect(place, 1);

    const sets = places.length + spreads.size;
    this.#spend(passes * (sets - 1) * (sets + fields));
    for (const { count, steps, beneath } of keys.values()) {
      this.#spend(passes * (count - 1) * steps);
      if (beneath.length > 0) this.merge(beneath);
    }
  }
}

/** Refuses a document that graphql-js would take too long to validate, or that has a cycle of fragments. */
export function checkValidationCost(
  { fields }: Settings["limits"],
  document: DocumentNode,
  fragments: Fragments,
): void {
  // A lowered `fields` is about one operation, and a document may hold many.
  const cost = new ValidationCost(fragments, Math.max(fields, DEFAULT_LIMITS.fields) * STEPS_FOR_A_FIELD);
  for (const definition of document.definitions)
    if (definition.kind === Kind.OPERATION_DEFINITION) cost.merge([{ set: definition.selectionSet, nesting: 0 }]);
  // Fragments that no operation uses are validated too.
  for (const fragment of document.definitions)
    if (fragment.kind === Kind.FRAGMENT_DEFINITION && !cost.reached.has(fragment))
      cost.merge([{ set: fragment.selectionSet, spread: { fragment }, nesting: 0 }]);
}
