import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Driver } from "neo4j-driver";
import { readText, shown } from "./text.js";
import { inSession } from "./connection.js";

const TOKEN = /\/\/.*|\/\*[^]*?\*\/|"(?:\\[^]|[^"\\])*"|'(?:\\[^]|[^'\\])*'|`[^`]*`|[^\s;"'`/]+|\S/g;
const CHANGES_SCHEMA = /^(CREATE|DROP)\s+(\w+\s+)?(INDEX|CONSTRAINT)\s+[^=\s]/i;

function* statementsOf(script: string): Iterable<{ text: string; start: number }> {
  let start: number | undefined;
  for (const { 0: token, index } of `${script}\n;`.matchAll(TOKEN)) {
    if (token === ";") {
      if (start !== undefined) yield { text: script.slice(start, index), start };
      start = undefined;
    } else if (!/^\/[/*]/.test(token)) start ??= index;
  }
}

/** Runs the folder's `seed.cypher` if the database holds no node, and says whether it did. */
export async function seedIfEmpty(driver: Driver, folder: string): Promise<boolean> {
  const file = join(folder, "seed.cypher");
  if (!existsSync(file)) return false;
  const script = readText(file);
  const statements = [...statementsOf(script)];
  const ofSchema = statements.filter(({ text }) => CHANGES_SCHEMA.test(text));
  const ofData = statements.filter(({ text }) => !CHANGES_SCHEMA.test(text));
  const runAll = async (runner: { run: (text: string) => Promise<unknown> }, all: typeof statements): Promise<void> => {
    for (const { text, start } of all) {
      await runner.run(text).catch((error: Error) => {
        throw new Error(`${shown(file)}:${script.slice(0, start).split("\n").length}  ${error.message}`);
      });
    }
  };
  return inSession(driver, async (session) => {
    if ((await session.run("MATCH (n) RETURN 1 LIMIT 1")).records.length > 0) return false;
    await runAll(session, ofSchema);
    // One transaction, since a database that was left half seeded would never be seeded again.
    await session.executeWrite((transaction) => runAll(transaction, ofData));
    return true;
  });
}
