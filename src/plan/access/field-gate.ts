// The one gate for fields. Selecting, filtering, sorting, looking up and writing all ask a field's rules here.
import type { StatementContext, Caller } from "../../context/statement.js";
import type { Field, NodeType, Operation } from "../../model/model.js";
import { underlying } from "../../model/navigate.js";
import type { OptionalFilter } from "../data/logic.js";
import { authenticate, ruleFilter } from "./rules.js";

/** What is done with a field, as its rules name it. */
export interface FieldUse {
  readonly field: Field;
  readonly operation: Operation;
}

/** What a node must satisfy before a field of it is used. A failed `filter` hides it, and a failed `validate` refuses. */
export interface FieldConditions {
  readonly filter: OptionalFilter;
  readonly validate: OptionalFilter;
}

export function hasAccessRules(field: Field): boolean {
  const { authentication, rules } = underlying(field).access;
  return authentication.length > 0 || rules.length > 0;
}

/** The half of the gate that needs no node: it refuses a caller whom the field's `@authentication` does not let in. */
export function authenticateField(caller: Caller, field: Field, operation: Operation): void {
  const holder = underlying(field);
  if (holder.access.authentication.length > 0) authenticate(caller, holder, operation);
}

/** Refuses a caller who may use the field on no node, and gives the conditions on the nodes where they may. */
export function admitField(
  statement: StatementContext,
  type: NodeType,
  field: Field,
  operations: readonly Operation[],
): FieldConditions {
  for (const operation of operations) authenticateField(statement, field, operation);
  const holder = underlying(field);
  return {
    filter: ruleFilter(statement, type, holder, "filter", operations, "BEFORE"),
    validate: ruleFilter(statement, type, holder, "validate", operations, "BEFORE"),
  };
}

/** Finding a node by a value tells the caller that the node has it, so it takes the right to read the field. */
export function lookupBy(fields: readonly Field[]): FieldUse[] {
  return fields.map((field) => ({ field, operation: "READ" }));
}
