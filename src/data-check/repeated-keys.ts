import { Kind, print, type SelectionSetNode } from "graphql";
import { clauses, cypher, join, list, name, ordinal, type Cypher } from "../cypher/text.js";
import type { Entity, Field, NodeType, Property } from "../model/model.js";
import { storedAs } from "../model/navigate.js";
import { EXAMPLES, about, counted, type DataFinding } from "./finding.js";
import { directionOf, type Patterns } from "./patterns.js";
import type { Read } from "./scan.js";

/** Fields whose values no two nodes may share, with no constraint in the database to see to it. */
export interface UnguardedKey {
  readonly field: Field;
  /** How a message names it. */
  readonly title: string;
  /** The single values that it is made of, as expressions on `n`. */
  readonly parts: readonly Cypher[];
}

/** How many distinct keys the server holds at once. */
const KEYS_AT_ONCE = 250_000;
/** How many keys are drawn for each range, to find where the ranges end. */
const DRAWS = 50;

/** An `ID` finds its node whether it is stored as text or as an integer, so `7` repeats `"7"`. */
function keyValue(variable: Cypher, { key, builtIn, list: isList }: Property): Cypher {
  const value = cypher`${variable}.${name(key)}`;
  return builtIn === "ID" && !isList ? cypher`toStringOrNull(${value})` : value;
}

export function flatKey(identity: readonly Property[]): UnguardedKey[] {
  const [field] = identity;
  const names = identity.map((property) => property.name).join(", ");
  const parts = identity.map((property) => keyValue(cypher`n`, property));
  return field ? [{ field, title: `${field.owner.name}.${names}`, parts }] : [];
}

/** The keys that reach into related nodes, which no constraint can cover. */
export function nestedKeys(type: NodeType, patterns: Patterns): UnguardedKey[] {
  /** A part is undefined where its value is not stored. */
  const partsOf = (entity: Entity, set: SelectionSetNode, variable: Cypher, depth: number): (Cypher | undefined)[] =>
    set.selections.flatMap((node) => {
      if (node.kind !== Kind.FIELD || entity.kind !== "node") return undefined;
      const field = entity.fields.get(node.name.value);
      const property = storedAs(field);
      if (property?.leaf) return keyValue(variable, property);
      if (field?.kind !== "relationship" || !node.selectionSet) return undefined;
      const far = cypher`m${ordinal(depth)}`;
      const inner = partsOf(field.target, node.selectionSet, far, depth + 1);
      if (!inner.every((part) => part !== undefined)) return undefined;
      const match = cypher`MATCH (${variable})${patterns.arrow(field, directionOf(field))}${patterns.node(far, field.target.members)}`;
      return field.list
        ? cypher`COLLECT { ${match} WITH DISTINCT ${list(inner)} AS part RETURN part ORDER BY part }`
        : inner.map((part) => cypher`COLLECT { ${match} RETURN ${part} }[0]`);
    });
  return type.keys.flatMap(({ fields }) => {
    const nested = fields.selections.find((node) => node.kind === Kind.FIELD && node.selectionSet);
    const field = nested?.kind === Kind.FIELD && type.fields.get(nested.name.value);
    const parts = partsOf(type, fields, cypher`n`, 0);
    const title = `${type.name}'s key ${print(fields).replace(/\s+/g, " ")}`;
    return field && parts.every((part) => part !== undefined) ? [{ field, title, parts }] : [];
  });
}

/**
 * Grouping by a key takes memory for each distinct value. So the keys of a large label are grouped one range of their
 * text at a time, and the ranges are cut from a random draw.
 */
export async function findRepeats(
  { field, title, parts }: UnguardedKey,
  { nodes, size, read, keysAtOnce = KEYS_AT_ONCE }: { nodes: Cypher; size: number; read: Read; keysAtOnce?: number },
): Promise<DataFinding[]> {
  const text = join(
    parts.map((_, index) => cypher`coalesce(toStringOrNull(key[${ordinal(index)}]), "")`),
    cypher` + `,
  );
  const keys = cypher`WITH n, ${list(parts)} AS key WHERE all(part IN key WHERE part IS NOT NULL)
WITH n, key, ${text} AS text`;
  const draw = clauses(nodes, cypher`WITH n WHERE rand() < $share`, keys, cypher`RETURN text ORDER BY text`);
  const drawn = size > keysAtOnce ? await read<{ text: string }>(draw, { share: DRAWS / keysAtOnce }) : [];
  const starts = ["", ...drawn.filter((_, index) => index % DRAWS === DRAWS - 1).map((row) => row.text)];

  const repeatsInRange = clauses(
    nodes,
    keys,
    cypher`WHERE text >= $from AND ($to IS NULL OR text < $to)
WITH key, count(*) AS count, min(n) AS first, max(n) AS last WHERE count > 1
RETURN sum(count) AS count, count(*) AS values, min([elementId(first), elementId(last)]) AS low, max([elementId(first), elementId(last)]) AS high`,
  );
  let [count, values] = [0, 0];
  const ids = new Set<string>();
  for (const [index, from] of starts.entries()) {
    type Row = { count: number; values: number; low: string[] | null; high: string[] | null };
    for (const row of await read<Row>(repeatsInRange, { from, to: starts[index + 1] ?? null })) {
      count += row.count;
      values += row.values;
      for (const id of [...(row.low ?? []), ...(row.high ?? [])]) ids.add(id);
    }
  }
  if (count === 0) return [];
  return [
    {
      severity: "error",
      kind: "repeated-key",
      ...about(field),
      message: `${title} must be unique, and ${counted(count, "node")} share ${counted(values, "value")}.`,
      count,
      // They come in pairs that share a value.
      elementIds: [...ids].slice(0, EXAMPLES - (EXAMPLES % 2)),
      fix: "Merge the nodes that are the same thing, and give the others values of their own.",
    },
  ];
}
