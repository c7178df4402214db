// Turns a `where` argument into a `Filter`.
import { coerceInputValue, type GraphQLInputType } from "graphql";
import type { StatementContext } from "../../context/statement.js";
import type { InputMeaning } from "../../model/meaning.js";
import type { ClaimsType, EdgeType, Field, NodeType } from "../../model/model.js";
import { underlying } from "../../model/navigate.js";
import { isPlaceholder } from "../../model/placeholder.js";
import { isRecord, toJson, toText } from "../../scalars/json.js";
import { ALL_NODES, type Condition } from "../access/bind.js";
import { authenticateField } from "../access/field-gate.js";
import { FALSE, allOf, anyOf, constant, leavesOf, not, type OptionalFilter } from "../data/logic.js";
import type { Filter } from "../data/read.js";
import { parseGlobalId } from "../inputs/global-id.js";
import type { Input } from "../inputs/input.js";
import { resolvePlaceholder } from "../inputs/placeholders.js";
import { storedValue } from "../inputs/stored-value.js";
import { coalescedValue, fieldValue } from "../read/field-value.js";
import { aggregateFilter } from "./aggregates.js";
import { relatedFilter } from "./related.js";

/** What a `where` is asked of: a node, and perhaps the relationship that led to it. */
export interface Subject {
  readonly type: NodeType | ClaimsType;
  readonly edge?: EdgeType;
}

const MISSING = Symbol("missing");

function fillIn(statement: StatementContext, value: unknown): unknown {
  if (isPlaceholder(value)) return toJson(resolvePlaceholder(statement, value)) ?? MISSING;
  if (typeof value !== "object" || value === null) return value;
  const filled = Object.entries(value).map(([key, item]) => [key, fillIn(statement, item)] as const);
  if (filled.some(([, item]) => item === MISSING)) return MISSING;
  return isRecord(value) ? Object.fromEntries(filled) : filled.map(([, item]) => item);
}

/** A rule's value is not coerced yet. One that does not fit its field is as good as missing. */
function ruleValue(statement: StatementContext, value: unknown, type: GraphQLInputType): unknown {
  const filled = fillIn(statement, value);
  const faults: unknown[] = [];
  const given = String(type).includes("BigInt") ? toText(filled) : filled;
  const coerced =
    filled === MISSING ? MISSING : coerceInputValue(given, type, (_path, invalid) => faults.push(invalid));
  return faults.length > 0 ? MISSING : coerced;
}

/** Calls `compare` with the input's value as the database holds it. */
export function withOperand(
  statement: StatementContext,
  input: Input,
  compare: (operand: unknown) => OptionalFilter,
): OptionalFilter {
  const { type } = input.definition;
  const value = statement.rights === "rule" ? ruleValue(statement, input.value, type) : input.value;
  return value === MISSING ? { kind: "missing" } : compare(storedValue(value, type, input));
}

export function logical(input: Input, each: (input: Input) => OptionalFilter): OptionalFilter {
  const parts = input.items().map(each);
  const kind = input.meaning?.kind;
  return kind === "or" ? anyOf(parts) : kind === "not" ? not(allOf(parts)) : allOf(parts);
}

/** The subject's own field of that name, which may differ from the interface's that the input was made from. */
export function ownField({ type, edge }: Subject, field: Field): Field | undefined {
  return (field.owner.kind === "edge" ? edge : type)?.fields.get(field.name);
}

function comparison(
  statement: StatementContext,
  input: Input,
  field: Field | undefined,
  meaning: Extract<InputMeaning, { kind: "compare" }>,
): OptionalFilter {
  const {
    operator,
    negated,
    caseInsensitive,
    field: { builtIn: type, list },
  } = meaning;
  const value = coalescedValue(statement, field);
  const compare = (operand: unknown): Filter => ({
    kind: "compare",
    value,
    type,
    list,
    operator,
    operand,
    caseInsensitive: caseInsensitive && operator !== "matches",
  });
  const filter = withOperand(statement, input, (operand) => {
    const from = meaning.from && input.parent?.get("from");
    if (from) return operand === null ? undefined : withOperand(statement, from, (point) => compare([point, operand]));
    if (operand === null) return { kind: "isNull", value: fieldValue(statement, field) };
    if (operator === "matches") statement.uncheckedInputs.push({ kind: "regex", place: input.place, value: operand });
    // A pattern ignores case by a flag. It is also tried without, since the flag makes `[^a-z]` match less.
    if (caseInsensitive && operator === "matches")
      return anyOf([compare(operand), compare(`(?iu)${operand as string}`)]);
    if (field?.kind !== "globalId") return compare(operand);
    const id = parseGlobalId(statement, operand, input.place);
    return id.field === field ? { kind: "compare", value, type: field.of.builtIn, operator, operand: id.value } : FALSE;
  });
  return negated ? not(filter) : filter;
}

export function planCondition(statement: StatementContext, where: Input | undefined, subject: Subject): Condition {
  if (!where) return ALL_NODES;
  const probes = new Map<Filter, Field>();
  const onField = (declared: Field, plan: (own: Field | undefined) => OptionalFilter): OptionalFilter => {
    const own = ownField(subject, declared);
    const filter = plan(own);
    if (!own || !filter) return filter;
    authenticateField(statement, own, "READ");
    const holder = underlying(own);
    if (holder.access.rules.length > 0) for (const leaf of leavesOf(filter)) probes.set(leaf, holder);
    return filter;
  };

  const object = (input: Input): OptionalFilter => allOf(input.entries().map(entry));
  const entry = (input: Input): OptionalFilter => {
    const { meaning } = input;
    switch (meaning?.kind) {
      case "and":
      case "or":
      case "not":
        return logical(input, object);
      case "side":
        return meaning.negated ? not(object(input)) : object(input);
      case "only":
        return meaning.type === subject.type || meaning.type === subject.edge ? object(input) : undefined;
      case "typename":
        return input.value === null ? undefined : constant([input.value].flat().includes(subject.type.name));
      case "score":
        if (input.value === null || !meaning.operator) return undefined;
        return { kind: "compare", value: { kind: "score" }, operator: meaning.operator, operand: input.value };
      case "compare":
        return onField(meaning.field, (own) => comparison(statement, input, own, meaning));
      case "related":
        return onField(meaning.field, (own) => relatedFilter(statement, input, own, meaning));
      case "aggregateFilter":
        return onField(meaning.field, (own) =>
          own?.kind === "relationship" ? aggregateFilter(statement, input, own, meaning.distinct) : FALSE,
        );
      default:
        return undefined;
    }
  };
  return { filter: object(where), probes };
}
