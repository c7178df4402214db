// Finds the `@auth` rules that could not be enforced. Version 3 passes over most of them in silence.
import { findDirective, type HasDirectives } from "../directives.js";
import type { Field, Model, NodeType } from "../model.js";
import type { Settings } from "../settings.js";
import { readNodeCondition } from "./node-condition.js";
import { ASKED_FOR, CONDITION_KINDS, asks, flatten, type AuthOperation, type AuthRule } from "./rule.js";

export function rootFaults(rules: readonly AuthRule[]): string[] {
  return CONDITION_KINDS.filter((kind) => flatten(rules).some((rule) => asks(rule, kind))).map(
    (kind) => `A root field has no node for "${kind}" to look at. Only isAuthenticated and roles apply to it.`,
  );
}

/** `offered` are the operations for which the type or field is asked at all. */
export function ruleFaults(
  type: NodeType,
  rule: AuthRule,
  offered: readonly AuthOperation[],
  settings: Settings,
): string[] {
  const operations = offered.filter((operation) => rule.operations?.includes(operation) ?? true);
  if (operations.length === 0) return [`It applies to no operation. Here a rule is asked for ${offered.join(", ")}.`];
  const parts = flatten([rule]);
  return CONDITION_KINDS.filter((kind) => parts.some((part) => asks(part, kind))).flatMap((kind) => {
    if (!operations.some((operation) => ASKED_FOR[kind].includes(operation)))
      return `"${kind}" is never asked for ${operations.join(", ")}. It applies to ${ASKED_FOR[kind].join(", ")}.`;
    if (kind !== "bind" && settings.engine && rule.operations?.includes("SUBSCRIBE"))
      return `"${kind}" is never asked for SUBSCRIBE. Filter events with @subscriptionsAuthorization.`;
    return parts.flatMap((part) => readNodeCondition(type, part, kind, settings).faults);
  });
}

/** The `@auth` of each interface that has one for the type, or for its field. */
function inheritable({ definitions }: Model, type: NodeType, holder: NodeType | Field): unknown[] {
  return (type.definition.interfaces ?? []).flatMap(({ name }) => {
    const parent = definitions.types.get(name.value);
    if (!parent || !("fields" in parent)) return [];
    const fields: readonly (HasDirectives & { name: { value: string } })[] = parent.fields ?? [];
    const place = holder === type ? parent : fields.find((field) => field.name.value === holder.name);
    return (place && findDirective(place, "auth")) ?? [];
  });
}

/** What is wrong with the place where the rules stand. */
export function holderFaults(model: Model, type: NodeType, holder: NodeType | Field): string[] {
  const inherited = new Set(inheritable(model, type, holder));
  return [
    holder.kind === "relationship" && "cannot have auth directive on a relationship. Use @authorization there.",
    // Rules of one kind are alternatives, so the two together would allow more than either.
    findDirective(holder.definition, "authorization") && "It cannot stand beside @authorization. Keep one of the two.",
    inherited.size > 1 &&
      inherited.has(findDirective(holder.definition, "auth")) &&
      `Multiple interfaces of ${type.name} have @auth directive - cannot determine directive to use.`,
  ].filter((fault) => typeof fault === "string");
}
