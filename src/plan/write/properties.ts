import { refusal } from "../../errors.js";
import type { EdgeType, NodeType, Property, WriteEvent } from "../../model/model.js";
import { coordinate, propertiesOf, storedAs } from "../../model/navigate.js";
import type { Action, Assignment } from "../data/write.js";
import type { Input } from "../inputs/input.js";
import { storedValue } from "../inputs/stored-value.js";
import { callBack } from "./callback.js";
import { groupOf, listGuards, operatorActions, type Given } from "./operators.js";
import type { WritePlanner } from "./planner.js";

export interface PropertyWrites extends Assignment {
  readonly values: Record<string, unknown>;
  /** The operators, which work on the stored value, each with its guards. */
  readonly changes: readonly Action[];
  readonly fields: readonly Property[];
}

/** The error for several changes to one stored property, or `false` if they can stand together. */
function clash(
  { dialect }: WritePlanner,
  type: NodeType | EdgeType,
  property: Property,
  same: readonly Given[],
): string | false {
  const names = [...new Set(same.map(({ entry }) => (groupOf(entry) ?? entry).definition.name))];
  const conflict = (of: readonly string[], field = ""): string =>
    `Conflicting modification of ${field}${of.map((name) => `[[${name}]]`).join(", ")} on type ${type.name}`;
  if (names.length === 1)
    return conflict(
      same.map(({ change }) => change),
      `field ${property.name}: `,
    );
  if (!dialect.chainsOperators || same.some((each) => each.property !== property)) return conflict(names);
  return (
    same.some(({ change }) => change === "set") &&
    `Cannot mutate the same field multiple times in one Mutation: ${property.name}`
  );
}

/**
 * What an input does to the properties of a node or relationship, with the values that the type generates.
 * Nothing is generated for the `key` that a node was merged by.
 */
export function planProperties(
  planner: WritePlanner,
  type: NodeType | EdgeType,
  input: Input | undefined,
  event: WriteEvent,
  key: readonly Property[] = [],
): PropertyWrites {
  const given = (input?.entries() ?? []).flatMap((entry) => {
    const { meaning } = entry;
    const property = meaning?.kind === "change" ? storedAs(type.fields.get(meaning.field.name)) : undefined;
    return property && meaning?.kind === "change" ? { entry, property, change: meaning.change } : [];
  });
  for (const { property } of given) {
    const same = given.filter((each) => each.property.key === property.key);
    const message = same.length > 1 && clash(planner, type, property, same);
    if (message) throw refusal("BAD_USER_INPUT", message);
  }

  // With no prototype, it takes the key `__proto__` like any other.
  const values = Object.create(null) as Record<string, unknown>;
  const changes = listGuards(planner, given);
  for (const { entry, property, change } of given) {
    if (change !== "set") changes.push(...operatorActions(planner, property, change, entry));
    else if (entry.value === null && property.required && event === "UPDATE")
      throw refusal("BAD_USER_INPUT", `Cannot set non-nullable field ${coordinate(property)} to null`);
    else values[property.key] = storedValue(entry.value, entry.definition.type, entry);
  }

  const generated: Property[] = [];
  for (const property of propertiesOf(type)) {
    const how = property.generated;
    if (!how?.on.includes(event) || key.includes(property)) continue;
    if (how.by !== "callback") generated.push(property);
    else if (input || event === "CREATE" || type.kind === "node")
      planner.callbacks.push(async () => {
        const value = await callBack(planner, property, how.callback, input, event);
        if (value !== undefined) values[property.key] = value;
      });
  }
  // A null writes nothing to a new node, so its field's rules are not asked.
  const written = given
    .filter(({ entry }) => entry.value !== null || event === "UPDATE")
    .map(({ property }) => property);
  return { values, generated, changes, fields: [...new Set([...key, ...written])] };
}

export function propertyActions(type: NodeType | EdgeType, { values, generated, changes }: PropertyWrites): Action[] {
  return [{ kind: "set", side: type.kind, values, generated }, ...changes];
}
