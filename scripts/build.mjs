// Builds dist/. With --if-needed it first installs missing packages, and builds only when a source has changed,
// so that `npm start` and `npm test` work on a fresh clone. It may import nothing from node_modules.
import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, readFileSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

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
  run(process.execPath, ["scripts/bundle-page.mjs"]);
}

const ifNeeded = process.argv.includes("--if-needed");
if (!existsSync("node_modules/typescript") || (ifNeeded && !isInstalled())) {
  console.error("Installing packages. This happens once.");
  run("npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error", [], { shell: true });
}
if (!ifNeeded || !isBuilt()) build();
