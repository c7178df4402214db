// The last clauses of a statement, which send its answer in slices.
import type { Value } from "../plan/data/read.js";
import type { Statement } from "./printer.js";
import type { Scope } from "./scope.js";
import { clauses, cypher, list, ordinal, type Cypher } from "./text.js";

// The driver decodes a record that spans two reads from its socket several times as slowly as one that does not, and
// has a cost for each record too. So a long list travels in slices of about this many values.
const VALUES_IN_A_RECORD = 1024;
/** A guess at the length of a list within a row. */
const USUAL_LENGTH = 10;

/** One value of the root's row. With `weight` it is a list, each of whose items holds about that many values. */
export interface Column {
  readonly text: Cypher;
  readonly weight?: number;
}

function weightOfRow(columns: readonly Value[]): number {
  return columns.reduce((sum, value) => sum + (weightOf(value) ?? 0) * USUAL_LENGTH + 1, 0);
}

export function weightOf(value: Value): number | undefined {
  if (value.kind === "rows") return Math.max(1, ...value.columns.map(weightOfRow));
  return value.kind === "cypher" && value.list ? 1 : undefined;
}

export function itemsInARecord(weight: number): number {
  return Math.ceil(VALUES_IN_A_RECORD / weight);
}

/**
 * Ends a statement. Each record is the root's row, with the next slice of each of its lists.
 *
 *     UNWIND range(0, size(teas_1) / 256) AS slice_1 RETURN [teas_1[slice_1 * 256..(slice_1 + 1) * 256], <other columns>] AS data
 */
export function answer(body: Cypher, columns: readonly Column[], { printer, variable }: Scope): Statement {
  const lists = columns.flatMap(({ text, weight }, index) => (weight ? { text, weight, index } : []));
  if (lists.length === 0)
    return printer.statement(clauses(body, cypher`RETURN ${list(columns.map(({ text }) => text))} AS data`), []);

  const slice = variable(cypher`slice`);
  const length = (weight: number): Cypher => ordinal(itemsInARecord(weight));
  const last = lists
    .map(({ text, weight }) => cypher`size(${text}) / ${length(weight)}`)
    .reduce((sum, each) => cypher`${sum} + ${each}`);
  const row = columns.map(({ text, weight }) =>
    weight ? cypher`${text}[${slice} * ${length(weight)}..(${slice} + 1) * ${length(weight)}]` : text,
  );
  return printer.statement(
    clauses(body, cypher`UNWIND range(0, ${last}) AS ${slice}`, cypher`RETURN ${list(row)} AS data`),
    lists.map(({ index }) => index),
  );
}

/** Joins the records of a statement into the root's row. */
export function joinSlices({ sliced }: Statement, records: readonly (readonly unknown[])[]): unknown[] {
  const row = [...(records[0] ?? [])];
  if (records.length !== 1)
    for (const index of sliced) row[index] = ([] as unknown[]).concat(...records.map((record) => record[index]));
  return row;
}
