import type { Model } from "../model/model.js";
import type { Build } from "./subgraph.js";
import type { Member } from "./supergraph.js";

/** A subgraph as it goes into composition. One that is generated comes with its build. */
export type Part = Member & Partial<Build> & { readonly sdl: string };

export function modelOf({ library }: Part): Model | undefined {
  return library?.context.model;
}
