import { refusal } from "../errors.js";
import type { Access, ClaimsType, Field, NodeType, Operation, Rule } from "../model/model.js";
import { isRecord } from "../scalars/json.js";
import { holds, isComparable } from "./evaluate.js";
import { Input } from "./input.js";
import { FALSE, TRUE, allOf, anyOf, constant, contains, not, substitute, type Optional } from "./logic.js";
import type { Failure, Filter } from "./plan.js";
import { newRequest, valueAt, type Caller, type Request } from "./request.js";
import { planCondition } from "./where.js";

export const FORBIDDEN: Failure = { code: "FORBIDDEN", message: "Forbidden" };

/** Decides each condition on a missing value against the caller, whatever `NOT`s stand around it. */
export function settle(filter: Filter, admits = true): Filter {
  const decide = (leaf: Filter, helps: boolean): Filter => {
    if (!contains(leaf, ({ kind }) => kind === "missing")) return leaf;
    if (leaf.kind !== "related" || leaf.exactlyOne) return constant(!helps);
    const branches = leaf.match.branches.map((branch) => ({
      ...branch,
      gates: branch.gates.map((gate) => ({ ...gate, filter: settle(gate.filter, helps) })),
    }));
    return { ...leaf, match: { ...leaf.match, branches } };
  };
  return substitute(filter, decide, admits);
}

function planPart(request: Request, type: NodeType | ClaimsType, where: unknown): Optional {
  const input = new Input(where, { name: type.name, type: request.internal.where(type) });
  return planCondition({ ...request, rights: "rule" }, input, { type }).filter;
}

/** Claims are at hand, so conditions on them are decided here and never reach the database. */
function claimsCondition(request: Request, where: unknown): Optional {
  const filter = planPart(request, request.model.claims, where);
  return (
    filter &&
    substitute(filter, (leaf) => {
      if ((leaf.kind !== "compare" && leaf.kind !== "isNull") || leaf.value.kind !== "property") return leaf;
      const claim = valueAt(request.claims, leaf.value.key);
      if (leaf.kind === "isNull") return claim == null ? { kind: "missing" } : FALSE;
      return isComparable(leaf, claim) ? constant(holds(leaf, claim)) : { kind: "missing" };
    })
  );
}

/** Reads a rule's `where`, and leaves each part that is not logic or `jwt` to `other`. */
export function ruleCondition(
  request: Request,
  where: unknown,
  other: (name: string, part: unknown) => Optional,
): Optional {
  const each = (parts: unknown): Optional[] => [parts].flat().map((part) => ruleCondition(request, part, other));
  return allOf(
    Object.entries(isRecord(where) ? where : {}).map(([name, part]) => {
      if (name === "AND" || name === "OR") return (name === "AND" ? allOf : anyOf)(each(part));
      if (name === "NOT") return not(allOf(each(part)));
      return name === "jwt" ? claimsCondition(request, part) : other(name, part);
    }),
  );
}

function planRule(request: Request, type: NodeType, rule: Rule): Filter {
  if (rule.requireAuthentication && !request.claims) return FALSE;
  return settle(ruleCondition(request, rule.where, (_node, where) => planPart(request, type, where)) ?? TRUE);
}

/** What a node must satisfy for the rules of a type or field: for each operation, one of the rules that name it. */
export function permitted(
  request: Request,
  type: NodeType,
  holder: NodeType | Field,
  kind: Rule["kind"],
  operations: readonly Operation[],
  when: "BEFORE" | "AFTER",
): Optional {
  if (request.rights !== "caller" || holder.access.rules.length === 0) return undefined;
  const rules = holder.access.rules.filter((rule) => rule.kind === kind && rule.when.includes(when));
  const groups = operations.map((operation) => rules.filter((rule) => rule.operations.includes(operation)));
  const distinct = new Map(groups.map((group) => [group.map((rule) => rules.indexOf(rule)).join(), group]));
  return allOf([...distinct.values()].map((group) => anyOf(group.map((rule) => planRule(request, type, rule)))));
}

/** Whether the `validate` rules of each holder refuse the caller whatever the node. 5.12 then refuses even where there is none. */
export function isHopeless(
  request: Request,
  holders: readonly (NodeType | Field | undefined)[],
  operation: Operation,
): boolean {
  const refuses = (holder: NodeType | Field | undefined): boolean => {
    const type = holder?.kind === "node" ? holder : holder?.owner;
    return (
      !!holder && type?.kind === "node" && permitted(request, type, holder, "validate", [operation], "BEFORE") === FALSE
    );
  };
  return holders.length > 0 && holders.every(refuses);
}

/** Refuses a caller whom an `@authentication` on the holder, or on the schema, does not let in. */
export function authenticate(caller: Caller, holder: { readonly access: Access }, operation: Operation): void {
  if (caller.rights !== "caller") return;
  for (const { authentication } of [caller.model.access, holder.access]) {
    for (const { operations, jwt } of authentication) {
      if (!operations.includes(operation)) continue;
      const admitted = caller.claims && settle(claimsCondition(newRequest(caller), jwt) ?? TRUE) === TRUE;
      if (!admitted) throw refusal("UNAUTHENTICATED", "Unauthenticated");
    }
  }
}
