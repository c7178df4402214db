import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { Model } from "../model/model.js";
import type { Part } from "../project/part.js";
import { writeText } from "../project/text.js";
import { HEADER } from "../typegen/typescript.js";

/** The OGM's types have the same header, and a folder may hold the types of another schema. */
function isWrittenFor(model: Model, text: string): boolean {
  const resolvers = text.startsWith(HEADER) && /^export interface Resolvers<[^]*/m.exec(text)?.[0];
  const types = [...model.owners.values()].filter(({ kind }) => kind !== "root");
  return !!resolvers && types.some(({ name }) => new RegExp(`^\\s+${name}\\?:`, "m").test(resolvers));
}

/** Brings up to date the files in each subgraph's folders that `types` wrote. `willWrite` is told of each first. */
export async function rewriteResolverTypes(parts: readonly Part[], willWrite: (file: string) => void): Promise<void> {
  for (const part of parts) {
    if (part.kind !== "generated" || !part.library) continue;
    const { model } = part.library.context;
    const files = [...new Set(part.folders)].flatMap((folder) =>
      readdirSync(folder, { withFileTypes: true })
        .filter((entry) => entry.isFile() && /\.[cm]?ts$/.test(entry.name))
        .map(({ name }) => join(folder, name)),
    );
    for (const file of files) {
      const earlier = readFileSync(file, "utf8").replaceAll("\r\n", "\n");
      if (!isWrittenFor(model, earlier)) continue;
      const text = await part.library.generateTypes({ name: part.name });
      if (text === earlier) continue;
      willWrite(file);
      writeText(file, text);
    }
  }
}
