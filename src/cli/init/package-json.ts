import { existsSync } from "node:fs";
import { basename, join, relative, resolve } from "node:path";
import { readText } from "../../project/text.js";
import { PACKAGE_FOLDER, manifest } from "../manifest.js";

/** The new project gets the kit from where this copy came from, which may be a tarball, a git URL or a checkout. */
export function kitSource(folder: string): string {
  const at = (path: string): string => `file:${relative(folder, path).replaceAll("\\", "/")}`;
  if (basename(resolve(PACKAGE_FOLDER, "..")) !== "node_modules") return at(PACKAGE_FOLDER);
  const owner = resolve(PACKAGE_FOLDER, "../..");
  const file = join(owner, "package.json");
  const lists = (existsSync(file) ? JSON.parse(readText(file)) : {}) as Record<string, Record<string, string>>;
  const source = { ...lists.devDependencies, ...lists.dependencies }[manifest.name] ?? `^${manifest.version}`;
  return source.startsWith("file:") ? at(resolve(owner, source.slice("file:".length))) : source;
}

export function packageJson(folder: string, name: string): string {
  const { graphql, "neo4j-driver": driver } = manifest.devDependencies;
  const content = {
    private: true,
    scripts: {
      start: "subgraph-kit dev",
      check: "subgraph-kit check",
      types: `subgraph-kit types ${name} --name ${name} --out ${name}/resolver-types.ts`,
      compose: "subgraph-kit compose",
    },
    dependencies: { graphql, "neo4j-driver": driver, [manifest.name]: kitSource(folder) },
  };
  return `${JSON.stringify(content, null, 2)}\n`;
}
