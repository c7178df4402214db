// Reads the arguments that are either a text or the name of a file that holds it.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { Source } from "graphql";
import { readText, shown } from "../project/text.js";
import { isRecord } from "../scalars/json.js";

export function textOf(given: string, name: string): Source {
  const isText = given.includes("{") && !existsSync(given);
  return isText ? new Source(given, name) : new Source(readText(resolve(given)), shown(resolve(given)));
}

export function objectOf(given: string | undefined, flag: string): Record<string, unknown> | undefined {
  if (given === undefined) return undefined;
  const { body, name } = textOf(given, flag);
  try {
    const value: unknown = JSON.parse(body);
    if (isRecord(value)) return value;
    throw new Error("it is no object");
  } catch (error) {
    throw new Error(`${name} must be a JSON object: ${(error as Error).message}.`);
  }
}
