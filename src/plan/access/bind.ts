// Binds nodes: gives a set of them its labels, and its `where` and access rules as gates.
import type { StatementContext } from "../../context/statement.js";
import { FORBIDDEN } from "../../errors.js";
import type { Field, NodeType, Operation } from "../../model/model.js";
import { propertiesOf, underlying } from "../../model/navigate.js";
import {
  TRUE,
  allOf,
  anyOf,
  constant,
  filterHasChecks,
  leavesOf,
  substitute,
  type OptionalFilter,
} from "../data/logic.js";
import type { Binding, Feed, Filter, Gate } from "../data/read.js";
import { labelsOf, type Route } from "../read/route.js";
import { admitField, hasAccessRules, type FieldConditions, type FieldUse } from "./field-gate.js";
import { authenticate, ruleFilter } from "./rules.js";

/** A planned `where`, with what it takes to keep it from probing a guarded field. */
export interface Condition {
  readonly filter: OptionalFilter;
  /** Its conditions on fields that have rules of their own. */
  readonly probes: ReadonlyMap<Filter, Field>;
}

export const ALL_NODES: Condition = { filter: undefined, probes: new Map() };

export interface Purpose {
  readonly operation: Operation;
  readonly condition?: Condition;
  /** The fields that the operation reads, sorts by or writes. */
  readonly fields?: Iterable<Field>;
  /** Fields that are used for another operation, such as the key by which an update finds its node. */
  readonly otherUses?: readonly FieldUse[];
  /** Nodes that the caller has just made, and sees whatever their rules say. */
  readonly exempt?: Filter;
  /** The nodes only count against a filter and never pass it, so their type's `validate` rules are not asked. */
  readonly counterexamples?: boolean;
}

/** The operations whose rules are asked. An aggregate asks `READ` too, so that it counts no hidden node. */
function implied(operation: Operation): Operation[] {
  return operation === "AGGREGATE" ? ["AGGREGATE", "READ"] : [operation];
}

/** The operations for which each field is used. Most fields have no rules, and those are left out. */
function guardedUses({ operation, fields = [], otherUses = [] }: Purpose): Map<Field, Operation[]> {
  const uses = new Map<Field, Operation[]>();
  const add = (field: Field, use: Operation): void => {
    if (hasAccessRules(field)) uses.set(field, [...(uses.get(field) ?? []), ...implied(use)]);
  };
  for (const field of fields) add(field, operation);
  for (const use of otherUses) add(use.field, use.operation);
  return uses;
}

/** A gate, or none where the condition lets every node through. */
export function gateFor(kind: Gate["kind"], filter: OptionalFilter): Gate[] {
  if (!filter || filter === TRUE) return [];
  return [kind === "keep" ? { kind, filter } : { kind, filter, failure: FORBIDDEN }];
}

/** What stands between a caller and a node: the `where`, the type's rules, and those of each field in use. */
export function gatesOf(statement: StatementContext, type: NodeType, purpose: Purpose): Gate[] {
  const { condition: { filter, probes } = ALL_NODES, exempt } = purpose;
  const operations = implied(purpose.operation);
  for (const operation of operations) authenticate(statement, type, operation, exempt === TRUE);
  const uses = guardedUses(purpose);
  const hasRules = type.access.rules.length > 0 || uses.size > 0 || probes.size > 0;
  if (!hasRules && !(filter && filterHasChecks(filter))) return gateFor("keep", filter);

  const ofType = (kind: "filter" | "validate"): OptionalFilter =>
    ruleFilter(statement, type, type, kind, operations, "BEFORE");
  const unlessExempt = (rule: OptionalFilter): OptionalFilter => rule && anyOf([exempt, rule]);
  const used = [...uses].map(([field, asked]) => ({ field, ...admitField(statement, type, field, asked) }));
  const probed = new Map<Field | undefined, FieldConditions>(
    [...new Set(probes.values())].map((field) => [field, admitField(statement, type, field, ["READ"])]),
  );

  // A condition that can be refused is only asked of the nodes that pass all the others.
  const refusable = (leaf: Filter): boolean =>
    (probed.get(probes.get(leaf))?.validate ?? TRUE) !== TRUE || filterHasChecks(leaf);
  const deferred = filter !== undefined && leavesOf(filter).some(refusable);
  const others = deferred
    ? substitute(filter, (leaf, isPositive) => (refusable(leaf) ? constant(isPositive) : leaf))
    : filter;

  const visible = unlessExempt(allOf([ofType("filter"), ...used.map((use) => use.filter)]));
  const gates = [
    ...gateFor("keep", allOf([others, visible, ...[...probed.values()].map((probe) => probe.filter)])),
    ...gateFor("check", allOf([...probed.values()].map((probe) => probe.validate))),
    ...(deferred ? gateFor("keep", filter) : []),
  ];
  if (purpose.counterexamples) return gates;

  // Whoever creates a node sees the values that they gave it, but not what is worked out from other nodes.
  const isStored = ({ field }: { field: Field }): boolean => underlying(field).kind === "property";
  const stored = used.filter(isStored).map((use) => use.validate);
  const derived = used.filter((use) => !isStored(use)).map((use) => use.validate);
  return [...gates, ...gateFor("check", allOf([unlessExempt(allOf([ofType("validate"), ...stored])), ...derived]))];
}

/** The fields of the index that a search goes by. Their rules apply as they would to a filter. */
function searched(type: NodeType, feed: Feed | undefined): Field[] {
  if (feed?.kind === "fulltext")
    return type.fulltext
      .filter(({ name }) => name === feed.index)
      .flatMap(({ fields }) => fields.flatMap((name) => type.fields.get(name) ?? []));
  const index = feed?.kind === "vector" && type.vector.find(({ name }) => name === feed.index);
  return index ? propertiesOf(type).filter(({ key }) => key === index.property) : [];
}

/** The one place where a node is bound: every path to a node gets its labels and its access rules here. */
export function bind(statement: StatementContext, route: Route, type: NodeType, purpose: Purpose): Binding {
  // What a statement returns for an object type is taken as that type, whatever its labels, and may be a map.
  const trusted = route.feed?.kind === "cypher" && route.entity.kind === "node";
  const indexed = searched(type, route.feed);
  return {
    type,
    labels: trusted ? [] : labelsOf(statement, type),
    via: route.via,
    gates: gatesOf(
      statement,
      type,
      indexed.length > 0 ? { ...purpose, fields: [...(purpose.fields ?? []), ...indexed] } : purpose,
    ),
  };
}
