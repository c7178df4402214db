import { readFileSync } from "node:fs";
import { join } from "node:path";

export const PACKAGE_FOLDER = join(__dirname, "..", "..");

export const manifest = JSON.parse(readFileSync(join(PACKAGE_FOLDER, "package.json"), "utf8")) as {
  readonly name: string;
  readonly version: string;
  readonly devDependencies: Readonly<Record<string, string>>;
};
