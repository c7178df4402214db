import { getArgumentValues, type ConstDirectiveNode, type ConstValueNode } from "graphql";
import { DIRECTIVES } from "./directive-schema.js";
import type { GenerateArguments } from "./generate.js";
import type { NestedOperation, Operation, SubscriptionEvent, WriteEvent } from "./model.js";
import type { Switch } from "./switches.js";
import type { AuthRule } from "./version-3-auth/rule.js";

interface RuleArguments {
  requireAuthentication: boolean;
  where?: unknown;
}

interface Arguments {
  alias: { property: string };
  auth: { rules: AuthRule[] };
  authentication: { operations: Operation[]; jwt?: unknown };
  authorization: Partial<
    Record<"filter" | "validate", (RuleArguments & { operations: Operation[]; when?: ("BEFORE" | "AFTER")[] })[] | null>
  >;
  neo4j__computed: { requires?: unknown; terminating: boolean };
  customResolver: Arguments["neo4j__computed"];
  cypher: { statement: string; columnName?: string; arguments?: boolean | null };
  declareRelationship: { nestedOperations: NestedOperation[] } & Partial<Record<Switch, boolean | null>>;
  filterable: { byValue: boolean; byAggregate: boolean };
  fulltext: { indexes: { name?: string; indexName?: string; queryName?: string; fields: string[] }[] };
  generate: GenerateArguments;
  jwtClaim: { path: string };
  limit: { default?: number; max?: number };
  mutation: { operations: string[] };
  node: { labels?: string[] };
  plural: { value: string };
  populatedBy: { callback: string; operations: WriteEvent[] };
  query: { read: boolean; connection?: boolean; aggregate: boolean };
  relationship: Arguments["declareRelationship"] & {
    type: string;
    direction: "IN" | "OUT";
    queryDirection: string;
    properties?: string;
    hops?: { min?: number | null; max?: number | null } | null;
  };
  selectable: { onRead: boolean; onAggregate: boolean };
  settable: { onCreate: boolean; onUpdate: boolean };
  sortable: { byValue: boolean };
  subscription: { events: SubscriptionEvent[] };
  subscriptionsAuthorization: { filter: (RuleArguments & { events: SubscriptionEvent[] })[] };
  timestamp: { operations: WriteEvent[] };
  unique: { constraintName?: string; fields?: string[] | null };
  vector: {
    indexes: {
      indexName: string;
      embeddingProperty: string;
      queryName: string;
      provider?: string;
      maxPhraseLength?: number;
    }[];
  };
}

export interface HasDirectives {
  readonly directives?: readonly ConstDirectiveNode[];
}

export function findDirective(node: HasDirectives, name: string): ConstDirectiveNode | undefined {
  return node.directives?.find((directive) => directive.name.value === name);
}

export function argumentNode(directive: ConstDirectiveNode | undefined, name: string): ConstValueNode | undefined {
  return directive?.arguments?.find((argument) => argument.name.value === name)?.value;
}

/** Each use of a directive on a node. One with a wrong argument is left out: `checks/directive-arguments.ts` reports it. */
export function readAll<Name extends keyof Arguments>(
  node: HasDirectives,
  name: Name,
): (Arguments[Name] & { directive: ConstDirectiveNode })[] {
  const definition = DIRECTIVES.get(name);
  return (node.directives ?? []).flatMap((directive) => {
    if (directive.name.value !== name || !definition) return [];
    try {
      return [{ ...(getArgumentValues(definition, directive) as Arguments[Name]), directive }];
    } catch {
      return [];
    }
  });
}

export function read<Name extends keyof Arguments>(
  node: HasDirectives,
  name: Name,
): (Arguments[Name] & { directive: ConstDirectiveNode }) | undefined {
  return readAll(node, name)[0];
}
