// Builds dist/. With --if-needed it first installs missing packages, and builds only when a source has changed,
// so that `npm start` and `npm test` work on a fresh clone. It may import nothing from node_modules.
import { spawnSync } from "node:child_process";
import { chmodSync, cpSync, existsSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

/** GraphiQL is shipped in the package, so that it needs no CDN and its users need no React. */
const BROWSER_FILES = {
  graphiql: ["graphiql.min.js", "graphiql.min.css", "LICENSE"],
  react: ["umd/react.production.min.js", "LICENSE"],
  "react-dom": ["umd/react-dom.production.min.js", "LICENSE"],
  "graphql-ws": ["umd/graphql-ws.min.js", "LICENSE.md"],
};
const LAST_WRITTEN = "dist/dev/page/LICENSES.txt";

function run(command, args, options) {
  const { status } = spawnSync(command, args, { stdio: ["ignore", 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

function isInstalled() {
  const read = (file) => JSON.parse(readFileSync(file, "utf8"));
  const { packages } = read("package-lock.json");
  return Object.keys({ ...packages[""].dependencies, ...packages[""].devDependencies }).every((name) => {
    const folder = `node_modules/${name}`;
    return existsSync(`${folder}/package.json`) && read(`${folder}/package.json`).version === packages[folder].version;
  });
}

function isBuilt() {
  if (!existsSync(LAST_WRITTEN)) return false;
  const sources = readdirSync("src", { recursive: true }).map((name) => join("src", name));
  const built = statSync(LAST_WRITTEN).mtimeMs;
  return [...sources, "tsconfig.json", "package-lock.json"].every((path) => statSync(path).mtimeMs <= built);
}

function build() {
  console.error("Building.");
  rmSync("dist", { recursive: true, force: true });
  run(process.execPath, ["node_modules/typescript/bin/tsc"]);
  chmodSync("dist/cli/main.js", 0o755);
  cpSync("src/dev/page", "dist/dev/page", { recursive: true });
  const licences = [];
  for (const [name, files] of Object.entries(BROWSER_FILES)) {
    for (const file of files) {
      const path = join("node_modules", name, file);
      if (file.startsWith("LICENSE")) licences.push(`${name}\n\n${readFileSync(path, "utf8")}`);
      else cpSync(path, join("dist/dev/page", basename(file)));
    }
  }
  writeFileSync(LAST_WRITTEN, licences.join("\n\n"));
}

const ifNeeded = process.argv.includes("--if-needed");
if (!existsSync("node_modules/typescript") || (ifNeeded && !isInstalled())) {
  console.error("Installing packages. This happens once.");
  run("npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error", [], { shell: true });
}
if (!ifNeeded || !isBuilt()) build();
