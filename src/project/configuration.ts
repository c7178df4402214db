import { dirname, resolve } from "node:path";
import { LineCounter, isNode, parseDocument } from "yaml";
import { formatPosition, type Position } from "../model/diagnostic.js";
import { suggest } from "../model/problems.js";
import { isRecord } from "../scalars/json.js";
import { readText, shown } from "./text.js";

type Path = readonly string[];

/** In an indent or after a key, as a paste from a web page leaves it. YAML takes it for part of a word. */
const NO_BREAK_SPACE = /(?<=^ *(?:[\w-]+:)?)\u00A0/m;

/** A file in Rover's format, read so that each complaint has its line. */
export class Configuration {
  readonly #lines = new LineCounter();
  readonly #text: string;
  readonly #document;
  readonly #values: unknown;

  constructor(readonly file: string) {
    this.#text = readText(file);
    this.#document = parseDocument(this.#text, { lineCounter: this.#lines, prettyErrors: false, merge: true });
    const [error] = this.#document.errors;
    if (error) throw this.#mistakeAt(this.#positionAt(error.pos[0]), `${error.message}.`);
    this.#values = this.#document.toJS();
  }

  #positionAt(offset: number): Position {
    const { line, col } = this.#lines.linePos(offset);
    return { file: shown(this.file), line, column: col };
  }

  /** Where a value stands, or else the nearest one that would hold it. */
  position(path: Path): Position {
    const node = this.#document.getIn(path, true);
    if (isNode(node) || path.length === 0) return this.#positionAt((isNode(node) && node.range?.[0]) || 0);
    return this.position(path.slice(0, -1));
  }

  /** A no-break space cannot be seen, and shows as some other mistake on another line, so it is told first. */
  #mistakeAt(position: Position, message: string): Error {
    const space = this.#text.search(NO_BREAK_SPACE);
    if (space < 0) return new Error(`${formatPosition(position)}  ${message}`);
    return new Error(`${formatPosition(this.#positionAt(space))}  This is a no-break space. Type a plain one.`);
  }

  mistake(path: Path, message: string): Error {
    return this.#mistakeAt(this.position(path), message);
  }

  #get(path: Path): unknown {
    return path.reduce((value, key) => (isRecord(value) ? value[key] : undefined), this.#values);
  }

  keys(path: Path, known?: readonly string[]): string[] {
    const value = this.#get(path);
    const keys = isRecord(value) ? Object.keys(value) : [];
    const stray = known && keys.find((key) => !known.includes(key));
    if (stray) throw this.mistake([...path, stray], `Unknown key "${stray}".${suggest(stray, known)}`);
    return keys;
  }

  /** Expands `${env.NAME}` and `${env.NAME:-default}`, as Rover does. */
  text(...path: Path): string | undefined {
    const value = this.#get(path) ?? undefined;
    if (value !== undefined && typeof value !== "string") throw this.mistake(path, `${path.join(".")} must be text.`);
    return value?.replace(/\$\{env\.(\w+)(?::-([^}]*))?\}/g, (_, name: string, fallback?: string) => {
      const expanded = process.env[name] ?? fallback;
      if (expanded === undefined) throw this.mistake(path, `The environment variable ${name} is not set.`);
      return expanded;
    });
  }

  schemaFile(name: string): string | undefined {
    const file = this.text("subgraphs", name, "schema", "file");
    return file && resolve(dirname(this.file), file.replaceAll("\\", "/"));
  }
}
