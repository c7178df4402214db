import {
  Kind,
  type FragmentDefinitionNode,
  type OperationDefinitionNode,
  type SelectionSetNode,
  type ValueNode,
} from "graphql";
import { refusal } from "../errors.js";
import type { Settings } from "../model/settings.js";
import type { Limits } from "../options.js";
import { isMap } from "../scalars/json.js";

export function checkLimit({ limits }: Settings, limit: keyof Limits, amount: number): void {
  if (amount > limits[limit])
    throw refusal("LIMIT_EXCEEDED", `The request exceeds the limit "${limit}" of ${limits[limit]}.`, {
      extensions: { limit },
    });
}

type Variables = Readonly<Record<string, unknown>>;

function checkValue(settings: Settings, value: unknown, depth: number): void {
  if (typeof value !== "object" || value === null || !(Array.isArray(value) || isMap(value))) return;
  checkLimit(settings, "inputDepth", depth + 1);
  for (const item of Array.isArray(value) ? (value as unknown[]) : Object.values(value))
    checkValue(settings, item, depth + 1);
}

function checkLiteral(settings: Settings, node: ValueNode, depth: number): void {
  if (node.kind !== Kind.LIST && node.kind !== Kind.OBJECT) return;
  checkLimit(settings, "inputDepth", depth + 1);
  for (const item of node.kind === Kind.LIST ? node.values : node.fields.map(({ value }) => value))
    checkLiteral(settings, item, depth + 1);
}

/** Measures a whole operation without expanding it, so that none of its root fields runs if one is too large. */
export function checkOperation(
  settings: Settings,
  operation: OperationDefinitionNode,
  fragments: Readonly<Record<string, FragmentDefinitionNode>>,
  variables: Variables,
): void {
  const sizes = new Map<string, number>();
  const sizeOf = (set: SelectionSetNode | undefined): number => {
    let size = 0;
    for (const node of set?.selections ?? []) {
      if (node.kind === Kind.FRAGMENT_SPREAD) {
        const name = node.name.value;
        if (!sizes.has(name)) sizes.set(name, 0).set(name, sizeOf(fragments[name]?.selectionSet));
        size += sizes.get(name) ?? 0;
      } else if (node.kind === Kind.FIELD) {
        for (const { value } of node.arguments ?? []) checkLiteral(settings, value, 0);
        size += 1 + sizeOf(node.selectionSet);
      } else size += sizeOf(node.selectionSet);
    }
    return size;
  };
  checkLimit(settings, "fields", sizeOf(operation.selectionSet));
  for (const value of Object.values(variables)) checkValue(settings, value, 0);
}
