// Update operators such as increment and push, with their checks for null and overflow.
import { int } from "neo4j-driver";
import { badInput, refusal } from "../../errors.js";
import type { Change } from "../../model/meaning.js";
import type { Property } from "../../model/model.js";
import { TRUE, allOf, not } from "../data/logic.js";
import type { Filter, Value } from "../data/read.js";
import type { Action } from "../data/write.js";
import { wholeNumber, type Input } from "../inputs/input.js";
import { storedValue } from "../inputs/stored-value.js";
import { sideOf } from "../read/field-value.js";
import type { WritePlanner } from "./planner.js";

type Operator = Exclude<Change, "set">;

/** One change that an input asks of a property. */
export interface Given {
  readonly entry: Input;
  readonly property: Property;
  readonly change: Change;
}

/** Of `{ age: { add: 1 } }`, the `age`. */
export function groupOf({ parent }: Input): Input | undefined {
  return parent?.meaning?.group && parent;
}

function guard(filter: Filter, message: string): Action {
  return { kind: "gate", on: "node", gate: { kind: "check", filter, failure: { code: "BAD_USER_INPUT", message } } };
}

function isPresent(property: Property): Filter {
  return not({ kind: "isNull", value: { kind: "property", side: sideOf(property), key: property.key } });
}

/** Refuses a push or pop on a list that is null. */
export function listGuards({ dialect }: WritePlanner, given: readonly Given[]): Action[] {
  const lists = given.filter(({ change }) => change === "push" || change === "pop").map(({ property }) => property);
  if (!dialect.namesAllListsInError || lists.length < 2)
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

export function operatorActions(
  { dialect }: WritePlanner,
  property: Property,
  change: Operator,
  input: Input,
): Action[] {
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
  const name = dialect.hasOperatorInputs ? verb : `_${verb.toUpperCase()}`;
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
