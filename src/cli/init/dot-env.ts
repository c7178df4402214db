// Keeps the address that `init --from-database` was given. Without it, `dev` would start an empty Neo4j of its own.
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "dotenv";
import { readText, shown } from "../../project/text.js";

const VARIABLES = ["NEO4J_URI", "NEO4J_USERNAME", "NEO4J_USER", "NEO4J_PASSWORD", "NEO4J_DATABASE"];

/** The line that is read back as this value, if there is one. Single quotes also keep Compose from expanding a `$`. */
function lineFor(name: string, value: string): string | undefined {
  return ["'", '"'].map((quote) => `${name}=${quote}${value}${quote}`).find((line) => parse(line)[name] === value);
}

function isIgnoredByGit(folder: string): boolean {
  return /^(\/|\*\*\/|\*)?\.env\*?\s*$/m.test(readText(join(folder, ".gitignore")));
}

/** Writes a `.env` unless there is one, and returns the variables that are set now and that it lacks. */
export function keepConnection(folder: string): string[] {
  const file = join(folder, ".env");
  const given = VARIABLES.filter((name) => process.env[name]);
  if (!existsSync(file)) {
    const safe = given.filter((name) => name !== "NEO4J_PASSWORD" || isIgnoredByGit(folder));
    const lines = safe.flatMap((name) => lineFor(name, process.env[name] ?? "") ?? []);
    writeFileSync(file, `${lines.join("\n")}\n`, { mode: 0o600 });
    console.log(`Wrote ${shown(file)}`);
  }
  const kept = parse(readText(file));
  return given.filter((name) => kept[name] !== process.env[name]);
}
