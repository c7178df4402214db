import type { MapField, SchemaMap } from "../../protocol.js";

/** What is chosen on the map: a type, or one of its computed fields. */
export interface Choice {
  readonly type: string;
  readonly field?: string;
}

/** A field is named by its coordinate, `Type.field`. */
export const typeOf = (coordinate: string): string => coordinate.slice(0, coordinate.indexOf("."));
export const fieldOf = (coordinate: string): string => coordinate.slice(coordinate.indexOf(".") + 1);

export function fieldAt(map: SchemaMap, coordinate: string): MapField | undefined {
  const type = map.types.find(({ name }) => name === typeOf(coordinate));
  return type?.fields.find(({ name }) => name === fieldOf(coordinate));
}

/** All that the chosen field requires, also through the computed fields among that. */
export function requiredBy(map: SchemaMap, choice: Choice | undefined): Set<string> {
  const required = new Set(choice?.field ? fieldAt(map, `${choice.type}.${choice.field}`)?.requires : []);
  for (const coordinate of required) for (const next of fieldAt(map, coordinate)?.requires ?? []) required.add(next);
  return required;
}

/** The type, and those that share a line with it. */
export function neighborhoodOf({ edges }: SchemaMap, type: string): Set<string> {
  return new Set([type, ...edges.flatMap(({ from, to }) => (from === type ? to : to === type ? from : []))]);
}
