// Decides filters for a node that is not stored, such as another subgraph's entity.
import { refusal } from "../../errors.js";
import type { NodeType } from "../../model/model.js";
import { propertiesOf } from "../../model/navigate.js";
import { FALSE, TRUE, constant, substitute } from "../data/logic.js";
import type { Filter, Gate } from "../data/read.js";
import type { Representation } from "../entities/representations.js";
import { holds } from "../filters/evaluate.js";
import { decideMissing } from "./rules.js";

/** Decides a filter for a node that is not there, as for one with no relationships and only the `stored` properties. */
export function onAbsentNode(filter: Filter, stored: ReadonlyMap<string, unknown> = new Map()): Filter {
  return substitute(filter, (leaf) => {
    if (leaf.kind !== "compare" && leaf.kind !== "isNull") return leaf.kind === "related" ? FALSE : leaf;
    const { value: of } = leaf;
    const value = of.kind === "property" ? (stored.get(of.key) ?? of.fallback) : of.kind === "count" ? 0 : null;
    if (leaf.kind === "isNull") return constant(value == null);
    if (leaf.operator === "in" && [leaf.operand].flat().length === 0) return FALSE;
    return value == null ? { kind: "missing" } : constant(holds(leaf, value));
  });
}

/** Passes an entity that has no local node through its rules, as a node that has its key and nothing else. */
export function admitsAbsent(type: NodeType, rules: readonly Gate[], key: Representation): boolean {
  const stored = new Map(propertiesOf(type).map((property) => [property.key, key[property.name]]));
  const closed = rules.find(({ filter }) => decideMissing(onAbsentNode(filter, stored)) !== TRUE);
  if (closed?.kind === "check") throw refusal(closed.failure.code, closed.failure.message);
  return closed === undefined;
}
