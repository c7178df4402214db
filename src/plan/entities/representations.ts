// Reads the values that other subgraphs send in a representation.
import { Kind, type SelectionSetNode } from "graphql";
import type { StatementContext, Caller } from "../../context/statement.js";
import type { CypherField, Owner } from "../../model/model.js";
import { coordinate } from "../../model/navigate.js";
import { isPointType } from "../../scalars/built-in.js";
import { isRecord, toText } from "../../scalars/json.js";
import { parseLeaf } from "../inputs/leaves.js";

export type Representation = Readonly<Record<string, unknown>>;

function ownerOf({ model }: Caller, typeName: string, { __typename }: Representation): Owner | undefined {
  return model.owners.get(typeof __typename === "string" ? __typename : typeName) ?? model.owners.get(typeName);
}

/**
 * A copy of a representation in which each value that stands in for a stored one looks as that would in a row.
 * It throws for a value that a `@cypher` statement could not be given, so that only this entry fails.
 */
export function withStoredForms(caller: Caller, typeName: string, given: unknown): unknown {
  if (Array.isArray(given)) return given.map((item) => withStoredForms(caller, typeName, item));
  if (!isRecord(given)) return given;
  const values = { ...given };
  for (const field of ownerOf(caller, typeName, given)?.fields.values() ?? []) {
    const { name, builtIn } = field;
    if (field.kind === "cypher" && field.requires) parseFields(caller, typeName, field.requires, given);
    if (!Object.hasOwn(given, name)) continue;
    if (builtIn === "ID" || builtIn === "BigInt") values[name] = toText(given[name]);
    else if (!field.leaf) values[name] = withStoredForms(caller, field.typeName, given[name]);
    else if (!builtIn && field.kind !== "external")
      values[name] = parseLeaf(caller, field, given[name], coordinate(field));
  }
  return values;
}

function parseFields(caller: Caller, typeName: string, set: SelectionSetNode, value: unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => parseFields(caller, typeName, set, item));
  if (!isRecord(value)) return null;
  const parsed: Record<string, unknown> = {};
  const owner = ownerOf(caller, typeName, value);
  for (const node of set.selections) {
    if (node.kind === Kind.INLINE_FRAGMENT)
      Object.assign(parsed, parseFields(caller, typeName, node.selectionSet, value));
    if (node.kind !== Kind.FIELD || !Object.hasOwn(value, node.name.value)) continue;
    const name = node.name.value;
    const field = owner?.fields.get(name);
    if (!field || isPointType(field.builtIn)) parsed[name] = value[name];
    else
      parsed[name] = node.selectionSet
        ? parseFields(caller, field.typeName, node.selectionSet, value[name])
        : parseLeaf(caller, field, value[name], `${typeName}.${name}`);
  }
  return parsed;
}

/** What a `@cypher` field's `@requires` names, out of each representation. Outside `_entities` there is none. */
export function externalValues(
  statement: StatementContext,
  { owner, requires }: CypherField,
  path: readonly string[] | undefined,
): unknown[] {
  if (!statement.representations || !requires || !path) return [];
  return statement.representations.map((representation) => {
    const value = path.reduce<unknown>((object, name) => (isRecord(object) ? object[name] : undefined), representation);
    return parseFields(statement, owner.name, requires, value) ?? {};
  });
}
