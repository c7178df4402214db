// Filters on related nodes: some, all, none and single.
import type { StatementContext } from "../../context/statement.js";
import type { InputMeaning, Quantifier } from "../../model/meaning.js";
import type { Field, NodeType } from "../../model/model.js";
import { onAbsentNode } from "../access/absent-node.js";
import { bind, type Condition, type Purpose } from "../access/bind.js";
import { decideMissing } from "../access/rules.js";
import { FALSE, TRUE, allOf, anyOf, not, type OptionalFilter } from "../data/logic.js";
import type { Filter } from "../data/read.js";
import type { Input } from "../inputs/input.js";
import { namedMembers, routeOf } from "../read/route.js";
import { planCondition } from "./where.js";

type Related = Extract<InputMeaning, { kind: "related" }>;

/** Makes the filter "some related node passes the condition", after applying `change` to the condition. */
type Exists = (
  change: (filter: Filter) => Filter,
  options?: Pick<Purpose, "counterexamples"> & { exactlyOne?: boolean },
) => Filter;

const same = (filter: Filter): Filter => filter;
const fails = (of: Filter): Filter => ({ kind: "fails", of });
const AGAINST = { counterexamples: true };

/** Whether the filter stands under a negation. Only there must a null be told from false. */
function mayBeNegated({ parent }: Input): boolean {
  if (!parent) return false;
  const { meaning } = parent;
  const negates =
    meaning?.kind === "not" ||
    (meaning?.kind === "side" && meaning.negated) ||
    (meaning?.kind === "related" && !meaning.group && meaning.quantifier !== "some");
  return negates || mayBeNegated(parent);
}

/**
 * As in 5.12, what a `@cypher` statement returns is tested as Cypher tests a list or a value: a node on which the
 * condition is null makes the answer null, and a single result that is not there has null properties.
 */
function overCypherResults(input: Input, quantifier: Quantifier, exists: Exists, ofNone: Filter): OptionalFilter {
  const exact = quantifier === "none" || quantifier === "single" || mayBeNegated(input);
  const unknown: Filter = exact ? { kind: "missing" } : FALSE;
  const undecided = exists((of) => ({ kind: "and", of: [fails(of), fails(not(of))] }), AGAINST);
  if (quantifier === "all") return anyOf([not(exists(fails, AGAINST)), allOf([unknown, not(exists(not, AGAINST))])]);
  if (quantifier === "single") {
    const one = exists(same, { exactlyOne: true });
    return anyOf([allOf([one, not(undecided)]), allOf([unknown, undecided, anyOf([one, not(exists(same))])])]);
  }
  const some = anyOf([
    exists(same),
    allOf([unknown, undecided]),
    allOf([exact ? ofNone : decideMissing(ofNone), not(exists(() => TRUE, AGAINST))]),
  ]);
  return quantifier === "none" ? not(some) : some;
}

/** As in 5.12, some filters that have no condition still ask whether there is a related node. The others drop out. */
function asksForANode({ value }: Input, field: Field, { connection, quantifier }: Related): boolean {
  if (field.kind !== "relationship") return false;
  if (connection) return field.target.kind === "interface";
  return Object.keys(value as object).length > 0 && (quantifier === "some" || quantifier === "none");
}

export function relatedFilter(
  statement: StatementContext,
  input: Input,
  field: Field | undefined,
  meaning: Related,
): OptionalFilter {
  const route = routeOf(statement, field);
  if (!route || !field) return FALSE;
  const members = namedMembers(route, input);
  const conditions = members.map((type): [NodeType, Condition] => [
    type,
    planCondition(statement, input, { type, edge: route.edge }),
  ]);
  const exists: Exists = (change, { exactlyOne, ...purpose } = {}) => {
    const branches = conditions
      .map(([type, { filter = TRUE, probes }]) => ({ type, condition: { filter: change(filter), probes } }))
      .filter(({ condition }) => condition.filter !== FALSE)
      .map(({ type, condition }) => bind(statement, route, type, { ...purpose, operation: "READ", condition }));
    return branches.length > 0 ? { kind: "related", match: { feed: route.feed, branches }, exactlyOne } : FALSE;
  };

  const { quantifier } = meaning;
  if (input.value === null) {
    if (meaning.connection || quantifier === "all" || quantifier === "single") return undefined;
    // Version 7 reads `some: null` as "some, whatever they are like", where the suffix of 5 reads it as "none".
    if (input.parent?.meaning?.group) return quantifier === "none" ? not(exists(same)) : exists(same);
    return quantifier === "none" ? exists(same) : not(exists(same));
  }
  const isEmpty = members === route.entity.members && conditions.every(([, { filter }]) => !filter);
  if (isEmpty && !asksForANode(input, field, meaning)) return undefined;
  if (field.kind === "cypher")
    return overCypherResults(
      input,
      quantifier,
      exists,
      field.list ? FALSE : onAbsentNode(conditions[0]?.[1].filter ?? FALSE),
    );
  switch (quantifier) {
    case "some":
      return exists(same);
    case "none":
      return not(exists(same));
    case "single":
      return exists(same, { exactlyOne: true });
    case "all":
      return allOf([exists(same), not(exists(not, AGAINST))]);
  }
}
