// Version 3's `@auth` as it is written, and the logic that its parts are joined with.
import type { Operation } from "../model.js";

/** The operations of `@auth`, with today's name for each. */
export const OPERATIONS = {
  READ: "READ",
  CREATE: "CREATE",
  UPDATE: "UPDATE",
  DELETE: "DELETE",
  CONNECT: "CREATE_RELATIONSHIP",
  DISCONNECT: "DELETE_RELATIONSHIP",
  SUBSCRIBE: "SUBSCRIBE",
} as const satisfies Record<string, Operation>;

export type AuthOperation = keyof typeof OPERATIONS;

/** The operations for which each kind of condition on the node is asked. */
export const ASKED_FOR: Readonly<Record<"where" | "allow" | "bind", readonly AuthOperation[]>> = {
  where: ["READ", "UPDATE", "DELETE", "CONNECT", "DISCONNECT"],
  allow: ["READ", "UPDATE", "DELETE", "CONNECT", "DISCONNECT"],
  bind: ["CREATE", "UPDATE", "CONNECT", "DISCONNECT"],
};

export type ConditionKind = keyof typeof ASKED_FOR;

export const CONDITION_KINDS = Object.keys(ASKED_FOR) as ConditionKind[];

export interface AuthRule extends Partial<Record<ConditionKind, unknown>> {
  readonly operations?: readonly AuthOperation[] | null;
  readonly isAuthenticated?: boolean | null;
  readonly allowUnauthenticated?: boolean | null;
  readonly roles?: readonly string[] | null;
  readonly AND?: readonly AuthRule[] | null;
  readonly OR?: readonly AuthRule[] | null;
}

/** A `where` of today's rules. `undefined` is no condition, and drops out of an `OR` as it does in version 3. */
export type Where = object | undefined;

export function join(operator: "AND" | "OR", parts: readonly Where[]): Where {
  const given = parts.filter((part) => part !== undefined);
  return given.length > 1 ? { [operator]: given } : given[0];
}

/** "One of the rules holds", where `conditionsOf` says what a rule asks apart from its `AND` and `OR`. */
export function anyRule(rules: readonly AuthRule[], conditionsOf: (rule: AuthRule) => Where[]): Where {
  const whole = (rule: AuthRule): Where =>
    join("AND", [...conditionsOf(rule), ...(rule.AND ?? []).map(whole), anyRule(rule.OR ?? [], conditionsOf)]);
  return join("OR", rules.map(whole));
}

/** The rules with all those inside them. */
export function flatten(rules: readonly AuthRule[]): AuthRule[] {
  return rules.flatMap((rule) => [rule, ...flatten([...(rule.AND ?? []), ...(rule.OR ?? [])])]);
}

/** Whether the rule itself asks something of the node. `"*"` asks nothing. */
export function asks(rule: AuthRule, kind: ConditionKind): boolean {
  return rule[kind] != null && rule[kind] !== "*";
}
