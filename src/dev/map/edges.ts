import type { MapEdge, MapType } from "../protocol.js";
import type { Catalog } from "./requirements.js";

/** The lines between the map's types. A relationship that both of its ends declare is one line. */
export function edgesOf(drawn: readonly MapType[], { types, fields }: Catalog): MapEdge[] {
  const names = new Set(drawn.map(({ name }) => name));
  const edges = new Map<string, MapEdge>();
  const add = (edge: Pick<MapEdge, "kind" | "from" | "to"> & Partial<MapEdge>): void => {
    const { kind, from, to, label = "" } = edge;
    if (!names.has(from) || !names.has(to)) return;
    const id = JSON.stringify([kind, from, to, label]);
    const merged = (key: "fields" | "properties"): string[] => [
      ...new Set([...(edges.get(id)?.[key] ?? []), ...(edge[key] ?? [])]),
    ];
    edges.set(id, { kind, from, to, label, fields: merged("fields"), properties: merged("properties") });
  };

  for (const type of drawn) {
    const { interfaces = [], members = [] } = types.get(type.name) ?? {};
    for (const to of interfaces) add({ kind: "member", from: type.name, to });
    for (const from of members) add({ kind: "member", from, to: type.name });
    // An interface only declares its fields. Its implementations say where they lead.
    if (type.kind !== "object") continue;
    for (const { name, type: printed } of type.fields) {
      const coordinate = `${type.name}.${name}`;
      const field = fields.get(coordinate);
      const target = printed.replace(/[[\]!]/g, "");
      if (field?.kind !== "relationship") {
        add({ kind: "reference", from: type.name, to: target, label: name, fields: [coordinate] });
        continue;
      }
      const [from, to] = field.direction === "OUT" ? [type.name, target] : [target, type.name];
      const properties = [...(field.properties?.fields.values() ?? [])].map(
        (each) => `${each.owner.name}.${each.name}`,
      );
      add({ kind: "relationship", from, to, label: field.type, fields: [coordinate], properties });
    }
  }
  return [...edges.values()];
}
