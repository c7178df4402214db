// The rules that a nested write asks of the node that it starts from.
import type { NestedWrite } from "../../model/meaning.js";
import type { Operation } from "../../model/model.js";
import { coordinate } from "../../model/navigate.js";
import { authenticate, isHopeless } from "../access.js";
import { gateFor, gatesOf } from "../bind.js";
import { admitField } from "../field-gate.js";
import { FALSE, allOf, constant, leavesOf, substitute, type Optional } from "../logic.js";
import type { Filter, Gate } from "../plan.js";
import type { Leg } from "./leg.js";
import type { Action, Step } from "./plan.js";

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
function asksParentType({ parent }: Leg, write: NestedWrite | "update"): boolean {
  return write === "create" ? !parent.isNew : write !== "update" && write !== "delete";
}

const asActions = (gates: readonly Gate[]): Action[] => gates.map((gate) => ({ kind: "gate", on: "node", gate }));

const isOnProperty = (leaf: Filter): boolean =>
  "value" in leaf && typeof leaf.value === "object" && leaf.value.kind === "property";

/**
 * A new node has its properties by now, but the rest of the input may still give it the relationships that a rule
 * asks for. Conditions on those are left until the write is done, when it is too late to do anything but refuse.
 */
function onNewParent({ writing, parent, field }: Leg, operation: Operation): Action[] {
  const { filter, validate } = admitField(writing.request, parent.type, field, [operation]);
  const isKnown = (leaf: Filter): boolean => leaf.kind === "constant" || isOnProperty(leaf);
  const soFar = (rule: Optional): Optional =>
    rule && substitute(rule, (leaf, helps) => (isKnown(leaf) ? leaf : constant(helps)));
  const later = allOf([filter, validate].filter((rule) => rule && !leavesOf(rule).every(isKnown)));
  const [gate] = gateFor("check", later);
  return [
    ...asActions([...gateFor("keep", soFar(filter)), ...gateFor("check", soFar(validate))]),
    ...writing.recheck("node", `${operation} ${coordinate(field)} of a new node`, () => gate && { gate }),
  ];
}

function onStoredParent(leg: Leg, write: NestedWrite | "update"): Action[] {
  const { writing, parent, field } = leg;
  const operation = OPERATIONS[write];
  if (asksParentType(leg, write))
    return asActions(gatesOf(writing.request, parent.type, { operation, fields: [field] }));
  const { filter, validate } = admitField(writing.request, parent.type, field, [operation]);
  return asActions([...gateFor("keep", filter), ...gateFor("check", validate)]);
}

/**
 * Puts the steps of a nested write behind the rules of its parent and of the field that it goes through. They are
 * asked before any node is found or made, so what a `filter` rule blocks leaves nothing behind.
 */
export function behindParentRules(leg: Leg, write: NestedWrite | "update", steps: Step[]): Step[] {
  const { writing, parent, field, members } = leg;
  const operation = OPERATIONS[write];
  const asksType = asksParentType(leg, write);
  if (asksType) authenticate(writing.request, parent.type, operation);
  // As in 5.12, a rule of the far end that no node could pass refuses even where no node matches.
  const isRefused = (write === "connect" || write === "disconnect") && isHopeless(writing.request, members, operation);
  const actions = [
    ...(parent.isNew ? onNewParent(leg, operation) : onStoredParent(leg, write)),
    ...(isRefused ? asActions(gateFor("check", FALSE)) : []),
    ...writing.rulesAfter({ type: parent.type, holders: asksType ? [parent.type, field] : [field], operation }),
  ];
  return actions.length > 0 ? [{ nodes: { kind: "parent" }, actions, steps }] : steps;
}
