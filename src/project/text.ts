import { mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, relative } from "node:path";

/** A path as the user would type it from where they stand. */
export function shown(path: string): string {
  const near = relative(process.cwd(), path) || ".";
  return near.startsWith("..") ? path : near;
}

export function isFolder(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
}

/** Our files begin with ASCII, so a zero among the first two bytes means UTF-16 with no byte-order mark. */
function encodingOf([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  return (first === 0xfe && second === 0xff) || first === 0 ? "utf-16be" : "utf-8";
}

function readBytes(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const reason = { ENOENT: "does not exist", EISDIR: "is a folder, and a file is needed" }[String(code)];
    throw new Error(`${shown(path)} ${reason ?? `cannot be read (${code})`}.`, { cause: error });
  }
}

/** The one place that reads a user's file. The text has no byte-order mark, and its lines end in `\n`. */
export function readText(path: string): string {
  const bytes = readBytes(path);
  const decode = (fatal: boolean): string =>
    new TextDecoder(encodingOf(bytes), { fatal })
      .decode(bytes)
      .replace(/^\uFEFF+/, "")
      .replace(/\r*\n|\r/g, "\n");
  try {
    const text = decode(true);
    if (!text.includes("\0")) return text;
  } catch {
    // Which code page it is cannot be known, so the user is asked below.
  }
  const line = decode(false)
    .split(/[\0\uFFFD]/)[0]
    ?.split("\n").length;
  throw new Error(`${shown(path)}:${line}  This is neither UTF-8 nor UTF-16. Save the file as UTF-8.`);
}

export function writeText(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  console.log(`Wrote ${shown(path)}`);
}

/** Replaces only a file that is blank or that `isOurs` knows, so that a slip in `--out` loses nobody's work. */
export function writeOwn(path: string, text: string, isOurs: (earlier: string) => boolean, refusal: string): void {
  const earlier = statSync(path, { throwIfNoEntry: false })?.size ? readText(path) : "";
  if (earlier.trim() !== "" && !isOurs(earlier))
    throw new Error(`${shown(path)} ${refusal}, so it is left alone. Delete it, or name another file.`);
  writeText(path, text);
}
