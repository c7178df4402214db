// Records a release in `recorded/`. At the released commit, run
//
//   npm run build && npx jiti tests/released/record.ts
//
// and empty `corrections.ts`. An argument names another folder that holds the release's `dist/`.
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { printCommands } from "./commands.js";
import { printExports } from "./exports.js";
import { SCHEMAS, printGenerated } from "./schemas.js";

const built = (path) => resolve(process.argv[2] ?? ".", "dist", path);
const load = (path) => createRequire(import.meta.url)(built(path));
const record = (file, text) => writeFileSync(new URL(`recorded/${file}`, import.meta.url), text);

const kit = load("index.js");
record("exports.txt", printExports(built("index.d.ts"), kit));
record("commands.txt", printCommands(load("cli/program.js").program));
for (const [name, schema] of Object.entries(SCHEMAS))
  record(`${name}.graphql`, await printGenerated(kit.Neo4jGraphQL, schema));
