// A program written against the last release keeps working. `record.ts` says how `recorded/` is made.
import { readFileSync, readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { program } from "../../src/cli/program.js";
import * as kit from "../../src/index.js";
import { printCommands } from "./commands.js";
import { CORRECTIONS } from "./corrections.js";
import { printExports } from "./exports.js";
import { schemaBreaks } from "./schema-breaks.js";
import { SCHEMAS, printGenerated } from "./schemas.js";
import { surfaceBreaks } from "./surface.js";

const RECORDED = new URL("recorded/", import.meta.url);
const recorded = (file) => readFileSync(new URL(file, RECORDED), "utf8");
const corrected = (file) =>
  Object.values(CORRECTIONS).reduce(
    (text, { files, correct }) => (files.test(file) ? correct(text) : text),
    recorded(file),
  );

test("the exports keep their members, parameters and types", () => {
  const released = corrected("exports.txt");
  const entry = fileURLToPath(new URL("../../src/index.ts", import.meta.url));
  expect(surfaceBreaks(released, printExports(entry, kit, released.match(/^\w+/gm)))).toEqual([]);
});

test("the command line keeps its commands, arguments and flags", () => {
  expect(surfaceBreaks(corrected("commands.txt"), printCommands(program))).toEqual([]);
});

test.each(Object.keys(SCHEMAS))("the schema %s breaks no client", async (name) => {
  const current = await printGenerated(kit.Neo4jGraphQL, SCHEMAS[name]);
  expect(schemaBreaks(corrected(`${name}.graphql`), current)).toEqual([]);
});

test("each correction changes something that is recorded", () => {
  const changes = ({ files, correct }) =>
    readdirSync(RECORDED).some((file) => files.test(file) && correct(recorded(file)) !== recorded(file));
  expect(Object.keys(CORRECTIONS).filter((name) => !changes(CORRECTIONS[name]))).toEqual([]);
});
