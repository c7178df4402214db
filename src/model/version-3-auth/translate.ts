// Turns the `@auth` rules of one type or field into today's rules.
//
// For an operation, version 3 goes through its rules up to three times: for `where`, for `allow` and for `bind`. Each
// time one rule must hold, of those that ask anything. So each pass becomes one rule of today's, which is their `OR`.
import type { ConstDirectiveNode } from "graphql";
import { FORBIDDEN } from "../../errors.js";
import type { Access, Authentication, NodeType, Operation, Rule } from "../model.js";
import { RequestCondition } from "../request-condition.js";
import type { Settings } from "../settings.js";
import { readNodeCondition, type NodeCondition } from "./node-condition.js";
import {
  ASKED_FOR,
  CONDITION_KINDS,
  OPERATIONS,
  anyRule,
  asks,
  flatten,
  join,
  type AuthOperation,
  type AuthRule,
  type ConditionKind,
  type Where,
} from "./rule.js";

const SIGNED_IN = new RequestCondition("$jwt");
const ANYONE = { OR: [SIGNED_IN, { NOT: SIGNED_IN }] };

const SUBSCRIBER_UNKNOWN = { code: "UNAUTHENTICATED", message: "Error, request not authenticated" } as const;
const SUBSCRIBER_FORBIDDEN = { code: "FORBIDDEN", message: "Error, request not authorized" } as const;

const STAGES = {
  where: { kind: "filter", when: ["BEFORE"] },
  allow: { kind: "validate", when: ["BEFORE"] },
  bind: { kind: "validate", when: ["AFTER"] },
} as const satisfies Record<ConditionKind, Partial<Rule>>;

function signedIn({ isAuthenticated }: AuthRule): Where {
  return isAuthenticated == null ? undefined : isAuthenticated ? SIGNED_IN : { NOT: SIGNED_IN };
}

export class Translation implements Access {
  readonly authentication: Authentication[] = [];
  readonly rules: Rule[] = [];

  constructor(
    private readonly settings: Settings,
    private readonly directive: ConstDirectiveNode,
  ) {}

  /** A root field has no node, and its rules count whatever their `operations`. */
  addRootRules(rules: readonly AuthRule[]): void {
    const operations = Object.values(OPERATIONS);
    this.#require(
      operations,
      this.#signInCheck(rules, () => undefined),
    );
    this.#require(
      operations,
      anyRule(rules, (rule) => [signedIn(rule), this.#roles(rule)]),
      { failure: FORBIDDEN },
    );
  }

  /** The rules of a node type, or of one of its fields, for one operation. */
  addNodeRules(type: NodeType, all: readonly AuthRule[], operation: AuthOperation): void {
    const rules = all.filter(({ operations }) => !operations || operations.includes(operation));
    if (operation === "SUBSCRIBE") return this.#addSubscriberRules(rules);
    for (const kind of CONDITION_KINDS) {
      const isAsked = kind !== "where" || flatten(rules).some(({ where }) => where != null);
      if (isAsked && ASKED_FOR[kind].includes(operation)) this.#addPass(type, rules, operation, kind);
    }
  }

  #addPass(type: NodeType, rules: readonly AuthRule[], operation: AuthOperation, kind: ConditionKind): void {
    const operations = [OPERATIONS[operation]];
    const read = (rule: AuthRule): NodeCondition => readNodeCondition(type, rule, kind, this.settings);
    const onNode = (rule: AuthRule): Where => {
      const { filter } = read(rule);
      return filter && { node: filter };
    };
    // Version 3 does not ask a type's rules of the nodes that a create gives back.
    const options = { sparesCreator: true };

    // A value that the caller lacks refuses them, even if another rule would let them in.
    const needed = flatten(rules).flatMap((rule) => (rule.allowUnauthenticated ? [] : read(rule).placeholders));
    const hasValues = [...new Set(needed)].map((placeholder) => new RequestCondition(placeholder));
    this.#require(operations, join("AND", hasValues), options);

    // After a change, only the node is looked at. The caller has been, before it.
    const asksCaller = kind !== "bind" || operation === "CREATE";
    if (asksCaller) this.#require(operations, this.#signInCheck(rules, onNode), options);
    // A node that `connectOrCreate` makes has no "before" to check, and its roles still count.
    if (operation === "CONNECT" && kind === "allow" && flatten(rules).some(({ roles }) => roles))
      this.#require(operations, this.#mayPass(rules, onNode), { ...options, failure: FORBIDDEN });
    const needsRule = flatten(rules).some((rule) => asks(rule, kind) || (asksCaller && rule.roles));
    const where = anyRule(rules, (rule) => [...(asksCaller ? [signedIn(rule), this.#roles(rule)] : []), onNode(rule)]);
    if (needsRule && where)
      this.rules.push({ ...STAGES[kind], operations, requireAuthentication: false, where, directive: this.directive });
  }

  /** A subscriber must pass every rule, and not just one. */
  #addSubscriberRules(rules: readonly AuthRule[]): void {
    for (const rule of rules) {
      if (!(rule.isAuthenticated && rule.allowUnauthenticated))
        this.#require(["SUBSCRIBE"], signedIn(rule), { failure: SUBSCRIBER_UNKNOWN });
      const rest = anyRule([{ ...rule, isAuthenticated: undefined }], (each) => [signedIn(each), this.#roles(each)]);
      this.#require(["SUBSCRIBE"], rest, { failure: SUBSCRIBER_FORBIDDEN });
    }
  }

  /** Fails for a caller whom no rule can let in on any node, where `isAuthenticated` alone stands in their way. */
  #signInCheck(rules: readonly AuthRule[], onNode: (rule: AuthRule) => Where): Where {
    if (!flatten(rules).some(signedIn)) return undefined;
    const despiteSignIn = this.#mayPass(rules, onNode, (rule) => signedIn(rule) && ANYONE);
    return { OR: [this.#mayPass(rules, onNode), { NOT: despiteSignIn }] };
  }

  /** Holds for a caller whom one of the rules would let in on some node. */
  #mayPass(rules: readonly AuthRule[], onNode: (rule: AuthRule) => Where, asSignedIn = signedIn): Where {
    return anyRule(rules, (rule) => [asSignedIn(rule), this.#roles(rule), onNode(rule) && ANYONE]);
  }

  #roles({ roles }: AuthRule): Where {
    return roles ? new RequestCondition(`$jwt.${this.settings.authPlugin?.rolesPath || "roles"}`, roles) : undefined;
  }

  #require(operations: readonly Operation[], where: Where, options?: Partial<Authentication>): void {
    if (where) this.authentication.push({ ...options, operations, where, directive: this.directive });
  }
}
