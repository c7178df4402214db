import type { InputMeaning } from "../model/meaning.js";
import type { Relationship } from "../model/model.js";
import { bind } from "./bind.js";
import { fieldValue } from "./field-value.js";
import type { Input } from "./input.js";
import { allOf, type Optional } from "./logic.js";
import type { Match, Value } from "./plan.js";
import type { Request } from "./request.js";
import { along } from "./route.js";
import { logical, ownField, withOperand } from "./where.js";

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
      ? { kind: "aggregate", match, measures: [{ measure, field, values }], only: true }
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
    if (meaning?.kind === "measure") return each.value === null ? { kind: "missing" } : measure(each, meaning);
    if (each.value === null || !meaning) return undefined;
    if (meaning.kind === "only") return meaning.type === route.edge ? object(each) : undefined;
    return meaning.kind === "side" ? object(each) : logical(each, object);
  };
  return object(input);
}
