// Picks the `@key` that a representation is looked up by, and parses its values.
import { Kind, type SelectionSetNode } from "graphql";
import type { Caller } from "../../context/statement.js";
import { badInput } from "../../errors.js";
import type { Entity, Field, Key } from "../../model/model.js";
import { coordinate, storedAs } from "../../model/navigate.js";
import { isPointType } from "../../scalars/built-in.js";
import { isRecord } from "../../scalars/json.js";
import { toPoint, type PointInput } from "../../scalars/points.js";
import { parseGlobalId } from "../inputs/global-id.js";
import { parseLeaf } from "../inputs/leaves.js";
import type { Representation } from "./representations.js";

/** One field of a key. */
export interface KeyPart {
  readonly field: Field;
  /** For a field that leads to another node: its type, and what the key selects there. */
  readonly nested?: { readonly target: Entity; readonly fields?: SelectionSetNode };
}

export function keyParts(entity: Entity, set: SelectionSetNode | undefined): KeyPart[] {
  return (set?.selections ?? []).flatMap((node) => {
    if (node.kind === Kind.INLINE_FRAGMENT) return keyParts(entity, node.selectionSet);
    const field = entity.kind === "union" ? undefined : entity.fields.get(node.name.value);
    if (!field) return [];
    const target = "target" in field ? field.target : undefined;
    return { field, nested: target && { target, fields: (node as { selectionSet?: SelectionSetNode }).selectionSet } };
  });
}

/** The values of a key. `null` where one of them is null, and `undefined` where one is not there. */
type Reader = (given: Representation) => Representation | null | undefined;

function leafParser(caller: Caller, field: Field): (value: unknown) => unknown {
  const place = coordinate(field);
  if (field.kind === "globalId")
    return (value) => {
      const id = parseGlobalId(caller, value, place);
      return id.field === field ? id.value : null;
    };
  if (isPointType(field.builtIn) && storedAs(field))
    return (value) => {
      const { latitude, longitude, height, x, y, z } = isRecord(value) ? value : ({} as Representation);
      const axes = field.builtIn === "Point" ? { latitude, longitude, height } : { x, y, z };
      const point = Object.values(axes).slice(0, 2).includes(undefined)
        ? "a point needs both of its axes."
        : toPoint(axes as PointInput);
      if (typeof point === "string") throw badInput(place, point);
      return point;
    };
  if (field.leaf && (field.kind === "cypher" || storedAs(field)))
    return (value) => parseLeaf(caller, field, value, place);
  return () => {
    throw new Error(`${place} is part of a key and is not stored, so its entity needs a __resolveReference.`);
  };
}

/** The keys in a list. As with a key's fields, one that is null or missing makes the whole so. */
function readList(
  list: unknown,
  readOne: (item: unknown) => ReturnType<Reader>,
): ReturnType<Reader>[] | null | undefined {
  if (!Array.isArray(list)) return undefined;
  const items = list.map((item) => (item === null ? null : readOne(item)));
  return items.includes(undefined) ? undefined : items.includes(null) ? null : items;
}

/** Without a caller the values are not parsed, which only tells whether the key is complete. */
function reader(entity: Entity, set: SelectionSetNode | undefined, caller?: Caller): Reader {
  const parts = keyParts(entity, set).map(({ field, nested }): [string, (value: unknown) => unknown] => {
    if (!nested) return [field.name, caller ? leafParser(caller, field) : (value) => value];
    const read = reader(nested.target, nested.fields, caller);
    const readOne = (value: unknown): ReturnType<Reader> => (isRecord(value) ? read(value) : undefined);
    return [field.name, field.list ? (value) => readList(value, readOne) : readOne];
  });
  return (given) => {
    const values: Record<string, unknown> = {};
    let hasNull = false;
    for (const [name, parse] of parts) {
      const value = Object.hasOwn(given, name) ? given[name] : undefined;
      values[name] = value == null ? value : parse(value);
      if (values[name] === undefined) return undefined;
      hasNull ||= values[name] === null;
    }
    return hasNull ? null : values;
  };
}

/** Picks the key to look a representation up by, and parses its values. `null` says that it matches nothing. */
export type KeyChooser = (representation: Representation) => { key: Key; values: Representation } | null;

export function keyChooser(caller: Caller, entity: Entity): KeyChooser {
  // A gateway sends a key that is not resolvable when it comes back for a `@requires`, so those serve after the others.
  const ranked = entity.keys.toSorted((a, b) => Number(b.resolvable) - Number(a.resolvable));
  const keys = ranked.map((key) => ({
    key,
    read: reader(entity, key.fields),
    parse: reader(entity, key.fields, caller),
  }));
  return (representation) => {
    const chosen = keys.find(({ read }) => read(representation));
    if (!chosen && keys.every(({ read }) => read(representation) === undefined))
      throw badInput("representations", `one for ${entity.name} holds no complete key.`);
    const values = chosen?.parse(representation);
    return chosen && values ? { key: chosen.key, values } : null;
  };
}
