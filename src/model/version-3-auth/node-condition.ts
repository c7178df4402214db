// An `allow`, `where` or `bind` of `@auth` as a filter of today's API.
import { isRecord } from "../../scalars/json.js";
import type { InterfaceType, NodeType, Relationship } from "../model.js";
import { isPlaceholder } from "../placeholder.js";
import { suggest } from "../problems.js";
import type { Settings } from "../settings.js";
import { asks, join, type AuthRule, type ConditionKind, type Where } from "./rule.js";

export interface NodeCondition {
  readonly filter: Where;
  /** The `$jwt.…` and `$context.…` in it. */
  readonly placeholders: readonly string[];
  readonly faults: readonly string[];
}

export function readNodeCondition(
  root: NodeType,
  rule: AuthRule,
  kind: ConditionKind,
  { dialect, authPlugin }: Settings,
): NodeCondition {
  const placeholders: string[] = [];
  const faults: string[] = [];
  const fault = (message: string): undefined => void faults.push(message);
  const needsAll = kind !== "allow" && authPlugin?.bindPredicate !== "any";

  const equals = (name: string, value: unknown, isRelated: boolean): Where => {
    if (isPlaceholder(value)) placeholders.push(value);
    const key = dialect.hasExplicitOperators ? `${name}_EQ` : name;
    // Today's "all" passes over a node that lacks the property, and version 3 fails on it.
    return isRelated && needsAll && value !== null ? { NOT: { [key]: null }, [key]: value } : { [key]: value };
  };

  const related = ({ name, list }: Relationship, filter: Where): Where => {
    if (!filter) return undefined;
    if (list) return { [`${name}_${needsAll ? "ALL" : "SOME"}`]: filter };
    return needsAll ? { [name]: filter, NOT: { [name]: { NOT: filter } } } : { [name]: filter };
  };

  const entry = (type: NodeType | InterfaceType, name: string, value: unknown, isRelated: boolean): Where => {
    if (name === "AND" || name === "OR")
      return join(
        name,
        [value].flat().map((part) => join("AND", entries(type, part, isRelated))),
      );
    const field = type.fields.get(name);
    if (field?.kind === "property") return equals(name, value, isRelated);
    if (!field) return fault(`${type.name} has no field "${name}".${suggest(name, type.fields.keys())}`);
    if (field.kind !== "relationship") return fault(`${type.name}.${name} is neither stored nor a relationship.`);
    if (field.target.kind === "union") return fault(`${type.name}.${name} leads to a union.`);
    // Each entry is asked on its own, so two of them may be met by different nodes.
    return join(
      "AND",
      entries(field.target, value, true).map((filter) => related(field, filter)),
    );
  };

  const entries = (type: NodeType | InterfaceType, condition: unknown, isRelated: boolean): Where[] =>
    isRecord(condition)
      ? Object.entries(condition).map(([name, value]) => entry(type, name, value, isRelated))
      : [fault(`A condition on ${type.name} must be an object, and not ${JSON.stringify(condition)}.`)];

  const filter = asks(rule, kind) ? join("AND", entries(root, rule[kind], false)) : undefined;
  return { filter, placeholders, faults };
}
