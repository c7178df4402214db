import { resolve } from "node:path";
import { compose } from "../project/composition.js";
import type { Part } from "../project/part.js";
import { readSubgraph, type SubgraphFlags } from "../project/subgraph.js";
import { readSupergraph, type Member } from "../project/supergraph.js";

/** What is checked: a project, or one schema. */
export interface Target {
  readonly members: readonly Member[];
  /** One schema is not composed, since it may refer to subgraphs that are not at hand. */
  readonly isProject: boolean;
}

export function readTarget(path: string, { name }: SubgraphFlags): Target {
  const { file, members } = readSupergraph(resolve(path));
  if (file && name !== undefined) throw new Error("--name is for one schema. A supergraph.yaml names its subgraphs.");
  if (file) return { isProject: true, members };
  // One schema has only a name that it is given, as under `sdl` and `serve`, and not one made from its path.
  const subgraph = readSubgraph(path, { name });
  return { isProject: false, members: [{ ...subgraph, name: subgraph.name ?? "" }] };
}

/** The SDL that clients depend on: the supergraph's, or that of the one subgraph. */
export function publishedSdl({ isProject }: Target, parts: readonly Part[]): string {
  return isProject ? compose(parts) : parts.map(({ sdl }) => sdl).join("\n");
}
