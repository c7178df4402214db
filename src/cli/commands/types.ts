import { resolve } from "node:path";
import { offlineLibrary, readSubgraph, type SubgraphFlags } from "../../project/subgraph.js";
import { writeOwn } from "../../project/text.js";

export async function types(path: string, flags: SubgraphFlags & { out?: string }): Promise<void> {
  const library = await offlineLibrary(readSubgraph(path, flags), flags);
  const text = await library.generateTypes({ name: flags.name });
  const [header = ""] = text.split("\n");
  if (flags.out) writeOwn(resolve(flags.out), text, (earlier) => earlier.includes(header), "was not written by types");
  else process.stdout.write(text);
}
