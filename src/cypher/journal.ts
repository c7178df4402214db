// The entries that the steps of a write leave for its end.
import { keepingDigits } from "./large-integers.js";
import { bound, type Scope } from "./scope.js";
import { cypher, join, ordinal, type Cypher } from "./text.js";

/**
 * The steps of a write leave a journal: a list of entries that each start with a tag. A tag from 0 up asks for the
 * check with that index, on the node whose element id follows.
 */
export const RESULT = -1;
export const EVENT = -2;
export const VALUE = -3;
export const EDGE_CHANGE = -4;

type Properties = Record<string, unknown>;
type End = readonly [id: string, labels: string[], properties: Properties];

export type ResultEntry = readonly [tag: typeof RESULT, id: string, index?: unknown, isNew?: boolean];

/** What operators have left in a property, with the index that the `report` action gave. */
export type ValueEntry = readonly [tag: typeof VALUE, index: unknown, value: unknown];

export type EventEntry =
  | readonly [
      tag: typeof EVENT,
      event: "create" | "update" | "delete",
      id: string,
      typename: string,
      old: Properties | null,
      current: Properties | null,
    ]
  | readonly [
      tag: typeof EVENT,
      event: "create_relationship" | "delete_relationship",
      id: string,
      type: string,
      properties: Properties,
      from: End,
      to: End,
      /** The types that the write went through. Labels alone may fit several. */
      types?: readonly [from: string, to: string],
    ];

/** The entries that a write's answer brings back: those with more than a tag and an id. */
export type Journal = readonly (readonly unknown[])[];

export function entriesTagged(journal: Journal, tag: number): Journal {
  return journal.filter(([own]) => Number(own) === tag);
}

/** The properties of a node or relationship. They travel as pairs, since the driver drops the key `__proto__` from a map. */
export function propertyPairs(of: Cypher, scope: Scope): Cypher {
  const key = scope.variable(cypher`key`);
  return cypher`[${key} IN keys(${of}) | [${key}, ${keepingDigits(cypher`${of}[${key}]`, scope)}]]`;
}

/** An event's entry as it came from the driver, with its properties made maps again. */
export function readEvent(entry: readonly unknown[]): EventEntry {
  const map = (pairs: unknown): Properties | null => (pairs ? Object.fromEntries(pairs as [string, unknown][]) : null);
  const end = ([id, labels, pairs]: readonly unknown[]): unknown[] => [id, labels, map(pairs)];
  const [tag, event, id, type, first, second, third, ...rest] = entry;
  const parts = third ? [end(second as unknown[]), end(third as unknown[]), ...rest] : [map(second)];
  return [tag, event, id, type, map(first), ...parts] as unknown as EventEntry;
}

export function nodeEvent(scope: Scope, event: string, typename: string, old: Cypher, current: Cypher): Cypher {
  return cypher`[${ordinal(EVENT)}, ${scope.send(event)}, elementId(${bound(scope, "node")}), ${scope.send(typename)}, ${old}, ${current}]`;
}

export function relationshipEvent(scope: Scope, event: string, edge: Cypher, types?: readonly string[]): Cypher {
  const properties = (of: Cypher): Cypher => propertyPairs(of, scope);
  const end = (node: Cypher): Cypher => cypher`[elementId(${node}), labels(${node}), ${properties(node)}]`;
  const ends = join([
    end(cypher`startNode(${edge})`),
    end(cypher`endNode(${edge})`),
    ...(types ? [scope.send(types)] : []),
  ]);
  return cypher`[${ordinal(EVENT)}, ${scope.send(event)}, elementId(${edge}), type(${edge}), ${properties(edge)}, ${ends}]`;
}
