// The names of connection types. `Tea.shops` and the root field of `TeaShop` both want `TeaShopsConnection`.
import type { Entity, NodeType, Relationship } from "../../model/model.js";
import type { Api } from "../api.js";

export function hasRootConnection(api: Api, entity: Entity): boolean {
  const holdsAggregates = api.dialect.hasConnectionAggregates && api.offers(entity, "aggregate");
  return entity.kind !== "union" && (api.offers(entity, "connection") || holdsAggregates);
}

export function rootConnectionName(api: Api, entity: Entity): string {
  return `${api.rootBaseName(entity, "plural")}Connection`;
}

export function searchConnectionName(api: Api, entity: NodeType): string {
  return `${api.rootBaseName(entity, "plural")}${api.dialect.searchTypeInfix}Connection`;
}

function namesAtRoot(api: Api, entity: Entity): string[] {
  const isSearched =
    entity.kind === "node" &&
    (entity.vector.length > 0 || (entity.fulltext.length > 0 && api.dialect.fulltextIsConnection));
  return [
    ...(hasRootConnection(api, entity) ? [rootConnectionName(api, entity)] : []),
    ...(isSearched ? [searchConnectionName(api, entity)] : []),
  ];
}

const takenByRoots = new WeakMap<Api, ReadonlySet<string>>();

/** A root field keeps its name. A relationship that wants it too gets `Generated` before it, since its edges differ. */
export function relationshipConnectionName(api: Api, relationship: Relationship): string {
  let taken = takenByRoots.get(api);
  if (!taken) {
    const names = [...api.model.entities.values()].flatMap((entity) => namesAtRoot(api, entity));
    takenByRoots.set(api, (taken = new Set(names.map((name) => api.freeName(name)))));
  }
  let name = `${api.relationshipBaseName(relationship)}Connection`;
  while (taken.has(api.freeName(name))) name = `Generated${name}`;
  return name;
}
