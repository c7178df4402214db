// Turns a `sort` argument into sort keys.
import type { StatementContext } from "../../context/statement.js";
import type { Field, NodeType, Relationship } from "../../model/model.js";
import { coordinate } from "../../model/navigate.js";
import { bind } from "../access/bind.js";
import type { Match, SortKey, Value } from "../data/read.js";
import { ownField } from "../filters/where.js";
import type { Input } from "../inputs/input.js";
import { NULL, fieldValue } from "../read/field-value.js";
import { following, type Route } from "../read/route.js";
import type { Branch } from "../read/traversal.js";

/** One thing to sort by: the to-one relationships that lead to it and then its field, or none for the score or the hops. */
export interface SortCriterion {
  readonly path: readonly Field[];
  readonly input: Input;
}

export function criteriaOf(sort: Input | undefined, route: Route, path: readonly Relationship[] = []): SortCriterion[] {
  return (sort?.items() ?? [])
    .flatMap((object) => object.entries())
    .flatMap((input) => {
      const { meaning } = input;
      if (input.value === null || (meaning?.kind === "only" && meaning.type !== route.edge)) return [];
      if (meaning?.kind === "sort") return { path: [...path, meaning.field], input };
      if (meaning?.kind === "score" || meaning?.kind === "hops") return { path: [], input };
      return criteriaOf(input, route, meaning?.kind === "sortThrough" ? [...path, meaning.field] : path);
    });
}

/** A second criterion on the same field cannot change the order, so only the first is kept. */
export function withoutRepeats(criteria: readonly SortCriterion[]): SortCriterion[] {
  const seen = new Set<string>();
  return criteria.filter(({ path }) => seen.size < seen.add(path.map(coordinate).join()).size);
}

/** A relationship at the end of the path stands for its count. Related nodes are bound as any others, rules and all. */
function valueAlong(statement: StatementContext, field: Field | undefined, [next, ...rest]: readonly Field[]): Value {
  if (field?.kind !== "relationship") return next ? NULL : fieldValue(statement, field);
  const route = following(statement, field);
  const fieldOn = (type: NodeType): Field | undefined => next && type.fields.get(next.name);
  const { members } = field.target;
  const branches = members.map((type) =>
    bind(statement, route, type, { operation: "READ", fields: [fieldOn(type) ?? []].flat() }),
  );
  const distinct = !next && statement.settings.dialect.relatedNodesAreDistinct;
  const match: Match = { feed: route.feed, branches, distinct };
  if (!next) return { kind: "count", match };
  const values = members.map((type) => valueAlong(statement, fieldOn(type), rest));
  return { kind: "aggregate", match, measures: [{ measure: { fn: "min" }, values }], only: true };
}

/** Each branch's own field of that name, which is noted as one that the row reads. */
export function useField(branches: readonly Branch[], field: Field): (Field | undefined)[] {
  return branches.map(({ type, row }) => {
    const own = ownField({ type, edge: row.position.edge }, field);
    if (own) row.fields.add(own);
    return own;
  });
}

export function sortKey(
  statement: StatementContext,
  branches: readonly Branch[],
  { path: [first, ...rest], input }: SortCriterion,
): SortKey {
  const fields = first && useField(branches, first);
  const values = branches.map(({ row }, index): Value => {
    const field = fields?.[index];
    if (!fields) return { kind: input.meaning?.kind === "hops" ? "hops" : "score" };
    return field?.kind === "cypher"
      ? fieldValue(statement, field, row.invocations.get(field))
      : valueAlong(statement, field, rest);
  });
  return { values, descending: input.value === "DESC" };
}
