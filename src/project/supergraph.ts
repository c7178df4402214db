import { existsSync } from "node:fs";
import { basename, dirname, extname, resolve } from "node:path";
import { Source } from "graphql";
import { LineCounter, isNode, parseDocument } from "yaml";
import { suggest } from "../model/problems.js";
import { isRecord } from "../scalars/json.js";
import { findConfiguration, holdsSchema, readSubgraph, type LocalSubgraph } from "./subgraph.js";
import { isFolder, readText, shown } from "./text.js";

/** A subgraph that something else serves. Its SDL is given, or is asked of it. */
export interface RemoteSubgraph {
  readonly kind: "remote";
  readonly sources: readonly Source[];
  readonly introspect?: { readonly url: string; readonly headers: Record<string, string> };
}

export type Member = (LocalSubgraph | RemoteSubgraph) & {
  readonly name: string;
  /** Where a gateway finds it once it is deployed. */
  readonly url?: string;
  /** Where Rover looks for its SDL. */
  readonly file?: string;
};

export interface Supergraph {
  readonly folder: string;
  /** Its `supergraph.yaml`. A lone subgraph has none. */
  readonly file?: string;
  readonly members: readonly Member[];
}

type Path = readonly string[];

/** A file in Rover's format, read so that each complaint has its line. */
class Configuration {
  readonly #lines = new LineCounter();
  readonly #document;
  readonly #values: unknown;

  constructor(readonly file: string) {
    this.#document = parseDocument(readText(file), { lineCounter: this.#lines, prettyErrors: false, merge: true });
    const [error] = this.#document.errors;
    if (error) throw this.#at(error.pos[0], `${error.message}.`);
    this.#values = this.#document.toJS();
  }

  #at(offset: number, message: string): Error {
    const { line, col } = this.#lines.linePos(offset);
    return new Error(`${shown(this.file)}:${line}:${col}  ${message}`);
  }

  mistake(path: Path, message: string): Error {
    const node = this.#document.getIn(path, true);
    if (isNode(node) || path.length === 0) return this.#at((isNode(node) && node.range?.[0]) || 0, message);
    return this.mistake(path.slice(0, -1), message);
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

function readMember(config: Configuration, name: string, files: readonly string[]): Member {
  const at = ["subgraphs", name];
  const schema = [...at, "schema"];
  config.keys(at, ["routing_url", "schema"]);
  config.keys(schema, ["file", "sdl", "subgraph_url", "introspection_headers", "graphref", "subgraph"]);
  const address = config.text(...schema, "subgraph_url");
  const url = config.text(...at, "routing_url") ?? address;
  const sdl = config.text(...schema, "sdl");
  const file = config.schemaFile(name);

  if (file) {
    const folder = dirname(file);

    if (holdsSchema(folder) && basename(file) !== "schema.graphql") {
      const others = files.flatMap((other) => (dirname(other) === folder ? other : [other, dirname(other)]));
      return { ...readSubgraph(folder, {}, others), name, url, file };
    }
    if (!existsSync(file))
      throw config.mistake([...schema, "file"], `${shown(file)} does not exist, and no schema.graphql is beside it.`);
    const local = readSubgraph(file, { handWritten: true });
    return local.resolvers ? { ...local, name, url } : { kind: "remote", sources: local.sources, name, url };
  }
  if (sdl) return { kind: "remote", sources: [new Source(sdl, `${shown(config.file)} (sdl of ${name})`)], name, url };
  if (!address)
    throw config.mistake(
      schema,
      `The schema of "${name}" needs a file, sdl or subgraph_url. For a graphref, save it with \`rover subgraph fetch\`.`,
    );
  const headers = config
    .keys([...schema, "introspection_headers"])
    .map((key) => [key, config.text(...schema, "introspection_headers", key) ?? ""] as const);
  return { kind: "remote", sources: [], introspect: { url: address, headers: Object.fromEntries(headers) }, name, url };
}

/** `given` is a `supergraph.yaml`, a folder that holds one, or the type definitions of a single subgraph. */
export function readSupergraph(given: string): Supergraph {
  const path = resolve(given);
  const file = isFolder(path) ? findConfiguration(path) : /\.ya?ml$/i.test(path) && path;
  if (!file) {
    if (path === process.cwd() && !holdsSchema(path))
      throw new Error("There is no supergraph.yaml or schema.graphql here. Give a path, or run `subgraph-kit init`.");
    const subgraph = readSubgraph(path, {});
    const [folder] = subgraph.folders;
    const stem = basename(path, extname(path));
    const name = (stem === "schema" ? basename(folder) : stem).replace(/[^\w-]+/g, "-").replace(/^[\W\d_]+/, "");
    return { folder, members: [{ ...subgraph, name: name || "main" }] };
  }
  const config = new Configuration(file);
  const names = config.keys(["subgraphs"]);
  if (names.length === 0) throw config.mistake(["subgraphs"], 'At least one subgraph is needed under "subgraphs".');
  const files = names.flatMap((name) => config.schemaFile(name) ?? []);
  return { folder: dirname(file), file, members: names.map((name) => readMember(config, name, files)) };
}

/** For the commands that need each subgraph's address, which only a `supergraph.yaml` gives. */
export function readDeployable(given: string): Supergraph {
  const supergraph = readSupergraph(given);
  if (supergraph.file) return supergraph;
  throw new Error(
    "This is a lone subgraph, with no routing_url. Give a supergraph.yaml that lists it, or the folder that holds one.",
  );
}
