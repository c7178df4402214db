// Fetches the client's selection on the nodes that a resolver returns.
import DataLoader from "dataloader";
import { isNode } from "neo4j-driver";
import { asError } from "../errors.js";
import type { Entity } from "../model/model.js";
import type { Selection } from "../plan/data/shape.js";
import { planRefetch } from "../plan/read/query.js";
import { newStatement, type ResolverCall } from "./call.js";
import { decode } from "./decode.js";
import { identities, type Data, type IncompleteValue } from "./fetched.js";
import { after, all, isPromise, type MaybePromise } from "./maybe-promise.js";
import { fetchAnswer } from "./query.js";
import { completeAll } from "./required-data.js";

const HIDDEN = Symbol("a node that the caller may not see");

/** The element id of a driver `Node`, or of a node out of required data. */
export function nodeIdOf(value: unknown): string | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  return isNode(value) ? value.elementId : identities.get(value);
}

async function fetchNodes(
  call: ResolverCall,
  entity: Entity,
  selection: Selection,
  ids: readonly string[],
): Promise<(Data | null)[]> {
  const statement = newStatement(call);
  const query = planRefetch(statement, entity, selection, [...new Set(ids)]);
  const incomplete: IncompleteValue[] | undefined = selection.document.requiredBy && [];
  const nodes = decode(query.shape, await fetchAnswer(statement, query), { incomplete }) as Data[];
  if (incomplete) await completeAll(call, incomplete);
  const byId = new Map(nodes.toReversed().map((node) => [identities.get(node), node]));
  return ids.map((id) => byId.get(id) ?? null);
}

const LOADER = Symbol("the loader");

/** All the rows that are ready together share a statement. `null` is a node that the caller may not see. */
export function fetchNode(call: ResolverCall, entity: Entity, selection: Selection, id: string): Promise<Data | null> {
  // Not by the list of nodes, since graphql-js makes one for each member of an interface.
  let batch = call.request.batches;
  for (const step of [selection.document, entity, ...selection.nodes]) {
    if (!batch.has(step)) batch.set(step, new Map());
    batch = batch.get(step) as typeof batch;
  }
  if (!batch.has(LOADER))
    batch.set(
      LOADER,
      new DataLoader<string, unknown>((ids) => fetchNodes(call, entity, selection, ids), { cache: false }),
    );
  return (batch.get(LOADER) as DataLoader<string, Data | null>).load(id);
}

/** Replaces each node in what a resolver has returned by the selection on it. Anything else stays as it is. */
export function withNodesFetched(
  call: ResolverCall,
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
    return isPromise(item) ? item.then(settled, asError) : settled(item);
  });
  return after(items, (results) => results.filter((result) => result !== HIDDEN));
}
