// Filters on the aggregates of related nodes.
import type { StatementContext } from "../../context/statement.js";
import type { InputMeaning } from "../../model/meaning.js";
import type { Relationship } from "../../model/model.js";
import { bind } from "../access/bind.js";
import { allOf, type OptionalFilter } from "../data/logic.js";
import type { Match, Value } from "../data/read.js";
import type { Input } from "../inputs/input.js";
import { fieldValue } from "../read/field-value.js";
import { following } from "../read/route.js";
import { logical, ownField, withOperand } from "./where.js";

export function aggregateFilter(
  statement: StatementContext,
  input: Input,
  relationship: Relationship,
  distinct = false,
): OptionalFilter {
  const route = following(statement, relationship);
  const { members } = route.entity;

  const measure = (
    leaf: Input,
    { field, measure, operator }: Extract<InputMeaning, { kind: "measure" }>,
  ): OptionalFilter => {
    const fields = members.map((type) => field && ownField({ type, edge: route.edge }, field));
    const branches = members.map((type, index) =>
      bind(statement, route, type, {
        operation: "READ",
        fields: fields.slice(index, index + 1).filter((own) => own !== undefined),
      }),
    );
    const match: Match = {
      feed: route.feed,
      branches,
      distinct: distinct && (field ? field.owner.kind !== "edge" : measure.of === "node"),
    };
    const values = fields.map((own) => fieldValue(statement, own));
    const value: Value = field
      ? { kind: "aggregate", match, measures: [{ measure, field, values }], only: true }
      : { kind: "count", match };
    const type = measure.length ? undefined : field?.builtIn;
    return withOperand(statement, leaf, (operand) => ({
      kind: "compare",
      value,
      type,
      any: measure.fn === "any",
      operator,
      operand,
    }));
  };

  const object = (within: Input): OptionalFilter => allOf(within.entries().map(entry));
  const entry = (each: Input): OptionalFilter => {
    const { meaning } = each;
    if (meaning?.kind === "measure") return each.value === null ? { kind: "missing" } : measure(each, meaning);
    if (each.value === null || !meaning) return undefined;
    if (meaning.kind === "only") return meaning.type === route.edge ? object(each) : undefined;
    return meaning.kind === "side" ? object(each) : logical(each, object);
  };
  return object(input);
}
