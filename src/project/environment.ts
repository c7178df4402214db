import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { parse } from "dotenv";
import type { AuthorizationSettings, SessionSettings } from "../options.js";
import { isFolder, readText, shown } from "./text.js";

/** A value without quotes that runs straight into a `#`, as a generated password may. */
const CUT_SHORT = /^[ \t]*(?:export[ \t]+)?([\w.-]+)[ \t]*=[ \t]*([^#\r\n]*)(?<!\s)#/gm;

/** Reads the `.env` beside `path` and then the one in the working folder. What is set already stays. */
export function loadDotEnv(path = "."): void {
  for (const folder of [isFolder(path) ? path : dirname(path), "."]) {
    const file = resolve(folder, ".env");
    if (!existsSync(file) || isFolder(file)) continue;
    const text = readText(file);
    const values = parse(text);
    for (const [, name = "", kept] of text.matchAll(CUT_SHORT))
      if (values[name] === kept && process.env[name] === undefined)
        console.error(
          `${shown(file)}: ${name} is cut short at its "#", which begins a comment. Put the value in quotes.`,
        );
    for (const [name, value] of Object.entries(values)) process.env[name] ??= value;
  }
}

/** An empty variable counts as unset, which is how compose files and CI systems pass on one that they lack. */
export function setting(name: string): string | undefined {
  return process.env[name]?.trim() || undefined;
}

export function sessionFromEnvironment(): SessionSettings {
  return { database: setting("NEO4J_DATABASE") };
}

/** `fallbackSecret` is the key where the environment has none. */
export function authorizationFromEnvironment(fallbackSecret?: string): AuthorizationSettings | undefined {
  const [secret, url] = [process.env.JWT_SECRET, setting("JWT_JWKS_URL")];
  if (secret && url) throw new Error("Set JWT_SECRET or JWT_JWKS_URL, and not both.");
  if (url && !URL.canParse(url)) throw new Error(`JWT_JWKS_URL must be a URL, and is "${url}".`);
  const key = url ? { url } : secret || fallbackSecret;
  const verifyOptions = { issuer: setting("JWT_ISSUER"), audience: setting("JWT_AUDIENCE") };
  return key ? { key, verifyOptions } : undefined;
}
