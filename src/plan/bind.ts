import type { Field, NodeType, Operation } from "../model/model.js";
import { propertiesOf } from "../model/navigate.js";
import { FORBIDDEN, authenticate, permitted } from "./access.js";
import { TRUE, allOf, anyOf, constant, filterHasChecks, leavesOf, substitute, type Optional } from "./logic.js";
import type { Binding, Feed, Filter, Gate } from "./plan.js";
import type { Request } from "./request.js";
import { labelsOf, type Route } from "./route.js";

/** A planned `where`, with what it takes to keep it from probing a guarded field. */
export interface Condition {
  readonly filter: Optional;
  /** Its conditions on fields that have rules of their own. */
  readonly probes: ReadonlyMap<Filter, Field>;
}

export const ALL_NODES: Condition = { filter: undefined, probes: new Map() };

export interface Purpose {
  readonly operation: Operation;
  readonly condition?: Condition;
  /** The fields that the operation reads, sorts by or writes. */
  readonly fields?: Iterable<Field>;
  /** Nodes that the caller has just made, and sees whatever their rules say. */
  readonly exempt?: Filter;
  /** The nodes only count against a filter and never pass it, so their type's `validate` rules are not asked. */
  readonly counterexamples?: boolean;
}

/** Whoever may not read a node may not count it either. */
function implied(operation: Operation): Operation[] {
  return operation === "AGGREGATE" ? ["AGGREGATE", "READ"] : [operation];
}

export function gatesOf(request: Request, type: NodeType, purpose: Purpose): Gate[] {
  const { condition: { filter, probes } = ALL_NODES, exempt } = purpose;
  const operations = implied(purpose.operation);
  const fields = [...new Set(purpose.fields)];
  const probed = [...new Set(probes.values())];
  for (const operation of operations) for (const holder of [type, ...fields]) authenticate(request, holder, operation);
  const hasRules = [type, ...fields, ...probed].some(({ access }) => access.rules.length > 0);
  if (!hasRules && !(filter && filterHasChecks(filter)))
    return filter && filter !== TRUE ? [{ kind: "keep", filter }] : [];

  const rules = (kind: "filter" | "validate", holders: readonly (NodeType | Field)[], of = operations): Optional =>
    allOf(holders.map((holder) => permitted(request, type, holder, kind, of, "BEFORE")));
  const unlessExempt = (rule: Optional): Optional => rule && anyOf([exempt, rule]);
  const stored = fields.filter(({ kind }) => kind === "property");
  const derived = fields.filter(({ kind }) => kind !== "property");

  // A condition that can be refused is only asked of the nodes that pass all the others.
  const checks = new Map<Field | undefined, Optional>(
    probed.map((field) => [field, rules("validate", [field], ["READ"])]),
  );
  const refusable = (leaf: Filter): boolean => (checks.get(probes.get(leaf)) ?? TRUE) !== TRUE || filterHasChecks(leaf);
  const deferred = filter !== undefined && leavesOf(filter).some(refusable);
  const others = deferred ? substitute(filter, (leaf, helps) => (refusable(leaf) ? constant(helps) : leaf)) : filter;

  const gates: Gate[] = [];
  const add = (kind: Gate["kind"], gate: Optional): void => {
    if (gate && gate !== TRUE)
      gates.push(kind === "keep" ? { kind, filter: gate } : { kind, filter: gate, failure: FORBIDDEN });
  };
  add("keep", allOf([others, unlessExempt(rules("filter", [type, ...fields])), rules("filter", probed, ["READ"])]));
  add("check", allOf([...checks.values()]));
  if (deferred) add("keep", filter);
  if (!purpose.counterexamples)
    add("check", allOf([unlessExempt(rules("validate", [type, ...stored])), rules("validate", derived)]));
  return gates;
}

/** A search is a filter on the fields of its index. */
function searched(type: NodeType, feed: Feed | undefined): Field[] {
  if (feed?.kind === "fulltext")
    return type.fulltext
      .filter(({ name }) => name === feed.index)
      .flatMap(({ fields }) => fields.flatMap((name) => type.fields.get(name) ?? []));
  const index = feed?.kind === "vector" && type.vector.find(({ name }) => name === feed.index);
  return index ? propertiesOf(type).filter(({ key }) => key === index.property) : [];
}

/** The one place where a node is bound: every path to a node gets its labels and its access rules here. */
export function bind(request: Request, route: Route, type: NodeType, purpose: Purpose): Binding {
  // What a statement returns for an object type is taken as that type, whatever its labels, and may be a map.
  const trusted = route.feed?.kind === "cypher" && route.entity.kind === "node";
  const indexed = searched(type, route.feed);
  return {
    type,
    labels: trusted ? [] : labelsOf(request, type),
    via: route.via,
    gates: gatesOf(
      request,
      type,
      indexed.length > 0 ? { ...purpose, fields: [...(purpose.fields ?? []), ...indexed] } : purpose,
    ),
  };
}
