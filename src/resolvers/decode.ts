import { offsetToCursor } from "graphql-relay";
import { defined } from "../errors.js";
import type { Page } from "../plan/plan.js";
import type { Computation, Entry, ObjectShape, Selection, Shape } from "../plan/shape.js";
import { isRecord, toJson, toText, withPlainIntegers } from "../scalars/json.js";

type Row = readonly unknown[];
export type Data = Record<string, unknown>;

/** What an object that we made holds for our own resolvers: its values, in the order of its shape's entries. */
export const HELD = Symbol("neo4j-subgraph-kit");

export interface Held {
  readonly shape: ObjectShape;
  readonly values: readonly unknown[];
  readonly given?: Readonly<Data>;
}

export function heldBy(source: unknown): Held | undefined {
  return (source as { [HELD]?: Held } | null | undefined)?.[HELD];
}

/** The element id of each object that stands for a node. A copy of such an object does not. */
export const identities = new WeakMap<object, string>();

/** The type of each object in required data that may be handed back for an interface or union. */
export const typeNames = new WeakMap<object, string>();

/** A value in required data that is not ready yet. */
export interface Unfinished {
  readonly object: Data;
  readonly key: string;
  readonly value: unknown;
  readonly selection: Selection;
}

/** A computed field of one row, with its required data, before its resolver has run. */
export class Prepared {
  constructor(
    readonly computation: Computation,
    readonly row: Row,
    readonly data: Data,
    readonly unfinished: readonly Unfinished[],
  ) {}
}

export interface Surroundings {
  /** The row's place in its whole list. */
  readonly position?: number;
  /** What a representation says of this object. */
  readonly given?: Readonly<Data>;
  /** There is no local node, only the representation. */
  readonly absent?: boolean;
  /** Set while required data is read. */
  readonly unfinished?: Unfinished[];
  readonly info?: unknown;
}

const CODECS = { json: toJson, text: toText, custom: withPlainIntegers };

function pageInfo(count: number, { offset = 0, limit = Infinity }: Page): Data {
  const end = Math.min(count, offset + limit);
  const cursor = (position: number): string | null => (end > offset ? offsetToCursor(position) : null);
  return {
    hasNextPage: count > end,
    hasPreviousPage: offset > 0,
    startCursor: cursor(offset),
    endCursor: cursor(end - 1),
  };
}

function decodeRows(
  shape: Extract<Shape, { kind: "rows" }>,
  row: Row,
  { given, absent, unfinished }: Surroundings,
): unknown {
  const { branches, offset = 0 } = shape;
  const rows = (row[shape.slot] ?? []) as Row[];
  const branchOf = (each: Row): Shape =>
    defined(branches[branches.length > 1 ? Number(each.at(-1)) : 0], "a row's branch");
  if (shape.list)
    return rows.map((each, index) => decode(branchOf(each), each, { position: offset + index, unfinished }));
  if (rows[0]) return decode(branchOf(rows[0]), rows[0], { given, unfinished });
  return absent && given && branches[0] ? decode(branches[0], [], { given, absent, unfinished }) : null;
}

function decodeEntry({ name, shape, field }: Entry, row: Row, around: Surroundings): unknown {
  const { given, absent } = around;
  if (!given || !field || field.kind === "computed") return decode(shape, row, around);
  const value = Object.hasOwn(given, name) ? given[name] : undefined;
  if (field.kind === "relationship")
    return decode(shape, row, { ...around, given: isRecord(value) ? value : undefined });
  const wins = absent === true || field.external;
  if (value === undefined || !wins) return absent && field.kind === "cypher" ? null : decode(shape, row, around);
  return field.builtIn === "ID" ? toText(value) : value;
}

function decodeRequired(shape: ObjectShape, row: Row, around: Surroundings, unfinished: Unfinished[]): Data {
  const object: Data = {};
  for (const entry of shape.entries) {
    const value = decodeEntry(entry, row, around);
    object[entry.key] = value instanceof Prepared ? undefined : value;
    if (entry.finish && value !== null) unfinished.push({ object, key: entry.key, value, selection: entry.finish });
  }
  return object;
}

/** Someone may replace a resolver of ours after the build. Theirs finds what was required on the shared parent. */
function share({ computation, data }: Prepared, parent: Data): void {
  for (const { key, name, field, shape } of computation.required.entries) {
    const isClients = shape.kind === "column" && Object.hasOwn(parent, name);
    if (key === name && !isClients && (field?.kind !== "computed" || shape.kind !== "computed"))
      parent[name] = data[name];
  }
}

function decodeSelected(shape: ObjectShape, row: Row, around: Surroundings): Data {
  const values = shape.entries.map((entry) => decodeEntry(entry, row, around));
  const object: Data = { [HELD]: { shape, values, given: around.given } satisfies Held };
  let computes = false;
  for (let index = values.length - 1; index >= 0; index--) {
    const value = values[index];
    if (value instanceof Prepared) computes = true;
    else object[(shape.entries[index] as Entry).name] = value;
  }
  if (computes) for (const value of values.toReversed()) if (value instanceof Prepared) share(value, object);
  return object;
}

/** Makes the value that GraphQL goes on with. A slot that is empty stands for a node that is not there. */
export function decode(shape: Shape, row: Row, around: Surroundings): unknown {
  switch (shape.kind) {
    case "constant":
      return shape.value;
    case "column":
      return CODECS[shape.codec](row[shape.slot] ?? shape.otherwise ?? null);
    case "globalId":
      return row[shape.slot] == null
        ? null
        : Buffer.from(shape.prefix + String(toText(row[shape.slot]))).toString("base64");
    case "rows":
      return decodeRows(shape, row, around);
    case "length":
      return ((row[shape.slot] ?? []) as Row).length;
    case "within":
      return decode(shape.shape, (row[shape.slot] ?? []) as Row, around);
    case "cursor":
      return offsetToCursor(around.position ?? 0);
    case "pageInfo":
      return pageInfo(decode(shape.count, row, around) as number, shape.page);
    case "info":
      return around.info;
    case "computed": {
      const unfinished: Unfinished[] = [];
      const data = decode(shape.computation.required, row, { ...around, unfinished }) as Data;
      return new Prepared(shape.computation, row, data, unfinished);
    }
    case "object": {
      const object = around.unfinished
        ? decodeRequired(shape, row, around, around.unfinished)
        : decodeSelected(shape, row, around);
      const id = shape.identity === undefined ? undefined : row[shape.identity];
      if (typeof id === "string") identities.set(object, id);
      if (shape.named) typeNames.set(object, shape.type.name);
      return object;
    }
  }
}
