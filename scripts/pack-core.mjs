// Packs neo4j-subgraph-kit-core: the library in dist/ without the command line, and only the dependencies that it loads.
// The arguments go to `npm pack`.
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";

const { bin, scripts, devDependencies, ...full } = JSON.parse(readFileSync("package.json", "utf8"));
const name = `${full.name}-core`;

/** The entries of dist/, and the packages, that the library's entry point reaches. */
function reached() {
  const options = { bundle: true, platform: "node", packages: "external", write: false, metafile: true };
  const { inputs } = buildSync({ entryPoints: [full.main], ...options }).metafile;
  const imports = Object.values(inputs).flatMap((input) => input.imports.filter(({ external }) => external));
  return {
    folders: new Set(Object.keys(inputs).map((path) => path.split("/")[1])),
    packages: new Set(imports.map(({ path }) => /^(@[^/]+\/)?[^/]+/.exec(path)[0])),
  };
}

function stage(folder) {
  const { folders, packages } = reached();
  // The files at the top are all the library's, and some hold only types.
  for (const entry of readdirSync("dist", { withFileTypes: true }))
    if (entry.isFile() || folders.has(entry.name))
      cpSync(join("dist", entry.name), join(folder, "dist", entry.name), { recursive: true });
  for (const path of ["README.md", "CONTRIBUTING.md", "LICENSE", "docs"])
    cpSync(path, join(folder, path), { recursive: true });

  // The modules that `generateTypes` writes import from the package by its name.
  const typegen = join(folder, "dist/typegen");
  for (const file of readdirSync(typegen).map((each) => join(typegen, each)))
    writeFileSync(file, readFileSync(file, "utf8").replaceAll(`from "${full.name}"`, `from "${name}"`));

  const manifest = {
    ...full,
    name,
    description: `${full.description} The library alone, without the command line.`,
    files: ["dist", "docs", "CONTRIBUTING.md"],
    dependencies: Object.fromEntries(Object.entries(full.dependencies).filter(([each]) => packages.has(each))),
  };
  writeFileSync(join(folder, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
}

const folder = mkdtempSync(join(tmpdir(), `${name}-`));
try {
  stage(folder);
  // `npm run` says where npm is, which spares a shell on Windows.
  const [command, ...npm] = process.env.npm_execpath ? [process.execPath, process.env.npm_execpath] : ["npm"];
  const { status } = spawnSync(command, [...npm, "pack", folder, ...process.argv.slice(2)], { stdio: "inherit" });
  process.exitCode = status ?? 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
