import { existsSync, readdirSync } from "node:fs";
import { basename, join, relative, resolve } from "node:path";
import { PACKAGE_FOLDER, manifest } from "../manifest.js";
import { offlineLibrary, readSubgraph } from "../../project/subgraph.js";
import { isFolder, readText, shown, writeText } from "../../project/text.js";

const TEMPLATE = join(PACKAGE_FOLDER, "template");

/** The new project gets the kit from where this copy came from, which may be a tarball, a git URL or a checkout. */
function kitSource(folder: string): string {
  const at = (path: string): string => `file:${relative(folder, path).replaceAll("\\", "/")}`;
  if (basename(resolve(PACKAGE_FOLDER, "..")) !== "node_modules") return at(PACKAGE_FOLDER);
  const owner = resolve(PACKAGE_FOLDER, "../..");
  const file = join(owner, "package.json");
  const lists = (existsSync(file) ? JSON.parse(readText(file)) : {}) as Record<string, Record<string, string>>;
  const source = { ...lists.devDependencies, ...lists.dependencies }[manifest.name] ?? `^${manifest.version}`;
  return source.startsWith("file:") ? at(resolve(owner, source.slice("file:".length))) : source;
}

function packageJson(folder: string): string {
  const { graphql, "neo4j-driver": driver } = manifest.devDependencies;
  const content = {
    private: true,
    scripts: {
      start: "subgraph-kit dev",
      types: "subgraph-kit types books --name books --out books/resolver-types.ts",
      compose: "subgraph-kit compose",
    },
    dependencies: { graphql, "neo4j-driver": driver, [manifest.name]: kitSource(folder) },
  };
  return `${JSON.stringify(content, null, 2)}\n`;
}

export async function init(given: string): Promise<void> {
  const folder = resolve(given);
  if (existsSync(folder) && !isFolder(folder)) throw new Error(`${shown(folder)} is a file, and a folder is needed.`);
  const names = readdirSync(TEMPLATE, { recursive: true, encoding: "utf8" });
  const files = new Map(
    names.filter((name) => !isFolder(join(TEMPLATE, name))).map((name) => [name, readText(join(TEMPLATE, name))]),
  );
  const library = await offlineLibrary(readSubgraph(join(TEMPLATE, "books"), {}), {});
  files.set(join("books", "resolver-types.ts"), await library.generateTypes({ name: "books" }));
  const clash = [...files.keys()].find((name) => existsSync(join(folder, name)));
  if (clash)
    throw new Error(`${shown(join(folder, clash))} exists already, so nothing was written. Choose another folder.`);

  const isNew = !existsSync(join(folder, "package.json"));
  if (isNew) files.set("package.json", packageJson(folder));
  if (!existsSync(join(folder, ".gitignore"))) files.set(".gitignore", "node_modules\n.env\n");
  for (const [name, text] of files) writeText(join(folder, name), text);
  const move = shown(folder) === "." ? [] : [`cd ${/\s/.test(given) ? `"${given}"` : given}`];
  const steps = [...move, ...(isNew ? ["npm install", "npm start"] : ["npx subgraph-kit dev"])];
  console.log(`\nNext:\n${steps.map((step) => `  ${step}`).join("\n")}`);
}
