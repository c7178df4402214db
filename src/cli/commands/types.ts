import { offlineLibrary, readSubgraph, type SubgraphFlags } from "../project/subgraph.js";
import { printOrWrite } from "../project/text.js";

export async function types(path: string, flags: SubgraphFlags & { out?: string }): Promise<void> {
  const library = await offlineLibrary(readSubgraph(path, flags), flags);
  printOrWrite(await library.generateTypes({ name: flags.name }), flags.out);
}
