import { existsSync } from "node:fs";
import { basename, dirname, extname, resolve } from "node:path";
import { Source } from "graphql";
import type { Position } from "../model/diagnostic.js";
import { Configuration } from "./configuration.js";
import { findConfiguration, holdsSchema, readSubgraph, type LocalSubgraph } from "./subgraph.js";
import { isFolder, shown } from "./text.js";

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
    return { folder, members: [{ ...subgraph, name: subgraph.name ?? (name || "main") }] };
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

function* upwardsFrom(folder: string): Iterable<string> {
  yield folder;
  if (dirname(folder) !== folder) yield* upwardsFrom(dirname(folder));
}

/** The subgraph's entry in a `supergraph.yaml` above it or in the working folder. One that cannot be read is passed over. */
export function findListing({
  folders: [folder],
  sources,
}: LocalSubgraph): { name: string; position: Position } | undefined {
  const isOurs = (file: string): boolean =>
    sources.some(({ name }) => resolve(name) === file) || (dirname(file) === folder && holdsSchema(folder));
  for (const file of [...upwardsFrom(folder), process.cwd()].flatMap((each) => findConfiguration(each) ?? []))
    try {
      const config = new Configuration(file);
      const name = config.keys(["subgraphs"]).find((each) => isOurs(config.schemaFile(each) ?? ""));
      if (name !== undefined) return { name, position: config.position(["subgraphs", name]) };
    } catch {
      continue;
    }
  return undefined;
}
