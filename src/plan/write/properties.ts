import { refusal } from "../../errors.js";
import type { EdgeType, NodeType, Property, WriteEvent } from "../../model/model.js";
import { coordinate, propertiesOf, storedAs } from "../../model/navigate.js";
import { validatorOf } from "../../model/validators.js";
import type { Action, Assignment } from "../data/write.js";
import type { Input } from "../inputs/input.js";
import { storedValue } from "../inputs/stored-value.js";
import { sideOf } from "../read/field-value.js";
import { callBack } from "./callback.js";
import { groupOf, listGuards, operatorActions, type Given } from "./operators.js";
import type { WritePlanner } from "./planner.js";

export interface PropertyWrites extends Assignment {
  readonly values: Record<string, unknown>;
  /** The operators, which work on the stored value, each with its guards. */
  readonly changes: readonly Action[];
  readonly fields: readonly Property[];
  /** `beforeCommit` must learn of a change to a relationship's properties, which has no event. */
  readonly isWatched: boolean;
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

/** Has what the operators leave in a property brought back, where the property has a validator. */
function reportResults(planner: WritePlanner, given: readonly Given[]): Action[] {
  const operators = given.filter(
    ({ change, property }) => change !== "set" && validatorOf(planner.statement.settings, property),
  );
  const lastOfEach = new Map(operators.map(({ property, entry }) => [property, entry]));
  return [...lastOfEach].map(([property, { place }]) => ({
    kind: "report",
    value: { kind: "property", side: sideOf(property), key: property.key },
    index: planner.operatorResults.push({ property, place }) - 1,
  }));
}

/**
 * What an input does to the properties of a node or relationship, with the values that the type generates.
 * Nothing is generated for the `key` that a node was merged by.
 */
export function planProperties(
  planner: WritePlanner,
  type: NodeType | EdgeType,
  shared: Input | undefined,
  event: WriteEvent,
  key: readonly Property[] = [],
): PropertyWrites {
  const input = shared && planner.inputFor(type, shared);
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
  const { validators, beforeCommit } = planner.statement.settings.features;
  if (validators) changes.push(...reportResults(planner, given));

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
  const isWatched = type.kind === "edge" && beforeCommit !== undefined;
  return { values, generated, changes, fields: [...new Set([...key, ...written])], isWatched };
}

export function propertyActions(type: NodeType | EdgeType, writes: PropertyWrites): Action[] {
  const { values, generated, changes, isWatched } = writes;
  const actions: Action[] = [{ kind: "set", side: type.kind, values, generated }, ...changes];
  return isWatched ? [{ kind: "watchEdge", actions }] : actions;
}
