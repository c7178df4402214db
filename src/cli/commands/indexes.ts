import { assertIndexes, findMissingIndexes } from "../../database/indexes.js";
import { buildModel } from "../../model/build.js";
import { reject } from "../../model/problems.js";
import { readSettings, withoutCode } from "../../model/settings.js";
import { inSession, withDatabase } from "../../project/connection.js";
import { offlineOptions, readSubgraph, type SchemaFlags } from "../../project/subgraph.js";

export async function indexes(path: string, flags: SchemaFlags & { create?: boolean }): Promise<void> {
  const options = await offlineOptions(readSubgraph(path, {}), flags);
  const { model, problems } = buildModel(options.typeDefs, withoutCode(readSettings(options)));
  reject(problems);
  await withDatabase((driver) =>
    inSession(driver, async (session) => {
      // The library lets a key go without its constraint. Here that counts as missing too.
      const missing = await findMissingIndexes(session, model);
      if (missing.length > 0 && !flags.create) {
        const lines = missing.map(({ message, create }) => (create ? `${message}\n  ${create};` : message));
        if (missing.some(({ create }) => create)) lines.push("Add --create to run these statements.");
        throw new Error(lines.join("\n"));
      }
      for (const { create } of missing) if (create) console.log(`${create};`);
      await assertIndexes(session, model, { create: true });
      console.log("Every constraint and index is in place.");
    }),
  );
}
