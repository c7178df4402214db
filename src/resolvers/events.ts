// Turns the journal of a write into the events that an engine is given.
import { isDeepStrictEqual } from "node:util";
import type { RequestContext } from "../context/request.js";
import { EVENT, entriesTagged, readEvent, type EventEntry, type Journal } from "../cypher/journal.js";
import type { NodeType } from "../model/model.js";
import { nodeTypes } from "../model/navigate.js";
import type { SubscriptionsEvent } from "../options.js";
import { labelsOf } from "../plan/read/route.js";
import { withPlainIntegers } from "../scalars/json.js";

type Properties = Record<string, unknown>;

function plain(properties: Properties | null): Properties | undefined {
  return properties ? (withPlainIntegers(properties) as Properties) : undefined;
}

/** Whether a node with these labels is of the type. */
function fits(request: RequestContext, type: NodeType, labels: readonly string[]): boolean {
  try {
    return labelsOf(request, type).every(({ name }) => labels.includes(name));
  } catch {
    // Its label comes from a context value that this caller does not have.
    return false;
  }
}

function eventsIn(entry: EventEntry, request: RequestContext, timestamp: number): SubscriptionsEvent[] {
  if (entry[1] === "create" || entry[1] === "update" || entry[1] === "delete") {
    const [, event, id, typename, old, current] = entry;
    return [
      { id, timestamp, event, typename, properties: { old: plain(old), new: plain(current) } } as SubscriptionsEvent,
    ];
  }
  const [, event, id, relationshipName, own, from, to, declared] = entry as Extract<
    EventEntry,
    { 5: readonly unknown[] }
  >;
  const properties = { from: plain(from[2]), to: plain(to[2]), relationship: plain(own) };
  const common = { id, timestamp, event, relationshipName, id_from: from[0], id_to: to[0], properties };
  // A relationship that went with a deleted node was not reached through any field, so each type that fits is told.
  const typesOf = (end: typeof from, index: number): string[] =>
    declared?.slice(index, index + 1) ??
    nodeTypes(request.model).flatMap((type) => (fits(request, type, end[1]) ? type.name : []));
  return typesOf(from, 0).flatMap((fromTypename) =>
    typesOf(to, 1).map((toTypename) => ({ ...common, fromTypename, toTypename }) as SubscriptionsEvent),
  );
}

/**
 * The entries that tell of a change. An update may leave a node as it was, and a write may reach a node or a
 * relationship along several paths, though it is only made or deleted once.
 */
function realChanges(entries: readonly EventEntry[]): EventEntry[] {
  const seen = new Set<string>();
  return entries.filter(([, event, id, , old, current]) =>
    event === "update" ? !isDeepStrictEqual(old, current) : seen.size < seen.add(`${event} ${id}`).size,
  );
}

export function eventsOf(journal: Journal, request: RequestContext, timestamp: number): SubscriptionsEvent[] {
  const entries = entriesTagged(journal, EVENT).map(readEvent);
  return realChanges(entries).flatMap((entry) => eventsIn(entry, request, timestamp));
}
