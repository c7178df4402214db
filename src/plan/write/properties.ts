import { GraphQLList, coerceInputValue } from "graphql";
import { int, isInt } from "neo4j-driver";
import { badInput, refusal } from "../../errors.js";
import type { Change } from "../../model/meaning.js";
import type { EdgeType, NodeType, Property, WriteEvent } from "../../model/model.js";
import { coordinate, propertiesOf, storedAs } from "../../model/navigate.js";
import { toJson } from "../../scalars/json.js";
import { sideOf } from "../field-value.js";
import { wholeNumber, withIntegers, type Input } from "../input.js";
import { TRUE, allOf, not } from "../logic.js";
import type { Filter, Value } from "../plan.js";
import { leafType } from "../representations.js";
import { storedValue } from "../stored-value.js";
import type { Action, Assignment } from "./plan.js";
import type { Writing } from "./writing.js";

export interface PropertyWrites extends Assignment {
  readonly values: Record<string, unknown>;
  /** The operators, which work on the stored value, each with its guards. */
  readonly changes: readonly Action[];
  readonly fields: readonly Property[];
}

type Operator = Exclude<Change, "set">;

interface Given {
  readonly entry: Input;
  readonly property: Property;
  readonly change: Change;
}

/** Of `{ age: { add: 1 } }`, the `age`. */
function groupOf({ parent }: Input): Input | undefined {
  return parent?.meaning?.group && parent;
}

function guard(filter: Filter, message: string): Action {
  return { kind: "gate", on: "node", gate: { kind: "check", filter, failure: { code: "BAD_USER_INPUT", message } } };
}

function isPresent(property: Property): Filter {
  return not({ kind: "isNull", value: { kind: "property", side: sideOf(property), key: property.key } });
}

/** Version 5 names every list that the update works on, whichever of them is null. */
function listGuards({ isSeven }: Writing, given: readonly Given[]): Action[] {
  const lists = given.filter(({ change }) => change === "push" || change === "pop").map(({ property }) => property);
  if (isSeven || lists.length < 2)
    return lists.map((list) => guard(isPresent(list), `Property ${list.name} cannot be NULL`));
  const names = lists.map(({ name }) => name).join(", ");
  return [guard(allOf(lists.map(isPresent)) ?? TRUE, `Properties ${names} cannot be NULL`)];
}

/** The stored values that the operator leaves within the type's range. Worked out here, the bounds cannot overflow. */
function safeRange({ builtIn }: Property, change: Operator, operand: unknown): [unknown, unknown] {
  if (builtIn === "Float") {
    const [most, by] = [2 ** 63, operand as number];
    if (change === "add" || change === "subtract")
      return [-most, most].map((bound) => (change === "add" ? bound - by : bound + by)) as [number, number];
    const bound = change === "multiply" ? most / Math.abs(by) : most * Math.abs(by);
    return [-bound, bound];
  }
  const step = BigInt(String(operand)) * (change === "add" ? 1n : -1n);
  const most = 2n ** (builtIn === "Int" ? 31n : 63n);
  return [int(step < 0n ? -most - step : -(2n ** 63n)), int(step > 0n ? most - 1n - step : 2n ** 63n - 1n)];
}

function operatorActions({ isSeven }: Writing, property: Property, change: Operator, input: Input): Action[] {
  if (input.value === null) throw badInput(input.place, "an operator needs a value, and cannot take null.");
  if (change === "divide" && input.value === 0) throw refusal("BAD_USER_INPUT", "Division by zero is not supported");
  if (change === "pop") wholeNumber(input);
  const side = sideOf(property);
  const value: Value = { kind: "property", side, key: property.key };
  const operand = storedValue(input.value, input.definition.type, input);
  const action: Action = { kind: "change", side, key: property.key, change, operand };
  if (change === "push" || change === "pop") return [action];

  const whole = property.builtIn !== "Float";
  const verb = whole && !groupOf(input) ? (change === "add" ? "increment" : "decrement") : change;
  const name = isSeven ? verb : `_${verb.toUpperCase()}`;
  const [least, most] = safeRange(property, change, operand);
  const inRange = allOf([
    { kind: "compare", value, operator: "gte", operand: least },
    { kind: "compare", value, operator: "lte", operand: most },
  ]);
  return [
    guard(isPresent(property), `Cannot ${name} ${String(operand)} to Nan`),
    guard(
      inRange ?? TRUE,
      `Overflow: Value returned from operator ${name} is larger than ${property.builtIn === "Int" ? 32 : 64} bit`,
    ),
    action,
  ];
}

async function callBack(
  { request }: Writing,
  property: Property,
  name: string,
  input: Input | undefined,
): Promise<unknown> {
  const callback = request.settings.features.populatedBy?.callbacks?.[name];
  if (!callback)
    throw new Error(`${coordinate(property)} needs the callback "${name}" in features.populatedBy.callbacks.`);
  const result: unknown = await callback({ ...(input?.value as object) }, {}, request.context);
  const scalar = leafType(request, property);
  if (result == null || !scalar) return result;
  if (property.list && !Array.isArray(result)) throw new Error("Expected list as callback result but did not.");
  const type = property.list ? new GraphQLList(scalar) : scalar;
  const given =
    result instanceof Date
      ? result.toISOString()
      : isInt(result) && property.builtIn === "Int"
        ? toJson(result)
        : result;
  const parsed = coerceInputValue(given, type, (_path, _value, error) => {
    throw new Error(error.message);
  });
  return withIntegers(parsed, type);
}

/** Why several changes to one stored property cannot stand together. Version 5 lets operators follow one another. */
function clash(
  { isSeven }: Writing,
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
  if (isSeven || same.some((each) => each.property !== property)) return conflict(names);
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
  writing: Writing,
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
    const message = same.length > 1 && clash(writing, type, property, same);
    if (message) throw refusal("BAD_USER_INPUT", message);
  }

  const values: Record<string, unknown> = {};
  const changes = listGuards(writing, given);
  for (const { entry, property, change } of given) {
    if (change !== "set") changes.push(...operatorActions(writing, property, change, entry));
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
      writing.callbacks.push(async () => {
        const value = await callBack(writing, property, how.callback, input);
        if (value !== undefined) values[property.key] = value;
      });
  }
  return { values, generated, changes, fields: [...new Set([...key, ...given.map(({ property }) => property)])] };
}

export function propertyActions(type: NodeType | EdgeType, { values, generated, changes }: PropertyWrites): Action[] {
  const side = type.kind;
  // The lock comes first, or an operator could work on a value that another transaction is about to replace.
  return [
    ...(changes.length > 0 ? [{ kind: "lock", side } as const] : []),
    { kind: "set", side, values, generated },
    ...changes,
  ];
}
