import { existsSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { readText, shown } from "./text.js";

const EXTENSIONS = ["ts", "mts", "cts", "js", "mjs", "cjs"];

export function findModule(folder: string, name: string): string | undefined {
  return EXTENSIONS.map((extension) => join(folder, `${name}.${extension}`)).find((path) => existsSync(path));
}

/** Runs a TypeScript or JavaScript file, and gives its export of that name, or else its default one. */
export async function loadExport(filename: string, name: string): Promise<object> {
  const source = readText(filename);
  const { createJiti } = await import("jiti");
  const jiti = createJiti(filename, { interopDefault: false, fsCache: false });
  let exported: Record<string, unknown>;
  try {
    exported = (await jiti.evalModule(source, { filename, async: true, forceTranspile: true })) as typeof exported;
  } catch (error) {
    throw new Error(`${shown(filename)} could not be loaded: ${(error as Error).message.trim()}`, { cause: error });
  }
  const value = exported[name] ?? (exported.__esModule ? exported.default : exported);
  // A file that forgot its export gives the same empty object as `module.exports = {}`.
  const exportsNothing =
    value === exported && Object.keys(Object(value) as object).length === 0 && !/\bexports\b/.test(source);
  if (typeof value === "object" && value !== null && !exportsNothing) return value;
  throw new Error(`${shown(filename)} must export an object, as its default or under the name "${name}".`);
}

/** The files that the user's code has loaded, packages apart. */
export function loadedModules(): string[] {
  const ours = dirname(__dirname) + sep;
  return Object.keys(require.cache).filter(
    (path) => !path.startsWith(ours) && !path.includes(`${sep}node_modules${sep}`),
  );
}

export function forgetModules(): void {
  for (const path of loadedModules()) delete require.cache[path];
}
