import { existsSync } from "node:fs";
import { join } from "node:path";
import { withDatabase } from "../../project/connection.js";
import { seedIfEmpty } from "../../project/seed.js";
import { offlineLibrary, type SchemaFlags } from "../../project/subgraph.js";
import { readSupergraph } from "../../project/supergraph.js";
import { shown } from "../../project/text.js";

export async function seed(path: string, flags: SchemaFlags): Promise<void> {
  const { folder, members } = readSupergraph(path);
  if (!existsSync(join(folder, "seed.cypher")))
    throw new Error(`${shown(join(folder, "seed.cypher"))} does not exist.`);
  await withDatabase(async (driver) => {
    if (!(await seedIfEmpty(driver, folder))) return console.log("The database is not empty, so it was left alone.");
    for (const member of members) {
      if (member.kind !== "generated") continue;
      const library = await offlineLibrary(member, flags);
      await library.assertIndexesAndConstraints({ driver, options: { create: true } });
    }
    console.log("Seeded the empty database from seed.cypher.");
  });
}
