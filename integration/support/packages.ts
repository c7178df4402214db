import { expect } from "vitest";
import { ROOT, launch } from "../../tests/support/cli.js";

/** For a test that installs from the registry, which takes minutes when npm's cache is cold. */
export const INSTALL_TIMEOUT = 1_200_000;
export const INSTALL = ["npm", "install", "--no-audit", "--no-fund", "--prefer-offline"];

/** Runs a command that must succeed, and gives its output. */
export async function run(cwd, command, ...args) {
  const { code, stdout, stderr } = await launch(command, args, cwd).ended;
  expect(code, stdout + stderr).toBe(0);
  return stdout;
}

/** Packs the core package into a folder, and gives `{ filename, name }`. */
export async function packCore(folder) {
  const flags = ["--json", "--pack-destination", folder];
  return JSON.parse(await run(ROOT, "npm", "run", "--silent", "pack:core", "--", ...flags))[0];
}
