import DataLoader from "dataloader";
import { isNode } from "neo4j-driver";
import type { Entity } from "../model/model.js";
import { planRefetch } from "../plan/query.js";
import { newRequest } from "../plan/request.js";
import type { Selection } from "../plan/shape.js";
import { decode, identities, type Data, type Unfinished } from "./decode.js";
import { all, isPromise, after, type MaybePromise } from "./maybe-promise.js";
import { fetchRow } from "./query.js";
import { finishAll } from "./required-data.js";
import type { Call } from "./runtime.js";

const HIDDEN = Symbol("a node that the caller may not see");

/** The element id of a driver `Node`, or of a node out of required data. */
export function nodeIdOf(value: unknown): string | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  return isNode(value) ? value.elementId : identities.get(value);
}

async function fetchNodes(
  call: Call,
  entity: Entity,
  selection: Selection,
  ids: readonly string[],
): Promise<(Data | null)[]> {
  const request = newRequest(call.caller);
  const query = planRefetch(request, entity, selection, [...new Set(ids)]);
  const unfinished: Unfinished[] | undefined = selection.document.requiredBy && [];
  const nodes = decode(query.shape, await fetchRow(request, query), { unfinished }) as Data[];
  if (unfinished) await finishAll(call, unfinished);
  const byId = new Map(nodes.toReversed().map((node) => [identities.get(node), node]));
  return ids.map((id) => byId.get(id) ?? null);
}

/** All the rows that are ready together share a statement. `null` is a node that the caller may not see. */
export function fetchNode(call: Call, entity: Entity, selection: Selection, id: string): Promise<Data | null> {
  const { batches } = call;
  const byEntity = (batches.get(selection.nodes) ?? new Map()) as Map<Entity, DataLoader<string, Data | null>>;
  const loader =
    byEntity.get(entity) ?? new DataLoader((ids) => fetchNodes(call, entity, selection, ids), { cache: false });
  batches.set(selection.nodes, byEntity.set(entity, loader));
  return loader.load(id);
}

/** Replaces each node in what a resolver has returned by the selection on it. Anything else stays as it is. */
export function withNodesFetched(
  call: Call,
  entity: Entity,
  selection: Selection,
  returned: unknown,
): MaybePromise<unknown> {
  if (isPromise(returned)) return returned.then((value) => withNodesFetched(call, entity, selection, value));
  if (!Array.isArray(returned)) {
    const id = nodeIdOf(returned);
    return id === undefined ? returned : fetchNode(call, entity, selection, id);
  }
  const items = all(returned as unknown[], (item) => {
    const settled = (value: unknown): MaybePromise<unknown> =>
      after(withNodesFetched(call, entity, selection, value), (result) =>
        result === null && value !== null ? HIDDEN : result,
      );
    // graphql-js reports an error that stands in a list at that item alone.
    return isPromise(item)
      ? item.then(settled, (error: unknown) => (error instanceof Error ? error : new Error(String(error))))
      : settled(item);
  });
  return after(items, (results) => results.filter((result) => result !== HIDDEN));
}
