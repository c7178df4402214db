// Plans the statement that finds the entities of an `_entities` call, and gives each representation its row.
import type { StatementContext } from "../../context/statement.js";
import { FORBIDDEN, refusal } from "../../errors.js";
import { groupBy } from "../../group-by.js";
import type { Entity, Key, Property } from "../../model/model.js";
import { fieldsOf, storedAs, underlying } from "../../model/navigate.js";
import { toText } from "../../scalars/json.js";
import { gatesOf, type Condition } from "../access/bind.js";
import { TRUE } from "../data/logic.js";
import type { Filter, Gate, ReadPlan, Rows } from "../data/read.js";
import type { Selection, Shape } from "../data/shape.js";
import { fieldValue } from "../read/field-value.js";
import { planNodes } from "../read/fields.js";
import { rootRow } from "../read/query.js";
import { Traversal } from "../read/traversal.js";
import { keyCondition, startingPoint } from "./key-conditions.js";
import { keyParts } from "./keys.js";
import type { Representation } from "./representations.js";

type Row = readonly unknown[];

/** A representation, with the parsed values of the key that finds it. */
export interface Lookup {
  readonly representation: Representation;
  readonly values: Representation;
}

export interface EntityQuery {
  readonly plan: ReadPlan;
  /** Reads one entity out of a row whose only column holds its matches. */
  readonly shape: Shape;
  /** Takes the statement's answer, and gives the matches of the lookup with an index. It throws where a rule refuses one. */
  split(answer: Row): (index: number) => readonly Row[];
  /** What an entity with no local node must pass. */
  readonly rules: readonly Gate[];
}

const COMPARED_AS_TEXT = new Set(["ID", "String", "Int", "BigInt"]);

/**
 * The property of each member, where the key is one whose text tells its nodes apart. All are then found by one `IN`,
 * which takes one pass over the label if there is no index. A statement that reads `external` needs a row of its own.
 */
function soleProperties({ settings }: StatementContext, entity: Entity, key: Key): Property[] | undefined {
  const reached = new Set(entity.members);
  for (const type of reached)
    for (const field of fieldsOf(type)) {
      if (field.kind === "cypher" && field.requires) return undefined;
      if (field.kind === "relationship" && !field.list) for (const member of field.target.members) reached.add(member);
    }
  const properties = entity.members.flatMap((member) => {
    const [only, other] = keyParts(member, key.fields);
    return (only && !other && storedAs(underlying(only.field))) || [];
  });
  const isText = ({ typeName, list }: Property): boolean =>
    !list && COMPARED_AS_TEXT.has(typeName) && !settings.resolvers[typeName];
  return properties.length === entity.members.length && properties.every(isText) ? properties : undefined;
}

/**
 * A node that fails a `validate` rule must fail its own entry and not the statement. So it is left out of the rows, and
 * a second column lists those that were, with the first `kept` of their columns.
 */
function withRefusals(rows: Rows, kept: number): Rows[] {
  const { feed, branches } = rows.match;
  if (!branches.some(({ gates }) => gates.at(-1)?.kind === "check")) return [rows];
  const narrowed = (choose: (passes: Filter) => Filter): Rows["match"] => ({
    feed,
    branches: branches.map(({ gates, ...binding }) => {
      const last = gates.at(-1);
      const [before, rule] = last?.kind === "check" ? [gates.slice(0, -1), last.filter] : [gates, TRUE];
      return { ...binding, gates: [...before, { kind: "keep", filter: choose(rule) }] };
    }),
  });
  return [
    { ...rows, match: narrowed((passes) => passes) },
    {
      ...rows,
      match: narrowed((of) => ({ kind: "fails", of })),
      columns: rows.columns.map((all) => all.slice(0, kept)),
    },
  ];
}

function byElementId(keys: readonly Representation[]): Condition {
  const operand = keys.map(({ id }) => id);
  return {
    filter: { kind: "compare", value: { kind: "elementId" }, operator: "eq", operand, repeated: true },
    probes: new Map(),
  };
}

/** One statement for all the lookups of one type and key. With no key, their values are element ids. */
export function planEntities(
  statement: StatementContext,
  entity: Entity,
  key: Key | undefined,
  lookups: readonly Lookup[],
  selection: Selection,
): EntityQuery {
  statement.representations = lookups.map(({ representation }) => representation);
  const keys = lookups.map(({ values }) => values);
  const sole = key && soleProperties(statement, entity, key);
  const root = rootRow();
  const traversal = new Traversal(statement, root, {
    route: { entity, feed: startingPoint(statement, entity, key?.fields, keys) },
    where: (type) =>
      key ? keyCondition(statement, keyParts(type, key.fields), keys, { repeated: !sole }) : byElementId(keys),
    // A second match tells that the key is ambiguous.
    page: sole ? {} : { limit: 2 },
    path: [],
  });
  for (const [index, { type, row }] of traversal.branches.entries()) {
    for (const { field } of keyParts(type, key?.fields)) row.fields.add(field);
    const property = sole?.[index];
    if (property) row.column(property, fieldValue(statement, property));
  }
  const shape = planNodes(statement, traversal, selection, { list: false });
  const columns = withRefusals(root.finish()[0] as Rows, sole ? 1 : 0);
  const [only] = traversal.branches;

  const split: EntityQuery["split"] = (answer) => {
    const groups = sole && (answer as Row[][]).map((rows) => groupBy(rows, (row) => toText(row[0])));
    const [name = ""] = Object.keys(keys[0] ?? {});
    return (index) => {
      const [matches = [], refused] =
        groups?.map((group) => group.get(toText(keys[index]?.[name]))) ?? ((answer[0] as Row)[index] as Row[][]);
      if (refused?.length) throw refusal(FORBIDDEN.code, FORBIDDEN.message);
      return matches;
    };
  };
  return {
    plan: { columns, repeat: sole ? undefined : lookups.length },
    shape,
    split,
    rules:
      entity.foreign && only
        ? gatesOf(statement, only.type, { operation: "READ", fields: only.row.fields, otherUses: only.row.otherUses })
        : [],
  };
}
