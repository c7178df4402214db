import { isNonNullType } from "graphql";
import { offsetToCursor } from "graphql-relay";
import { defined } from "../errors.js";
import { coordinate } from "../model/navigate.js";
import { isPartOfKey } from "../model/ownership.js";
import type { Page } from "../plan/data/read.js";
import type { Entry, ObjectShape, Shape } from "../plan/data/shape.js";
import { decodeKeyset } from "../plan/paging/cursor.js";
import { CODECS, isRecord, toText } from "../scalars/json.js";
import { fromWireForm } from "../scalars/wire-forms.js";
import {
  FETCHED,
  PendingComputation,
  identities,
  returnedMaps,
  typeNames,
  type Data,
  type Fetched,
  type IncompleteValue,
} from "./fetched.js";
import { shareRequired } from "./shared-parent.js";

type Row = readonly unknown[];
type RowsShape = Extract<Shape, { kind: "rows" }>;
export interface DecodeState {
  /** The row's place in its whole list. */
  readonly position?: number;
  /** What a representation says of this object. */
  readonly given?: Readonly<Data>;
  /** There is no local node, only the representation. */
  readonly absent?: boolean;
  /** A field with nothing but `@requires` is being read, whose lists come whole in the representation. */
  readonly onlyGiven?: boolean;
  /** Set while required data is read. */
  readonly incomplete?: IncompleteValue[];
  readonly info?: unknown;
}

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

/** An object, or a list of them, that only a representation knows of. */
function decodeGiven(shape: RowsShape, given: unknown, state: DecodeState): unknown {
  if (Array.isArray(given)) return given.map((item) => decodeGiven(shape, item, state));
  if (!isRecord(given)) return null;
  const { branches } = shape;
  const branch = branches.find((each) => each.kind === "object" && each.type.name === given.__typename) ?? branches[0];
  const { onlyGiven, incomplete } = state;
  return branch ? decode(branch, [], { given, absent: true, onlyGiven, incomplete }) : null;
}

function branchOf({ branches }: RowsShape, row: Row): Shape {
  return defined(branches[branches.length > 1 ? Number(row.at(-1)) : 0], "a row's branch");
}

function decodeRows(shape: RowsShape, row: Row, { given, absent, onlyGiven, incomplete }: DecodeState): unknown {
  const { offset = 0 } = shape;
  const rows = (row[shape.slot] ?? []) as Row[];
  if (shape.list) {
    const within = { position: offset, incomplete };
    return rows.map((each, index) => {
      within.position = offset + index;
      return decode(branchOf(shape, each), each, within);
    });
  }
  if (rows[0]) return decode(branchOf(shape, rows[0]), rows[0], { given, onlyGiven, incomplete });
  return absent ? decodeGiven(shape, given, { onlyGiven, incomplete }) : null;
}

function decodeEntry({ name, shape, field }: Entry, row: Row, state: DecodeState): unknown {
  const { given, absent, onlyGiven, incomplete } = state;
  if (!given || !field || field.kind === "computed") return decode(shape, row, state);
  const value = Object.hasOwn(given, name) ? given[name] : undefined;
  // A client may select a statement with other arguments, and so other nodes, than those that the representation has.
  const isRequiredStatement = field.kind === "cypher" && incomplete !== undefined && value !== undefined;
  if (shape.kind === "rows" && (field.kind === "relationship" || isRequiredStatement)) {
    const standsIn = isPartOfKey(field) ? absent : field.external;
    return value !== undefined && (standsIn || (onlyGiven && field.list))
      ? decodeGiven(shape, value, state)
      : decodeRows(shape, row, { ...state, given: isRecord(value) ? value : undefined });
  }
  if (value !== undefined && (absent === true || field.external)) return value;
  return absent && field.kind === "cypher" ? null : decode(shape, row, { absent, incomplete });
}

/** The JavaScript type of the values that serialising would leave as they are. */
const SERIALISED: Readonly<Record<string, string>> = {
  Int: "number",
  Float: "number",
  Boolean: "boolean",
  String: "string",
  ID: "string",
};

/** A router may ask for a field without what it `@requires`. A resolver would then compute a wrong value from null. */
function unsent({ field, finish }: Entry): Error | null {
  if (field?.kind !== "external" || !isNonNullType(finish?.definition.type)) return null;
  return new Error(`The required field ${coordinate(field)} belongs to another subgraph, and no router has sent it.`);
}

/** The objects that a resolver gave the router, and that a `@requires` has brought back with other subgraphs' fields. */
function sentBack({ name, field }: Entry, { given, onlyGiven }: DecodeState): unknown {
  const isResolved = field?.leaf === false && (field.kind === "computed" || field.kind === "property");
  return onlyGiven && isResolved && given && Object.hasOwn(given, name) ? given[name] : undefined;
}

function decodeRequired(shape: ObjectShape, row: Row, state: DecodeState, incomplete: IncompleteValue[]): Data {
  const object: Data = {};
  for (const entry of shape.entries) {
    const { key, finish, field } = entry;
    const sent = sentBack(entry, state);
    const isSent = sent !== undefined;
    const value = isSent ? sent : (decodeEntry(entry, row, state) ?? unsent(entry));
    object[key] = value instanceof PendingComputation ? undefined : value;
    if (finish && value !== null && typeof value !== SERIALISED[field?.builtIn ?? ""])
      incomplete.push({ object, key, value, selection: finish, isSent });
  }
  return object;
}

function decodeSelected(shape: ObjectShape, row: Row, state: DecodeState): Data {
  const object: Data = {};
  if (shape.isPlain && !state.given) {
    (object as { [FETCHED]?: Fetched })[FETCHED] = { shape, values: undefined, given: undefined };
    for (const entry of shape.entries) object[entry.key] = decode(entry.shape, row, state);
    return object;
  }
  const values = shape.entries.map((entry) => decodeEntry(entry, row, state));
  (object as { [FETCHED]?: Fetched })[FETCHED] = { shape, values, given: state.given };
  let computes = false;
  for (let index = values.length - 1; index >= 0; index--) {
    const value = values[index];
    if (value instanceof PendingComputation) computes = true;
    else object[(shape.entries[index] as Entry).name] = value;
  }
  if (computes) shareRequired(shape, values, object);
  return object;
}

/** Makes the value that GraphQL goes on with. A slot that is empty stands for a node that is not there. */
export function decode(shape: Shape, row: Row, state: DecodeState): unknown {
  switch (shape.kind) {
    case "constant":
      return shape.value;
    case "column": {
      const value = row[shape.slot] ?? shape.otherwise ?? null;
      const isJson = typeof value === "string" || (typeof value === "number" && shape.codec !== "text");
      return isJson ? value : CODECS[shape.codec](value);
    }
    case "temporal":
      return fromWireForm(row[shape.slot] ?? null);
    case "globalId":
      return row[shape.slot] == null
        ? null
        : Buffer.from(shape.prefix + String(toText(row[shape.slot]))).toString("base64");
    case "rows":
      return decodeRows(shape, row, state);
    case "each":
      return ((row[shape.slot] ?? []) as Row).map((item) =>
        decode(shape.shape, [item], { incomplete: state.incomplete }),
      );
    case "map": {
      const map = CODECS.json(row[shape.slot]) as Data;
      returnedMaps.add(map);
      return map;
    }
    case "length":
      return ((row[shape.slot] ?? []) as Row).length;
    case "within":
      return decode(shape.shape, (row[shape.slot] ?? []) as Row, state);
    case "cursor":
      return offsetToCursor(state.position ?? 0);
    case "pageInfo":
      return pageInfo(decode(shape.count, row, state) as number, shape.page);
    case "keyset":
      return decodeKeyset(shape, row);
    case "info":
      return state.info;
    case "computed": {
      const incomplete: IncompleteValue[] = [];
      const { required, field } = shape.computation;
      const { given, absent } = state;
      const data = decode(required, row, { given, absent, onlyGiven: !field.requirement, incomplete }) as Data;
      return new PendingComputation(shape.computation, given ?? row, data, incomplete);
    }
    case "object": {
      const object = state.incomplete
        ? decodeRequired(shape, row, state, state.incomplete)
        : decodeSelected(shape, row, state);
      const id = shape.identity === undefined ? undefined : row[shape.identity];
      if (typeof id === "string") identities.set(object, id);
      if (shape.named) typeNames.set(object, shape.type.name);
      return object;
    }
  }
}
