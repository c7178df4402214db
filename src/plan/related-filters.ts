import type { InputMeaning } from "../model/meaning.js";
import type { Field, NodeType, Relationship } from "../model/model.js";
import { bind, type Condition, type Purpose } from "./bind.js";
import { fieldValue } from "./field-value.js";
import type { Input } from "./input.js";
import { FALSE, TRUE, allOf, not, type Optional } from "./logic.js";
import type { Filter, Match, Value } from "./plan.js";
import type { Request } from "./request.js";
import { along, namedMembers, routeOf } from "./route.js";
import { logical, ownField, planCondition, withOperand } from "./where.js";

export function relatedFilter(
  request: Request,
  input: Input,
  field: Field | undefined,
  meaning: Extract<InputMeaning, { kind: "related" }>,
): Optional {
  const route = routeOf(request, field);
  if (!route || !field) return FALSE;
  const members = namedMembers(route, input);
  const conditions = members.map((type): [NodeType, Condition] => [
    type,
    planCondition(request, input, { type, edge: route.edge }),
  ]);
  const exists = (change: (filter: Filter) => Filter, purpose?: Partial<Purpose>, exactlyOne?: boolean): Filter => {
    const branches = conditions
      .map(([type, { filter = TRUE, probes }]) => ({ type, condition: { filter: change(filter), probes } }))
      .filter(({ condition }) => condition.filter !== FALSE)
      .map(({ type, condition }) => bind(request, route, type, { ...purpose, operation: "READ", condition }));
    return branches.length > 0 ? { kind: "related", match: { feed: route.feed, branches }, exactlyOne } : FALSE;
  };
  const same = (filter: Filter): Filter => filter;

  const { quantifier } = meaning;
  if (input.value === null) {
    if (meaning.connection) return undefined;
    // Version 7 reads `some: null` as "some, whatever they are like", where the suffix of 5 reads it as "none".
    if (input.parent?.meaning?.group) return quantifier === "none" ? not(exists(same)) : exists(same);
    return quantifier === "none" ? exists(same) : not(exists(same));
  }
  if (members === route.entity.members && conditions.every(([, { filter }]) => !filter)) return undefined;
  switch (quantifier) {
    case "some":
      return exists(same);
    case "none":
      return not(exists(same));
    case "single":
      return exists(same, {}, true);
    case "all":
      // As in 5.12, a `@cypher` list is tested like any list: it may be empty, and null is a miss.
      if (field.kind === "cypher") return not(exists((of) => ({ kind: "fails", of }), { counterexamples: true }));
      return allOf([exists(same), not(exists(not, { counterexamples: true }))]);
  }
}

export function aggregateFilter(
  request: Request,
  input: Input,
  relationship: Relationship,
  distinct = false,
): Optional {
  const route = along(request, relationship);
  const { members } = route.entity;

  const measure = (leaf: Input, { field, measure, operator }: Extract<InputMeaning, { kind: "measure" }>): Optional => {
    const fields = members.map((type) => field && ownField({ type, edge: route.edge }, field));
    const branches = members.map((type, index) =>
      bind(request, route, type, {
        operation: "READ",
        fields: fields.slice(index, index + 1).filter((own) => own !== undefined),
      }),
    );
    const match: Match = {
      branches,
      distinct: distinct && (field ? field.owner.kind !== "edge" : measure.of === "node"),
    };
    const values = fields.map((own) => fieldValue(request, own));
    const value: Value = field
      ? { kind: "aggregate", match, measures: [{ measure, values }], only: true }
      : { kind: "count", match };
    const type = measure.length ? undefined : field?.builtIn;
    return withOperand(request, leaf, (operand) => ({
      kind: "compare",
      value,
      type,
      any: measure.fn === "any",
      operator,
      operand,
    }));
  };

  const object = (within: Input): Optional => allOf(within.entries().map(entry));
  const entry = (each: Input): Optional => {
    const { meaning } = each;
    if (each.value === null || !meaning) return undefined;
    if (meaning.kind === "measure") return measure(each, meaning);
    if (meaning.kind === "only") return meaning.type === route.edge ? object(each) : undefined;
    return meaning.kind === "side" ? object(each) : logical(each, object);
  };
  return object(input);
}
