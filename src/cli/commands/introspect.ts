import { resolve } from "node:path";
import type * as Introspector from "@neo4j/introspector";
import type { Driver, Session } from "neo4j-driver";
import { inSession, withDatabase } from "../../project/connection.js";
import { printTypeDefinitions, type Graph } from "../../inspect/type-definitions.js";
import { writeOwn } from "../../project/text.js";

// The build copies it here.
// eslint-disable-next-line @typescript-eslint/no-require-imports
const { toGenericStruct } = require("../introspector/index.js") as typeof Introspector;

/**
 * The introspector calls `readTransaction`, which driver 6 lacks, and reads type names that Cypher 25 has changed.
 * Its filter for labelled nodes is dropped, since it fails on a relationship type of which that leaves nothing.
 */
function sessionFor(driver: Driver): Session {
  const run = (text: string): Promise<unknown> =>
    inSession(driver, (session) =>
      session.executeRead((transaction) => transaction.run(`CYPHER 5 ${text.replace(/WHERE SIZE\(from\).*/, "")}`)),
    );
  return { readTransaction: (work: (runner: object) => unknown) => work({ run }), close() {} } as unknown as Session;
}

export async function introspect({ out, readOnly }: { out?: string; readOnly?: boolean }): Promise<void> {
  const graph = (await withDatabase((driver) => toGenericStruct(() => sessionFor(driver)))) as unknown as Graph;
  const types = printTypeDefinitions(graph);
  if (types.length === 0) throw new Error("The database has no labelled node with a property or a relationship.");
  const text = `${[...(readOnly ? ["extend schema @mutation(operations: [])"] : []), ...types].join("\n\n")}\n`;
  // The result is there to be edited, so no mark in it could say that it is safe to replace.
  if (out) writeOwn(resolve(out), text, (earlier) => earlier === text, "differs from what introspect would write");
  else process.stdout.write(text);
}
