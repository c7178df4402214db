import { resolve } from "node:path";
import { readGraph } from "../../inspect/graph.js";
import { notesOn, printTypeDefinitions } from "../../inspect/type-definitions.js";
import { withDatabase } from "../../project/connection.js";
import { writeOwn } from "../../project/text.js";

export async function introspect({ out, readOnly }: { out?: string; readOnly?: boolean }): Promise<void> {
  const graph = await withDatabase(readGraph);
  const types = printTypeDefinitions(graph);
  if (types.length === 0) throw new Error("The database has no labelled node with a property or a relationship.");
  const text = `${[...(readOnly ? ["extend schema @mutation(operations: [])"] : []), ...notesOn(graph), ...types].join("\n\n")}\n`;
  // The result is there to be edited, so no mark in it could say that it is safe to replace.
  if (out) writeOwn(resolve(out), text, (earlier) => earlier === text, "differs from what introspect would write");
  else process.stdout.write(text);
}
