// The rules that a nested write asks of the node that it starts from.
import type { NestedWrite } from "../../model/meaning.js";
import type { Operation } from "../../model/model.js";
import { coordinate } from "../../model/navigate.js";
import { gateFor, gatesOf } from "../access/bind.js";
import { admitField } from "../access/field-gate.js";
import { authenticate, refusesEveryNode } from "../access/rules.js";
import { FALSE, allOf, constant, leavesOf, substitute, type OptionalFilter } from "../data/logic.js";
import type { Filter, Gate } from "../data/read.js";
import type { Action, Step } from "../data/write.js";
import type { NestedField } from "./nested-field.js";

/** The operation whose rules each write asks of the relationship field that it goes through. */
const OPERATIONS: Record<NestedWrite | "update", Operation> = {
  create: "CREATE_RELATIONSHIP",
  connect: "CREATE_RELATIONSHIP",
  connectOrCreate: "CREATE_RELATIONSHIP",
  disconnect: "DELETE_RELATIONSHIP",
  delete: "DELETE_RELATIONSHIP",
  update: "UPDATE",
};

/** The rules of the parent's type count too where a relationship is made or broken, and both its nodes stay. */
function asksParentType({ parent }: NestedField, write: NestedWrite | "update"): boolean {
  return write === "create" ? !parent.isNew : write !== "update" && write !== "delete";
}

const asActions = (gates: readonly Gate[]): Action[] => gates.map((gate) => ({ kind: "gate", on: "node", gate }));

const isOnProperty = (leaf: Filter): boolean =>
  "value" in leaf && typeof leaf.value === "object" && leaf.value.kind === "property";

/**
 * A new node has its properties by now, but the rest of the input may still give it the relationships that a rule
 * asks for. Conditions on those are left until the write is done, when it is too late to do anything but refuse.
 */
function onNewParent({ planner, parent, field }: NestedField, operation: Operation): Action[] {
  const { filter, validate } = admitField(planner.statement, parent.type, field, [operation]);
  const isKnown = (leaf: Filter): boolean => leaf.kind === "constant" || isOnProperty(leaf);
  const soFar = (rule: OptionalFilter): OptionalFilter =>
    rule && substitute(rule, (leaf, isPositive) => (isKnown(leaf) ? leaf : constant(isPositive)));
  const later = allOf([filter, validate].filter((rule) => rule && !leavesOf(rule).every(isKnown)));
  const [gate] = gateFor("check", later);
  return [
    ...asActions([...gateFor("keep", soFar(filter)), ...gateFor("check", soFar(validate))]),
    ...planner.recheck("node", `${operation} ${coordinate(field)} of a new node`, () => gate && { gate }),
  ];
}

function onStoredParent(nested: NestedField, write: NestedWrite | "update"): Action[] {
  const { planner, parent, field } = nested;
  const operation = OPERATIONS[write];
  if (asksParentType(nested, write))
    return asActions(gatesOf(planner.statement, parent.type, { operation, fields: [field] }));
  const { filter, validate } = admitField(planner.statement, parent.type, field, [operation]);
  return asActions([...gateFor("keep", filter), ...gateFor("check", validate)]);
}

/**
 * Puts the steps of a nested write behind the rules of its parent and of the field that it goes through. They are
 * asked before any node is found or made, so what a `filter` rule blocks leaves nothing behind.
 */
export function behindParentRules(nested: NestedField, write: NestedWrite | "update", steps: Step[]): Step[] {
  const { planner, parent, field, members } = nested;
  const operation = OPERATIONS[write];
  const asksType = asksParentType(nested, write);
  if (asksType) authenticate(planner.statement, parent.type, operation, parent.isNew);
  // As in 5.12, a rule of the far end that no node could pass refuses even where no node matches.
  const isRefused =
    (write === "connect" || write === "disconnect") && refusesEveryNode(planner.statement, members, operation);
  const actions = [
    ...(parent.isNew ? onNewParent(nested, operation) : onStoredParent(nested, write)),
    ...(isRefused ? asActions(gateFor("check", FALSE)) : []),
    ...planner.rulesAfter({ type: parent.type, holders: asksType ? [parent.type, field] : [field], operation }),
  ];
  return actions.length > 0 ? [{ nodes: { kind: "parent" }, actions, steps }] : steps;
}
