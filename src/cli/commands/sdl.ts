import { offlineSdl, readSubgraph, type SubgraphFlags } from "../../project/subgraph.js";

export async function sdl(path: string, flags: SubgraphFlags): Promise<void> {
  process.stdout.write(await offlineSdl(readSubgraph(path, flags), flags));
}
