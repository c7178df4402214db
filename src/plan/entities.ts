import { Kind, type SelectionSetNode } from "graphql";
import { badInput, refusal } from "../errors.js";
import type { Entity, Field, Key, NodeType } from "../model/model.js";
import { isRecord } from "../scalars/json.js";
import { propertiesOf } from "../model/navigate.js";
import { settle } from "./access.js";
import { holds } from "./evaluate.js";
import type { Filter, Gate } from "./plan.js";
import { bind, gatesOf, type Condition } from "./bind.js";
import { fieldValue } from "./field-value.js";
import { planNodes } from "./fields.js";
import { parseGlobalId } from "./global-id.js";
import { FALSE, TRUE, allOf, constant, substitute, type Optional } from "./logic.js";
import { rootRow, type Query } from "./query.js";
import { parseLeaf } from "./representations.js";
import type { Caller, Request } from "./request.js";
import { along } from "./route.js";
import type { Selection } from "./shape.js";
import { Traversal } from "./traversal.js";

export type Representation = Readonly<Record<string, unknown>>;

/** A representation, with the values of the key that finds it. */
export interface Lookup {
  readonly representation: Representation;
  readonly key: Key;
  readonly values: Representation;
}

function keyFields(
  entity: Entity,
  set: SelectionSetNode | undefined,
): { name: string; field: Field | undefined; beneath?: SelectionSetNode }[] {
  return (set?.selections ?? []).flatMap((node) => {
    if (node.kind !== Kind.FIELD || node.name.value === "__typename") return [];
    const name = node.name.value;
    return { name, field: entity.kind === "union" ? undefined : entity.fields.get(name), beneath: node.selectionSet };
  });
}

/** `null` where a value is null, and `undefined` where one is not there. */
function readKey(
  caller: Caller,
  entity: Entity,
  set: SelectionSetNode | undefined,
  given: Representation,
  parse: boolean,
): Representation | null | undefined {
  const values: Record<string, unknown> = {};
  for (const { name, field, beneath } of keyFields(entity, set)) {
    const value = Object.hasOwn(given, name) ? given[name] : undefined;
    const place = `${entity.name}.${name}`;
    if (value == null || !field) values[name] = value;
    else if (field.kind === "relationship")
      values[name] = isRecord(value) ? readKey(caller, field.target, beneath, value, parse) : undefined;
    else if (!parse) values[name] = value;
    else
      values[name] =
        field.kind === "globalId" ? parseGlobalId(caller, value, place).value : parseLeaf(caller, field, value, place);
  }
  const all = Object.values(values);
  return all.includes(undefined) ? undefined : all.includes(null) ? null : values;
}

/** Picks the key to look a representation up by. `undefined` says that it has a null in it, and matches nothing. */
export function chooseKey(caller: Caller, entity: Entity, representation: Representation): Lookup | undefined {
  const resolvable = entity.keys.filter((key) => key.resolvable);
  const keys = resolvable.length > 0 ? resolvable : entity.keys;
  const read = (key: Key, parse: boolean): ReturnType<typeof readKey> =>
    readKey(caller, entity, key.fields, representation, parse);
  const key = keys.length === 1 ? keys[0] : keys.find((each) => read(each, false));
  const values = key && read(key, true);
  if (key && values) return { representation, key, values };
  if (keys.some((each) => read(each, false) === null)) return undefined;
  throw badInput("representations", `one for ${entity.name} holds no complete key.`);
}

function keyFilter(
  request: Request,
  type: NodeType,
  set: SelectionSetNode | undefined,
  keys: readonly Representation[],
): Optional {
  return allOf(
    keyFields(type, set).map(({ name, field, beneath }) => {
      const operand = keys.map((values) => values[name]);
      if (!field) return FALSE;
      if (field.kind !== "relationship") {
        const { builtIn, list } = field.kind === "globalId" ? field.of : field;
        return {
          kind: "compare",
          value: fieldValue(request, field),
          type: builtIn,
          list,
          operator: "eq",
          operand,
          repeated: true,
        };
      }
      const route = along(request, field);
      const branches = field.target.members.map((member) => {
        const condition = {
          filter: keyFilter(request, member, beneath, operand as Representation[]),
          probes: new Map(),
        };
        return bind(request, route, member, { operation: "READ", condition, fields: usedFields(member, beneath) });
      });
      return { kind: "related", match: { branches } };
    }),
  );
}

function usedFields(type: NodeType, set: SelectionSetNode | undefined): Field[] {
  return keyFields(type, set).flatMap(({ field }) => (field?.kind === "globalId" ? field.of : (field ?? [])));
}

/** One statement for all the lookups of one type and key. It finds up to two nodes each, to tell if a key is ambiguous. */
export function planEntities(
  base: Request,
  entity: Entity,
  key: Key,
  lookups: readonly Lookup[],
  selection: Selection,
): Query & { readonly rules: readonly Gate[] } {
  const request = { ...base, representations: lookups.map(({ representation }) => representation) };
  const keys = lookups.map(({ values }) => values);
  const row = rootRow();
  const where = (type: NodeType): Condition => ({
    filter: keyFilter(request, type, key.fields, keys),
    probes: new Map(),
  });
  const traversal = new Traversal(request, row, { route: { entity }, where, page: { limit: 2 }, path: [] });
  for (const branch of traversal.branches)
    for (const field of usedFields(branch.type, key.fields)) branch.row.fields.add(field);
  const shape = planNodes(request, traversal, selection, true);
  const plan = { columns: row.finish(), repeat: lookups.length };
  const [only] = traversal.branches;
  return {
    plan,
    shape,
    rules: entity.foreign && only ? gatesOf(request, only.type, { operation: "READ", fields: only.row.fields }) : [],
  };
}

/** Passes an entity that has no local node through its rules, as a node that has its key and nothing else. */
export function admitsAbsent(type: NodeType, rules: readonly Gate[], key: Representation): boolean {
  const stored = new Map(propertiesOf(type).map((property) => [property.key, key[property.name]]));
  const decide = (leaf: Filter): Filter => {
    if (leaf.kind !== "compare" && leaf.kind !== "isNull") return leaf.kind === "related" ? FALSE : leaf;
    const value =
      leaf.value.kind === "property"
        ? (stored.get(leaf.value.key) ?? leaf.value.fallback)
        : leaf.value.kind === "count"
          ? 0
          : null;
    if (leaf.kind === "isNull") return constant(value == null);
    return value == null ? { kind: "missing" } : constant(holds(leaf, value));
  };
  const closed = rules.find(({ filter }) => settle(substitute(filter, decide)) !== TRUE);
  if (closed?.kind === "check") throw refusal(closed.failure.code, closed.failure.message);
  return closed === undefined;
}
