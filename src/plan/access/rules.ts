// Reads `@authentication` and `@authorization`: what a caller must be, and what a node must satisfy.
import { StatementContext, type Caller } from "../../context/statement.js";
import { UNAUTHENTICATED, refusal } from "../../errors.js";
import type { Access, Authentication, ClaimsType, Field, NodeType, Operation, Rule } from "../../model/model.js";
import { RequestCondition } from "../../model/request-condition.js";
import { isRecord } from "../../scalars/json.js";
import { valueAt } from "../../scalars/value-at.js";
import { FALSE, TRUE, allOf, anyOf, constant, contains, not, substitute, type OptionalFilter } from "../data/logic.js";
import type { Filter } from "../data/read.js";
import { holds, isComparable } from "../filters/evaluate.js";
import { planCondition } from "../filters/where.js";
import { Input } from "../inputs/input.js";
import { resolvePlaceholder } from "../inputs/placeholders.js";

/** Decides each condition on a missing value against the caller, whatever `NOT`s stand around it. */
export function decideMissing(filter: Filter, admits = true): Filter {
  const decide = (leaf: Filter, isPositive: boolean): Filter => {
    if (!contains(leaf, ({ kind }) => kind === "missing")) return leaf;
    if (leaf.kind !== "related" || leaf.exactlyOne) return constant(!isPositive);
    const branches = leaf.match.branches.map((branch) => ({
      ...branch,
      gates: branch.gates.map((gate) => ({ ...gate, filter: decideMissing(gate.filter, isPositive) })),
    }));
    return { ...leaf, match: { ...leaf.match, branches } };
  };
  return substitute(filter, decide, admits);
}

function planPart(statement: StatementContext, type: NodeType | ClaimsType, where: unknown): OptionalFilter {
  const input = new Input(where, { name: type.name, type: statement.internal.where(type) });
  return planCondition(statement.withRights("rule"), input, { type }).filter;
}

/** Decides a rule's conditions on the token's claims. They are at hand, so these never reach the database. */
function claimsCondition(statement: StatementContext, where: unknown): OptionalFilter {
  const filter = planPart(statement, statement.model.claims, where);
  return (
    filter &&
    substitute(filter, (leaf) => {
      if ((leaf.kind !== "compare" && leaf.kind !== "isNull") || leaf.value.kind !== "property") return leaf;
      const claim = valueAt(statement.claims, leaf.value.key);
      if (leaf.kind === "isNull") return claim == null ? { kind: "missing" } : FALSE;
      return isComparable(leaf, claim) ? constant(holds(leaf, claim)) : { kind: "missing" };
    })
  );
}

/** Reads a rule's `where`, and leaves each part that is not logic or `jwt` to `other`. */
export function ruleCondition(
  statement: StatementContext,
  where: unknown,
  other: (name: string, part: unknown) => OptionalFilter,
): OptionalFilter {
  if (where instanceof RequestCondition)
    return constant(where.isMetBy(resolvePlaceholder(statement, where.placeholder)));
  const each = (parts: unknown): OptionalFilter[] =>
    [parts].flat().map((part) => ruleCondition(statement, part, other));
  return allOf(
    Object.entries(isRecord(where) ? where : {}).map(([name, part]) => {
      if (name === "AND" || name === "OR") return (name === "AND" ? allOf : anyOf)(each(part));
      if (name === "NOT") return not(allOf(each(part)));
      return name === "jwt" ? claimsCondition(statement, part) : other(name, part);
    }),
  );
}

function planRule(statement: StatementContext, type: NodeType, rule: Rule): Filter {
  if (rule.requireAuthentication && !statement.claims) return FALSE;
  return decideMissing(
    ruleCondition(statement, rule.where, (_node, where) => planPart(statement, type, where)) ?? TRUE,
  );
}

/** What a node must satisfy for the rules of a type or field: for each operation, one of the rules that name it. */
export function ruleFilter(
  statement: StatementContext,
  type: NodeType,
  holder: NodeType | Field,
  kind: Rule["kind"],
  operations: readonly Operation[],
  when: "BEFORE" | "AFTER",
): OptionalFilter {
  if (statement.rights !== "caller" || holder.access.rules.length === 0) return undefined;
  const rules = holder.access.rules.filter((rule) => rule.kind === kind && rule.when.includes(when));
  const groups = operations.map((operation) => rules.filter((rule) => rule.operations.includes(operation)));
  const distinct = new Map(groups.map((group) => [group.map((rule) => rules.indexOf(rule)).join(), group]));
  return allOf([...distinct.values()].map((group) => anyOf(group.map((rule) => planRule(statement, type, rule)))));
}

/** Whether the `validate` rules of each holder refuse the caller whatever the node. 5.12 then refuses even where there is none. */
export function refusesEveryNode(
  statement: StatementContext,
  holders: readonly (NodeType | Field | undefined)[],
  operation: Operation,
): boolean {
  const refuses = (holder: NodeType | Field | undefined): boolean => {
    const type = holder?.kind === "node" ? holder : holder?.owner;
    return (
      !!holder &&
      type?.kind === "node" &&
      ruleFilter(statement, type, holder, "validate", [operation], "BEFORE") === FALSE
    );
  };
  return holders.length > 0 && holders.every(refuses);
}

function statementOf(caller: Caller): StatementContext {
  return caller instanceof StatementContext ? caller : new StatementContext(caller);
}

function admits(caller: Caller, { jwt, where }: Authentication): boolean {
  if (where) return ruleCondition(statementOf(caller), where, () => FALSE) === TRUE;
  return !!caller.claims && decideMissing(claimsCondition(statementOf(caller), jwt) ?? TRUE) === TRUE;
}

/** Refuses a caller whom an `@authentication` on the holder, or on the schema, does not let in. */
export function authenticate(
  caller: Caller,
  holder: { readonly access: Access },
  operation: Operation,
  isCreator = false,
): void {
  if (caller.rights !== "caller") return;
  for (const { authentication } of [caller.model.access, holder.access]) {
    for (const guard of authentication) {
      if (!guard.operations.includes(operation) || (isCreator && guard.sparesCreator) || admits(caller, guard))
        continue;
      const { code, message } = guard.failure ?? UNAUTHENTICATED;
      throw refusal(code, message);
    }
  }
}
