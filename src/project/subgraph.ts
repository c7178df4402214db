import { EventEmitter } from "node:events";
import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { Source, graphql, type GraphQLSchema } from "graphql";
import { Neo4jGraphQL } from "../library.js";
import { readDefinitions } from "../model/definitions.js";
import type { Diagnostic } from "../model/diagnostic.js";
import type { ApiVersion } from "../model/dialect.js";
import type { GenerateArguments } from "../model/generate.js";
import type { Features, Neo4jGraphQLConstructor } from "../options.js";
import { printDiagnostic } from "./diagnostics.js";
import { sessionFromEnvironment } from "./environment.js";
import { findModule, loadExport } from "./modules.js";
import { isFolder, readText, shown } from "./text.js";

/** The first line of each file that `compose` writes. Such a file may be overwritten, and is never type definitions. */
export const EMITTED = "# Written by `subgraph-kit compose`. Do not edit.";

/** A subgraph whose files are here. */
export interface LocalSubgraph {
  readonly kind: "generated" | "hand-written";
  readonly name?: string;
  /** Its `@generate` asks for subscriptions. */
  readonly subscriptions?: boolean;
  readonly sources: readonly Source[];
  /** Every folder that was read, its own first. */
  readonly folders: readonly [string, ...string[]];
  readonly resolvers?: string;
}

/** The flags that change what is generated. */
export interface SchemaFlags {
  readonly api?: ApiVersion;
  readonly subscriptions?: boolean;
}

export interface SubgraphFlags extends SchemaFlags {
  readonly name?: string;
  readonly resolvers?: string;
  readonly handWritten?: boolean;
}

/** A path and all that is beneath it, but for hidden files and packages. */
export function* walk(path: string, except: readonly string[]): Iterable<string> {
  yield path;
  if (!isFolder(path)) return;
  for (const name of readdirSync(path).sort()) {
    const inner = join(path, name);
    if (!name.startsWith(".") && name !== "node_modules" && !except.includes(inner)) yield* walk(inner, except);
  }
}

export function holdsSchema(folder: string): boolean {
  return existsSync(join(folder, "schema.graphql")) || isFolder(join(folder, "schema"));
}

export function findConfiguration(folder: string): string | undefined {
  return ["supergraph.yaml", "supergraph.yml"].map((name) => join(folder, name)).find((each) => existsSync(each));
}

/** What `@generate` says, for what a command settles before the build. The build reports any mistake. */
function generateIn(sources: readonly Source[]): GenerateArguments {
  if (!sources.some(({ body }) => body.includes("generate"))) return {};
  try {
    return readDefinitions(sources, []).generate;
  } catch {
    return {};
  }
}

/** Reads one file of type definitions, or all that are beneath a folder. */
export function readSubgraph(given: string, flags: SubgraphFlags, except: readonly string[] = []): LocalSubgraph {
  const path = resolve(given);
  const found = [...walk(path, except)];
  const inner = found.slice(1).find((each) => isFolder(each) && holdsSchema(each));
  if (/\.ya?ml$/i.test(path) || (inner && findConfiguration(path) && !holdsSchema(path)))
    throw new Error(
      `${shown(path)} is a whole supergraph. Give one subgraph's schema file or folder${inner ? `, such as ${shown(inner)}` : ""}.`,
    );
  const files = found.filter((each) => (each === path || /\.(graphqls?|gql)$/i.test(each)) && !isFolder(each));
  const sources = files
    .map((file) => new Source(readText(file), shown(file)))
    .filter(({ body }) => body.trim() !== "" && (flags.handWritten || !body.startsWith(EMITTED)));
  if (sources.length === 0) throw new Error(`${shown(path)} holds no type definitions.`);
  const generate = flags.handWritten ? {} : generateIn(sources);
  const folder =
    isFolder(path) && (basename(path) !== "schema" || findModule(path, "resolvers")) ? path : dirname(path);
  return {
    kind: flags.handWritten ? "hand-written" : "generated",
    name: flags.name ?? generate.subgraph,
    subscriptions: generate.subscriptions,
    sources,
    folders: [folder, ...found.filter(isFolder)],
    resolvers: flags.resolvers ? resolve(flags.resolvers) : findModule(folder, "resolvers"),
  };
}

/** They stand in a file apart from the resolvers, because they change the SDL and that is printed without resolvers. */
export async function readFeatures(
  { folders: [folder], subscriptions }: LocalSubgraph,
  flags: SchemaFlags,
): Promise<Features> {
  const file = findModule(folder, "features");
  const features: Features = file ? await loadExport(file, "features") : {};
  return { ...features, subscriptions: features.subscriptions || flags.subscriptions || subscriptions };
}

/** An engine would connect to its broker, so this stands in for it and gives the same schema. */
function withoutConnection(engine: Features["subscriptions"]): Features["subscriptions"] {
  if (typeof engine !== "object" || !engine) return engine;
  return { events: new EventEmitter(), publish: () => undefined, followsDatabase: engine.followsDatabase };
}

/** For looking at the schema. None of the user's resolvers is loaded. */
export async function offlineOptions(subgraph: LocalSubgraph, flags: SchemaFlags): Promise<Neo4jGraphQLConstructor> {
  const features = await readFeatures(subgraph, flags);
  return {
    typeDefs: subgraph.sources,
    api: flags.api,
    features: { ...features, subscriptions: withoutConnection(features.subscriptions) },
    config: { startupValidation: { resolvers: false }, driverConfig: sessionFromEnvironment() },
  };
}

export async function offlineLibrary(subgraph: LocalSubgraph, flags: SchemaFlags): Promise<Neo4jGraphQL> {
  const library = new Neo4jGraphQL(await offlineOptions(subgraph, flags));
  library.context.onWarning = printDiagnostic;
  return library;
}

/** A generated subgraph once it is built. */
export interface Build {
  readonly library: Neo4jGraphQL;
  readonly schema: GraphQLSchema;
  /** Nothing has printed them yet. */
  readonly warnings: readonly Diagnostic[];
}

export async function build(options: Neo4jGraphQLConstructor, name: string | undefined): Promise<Build> {
  const library = new Neo4jGraphQL(options);
  const warnings: Diagnostic[] = [];
  library.context.onWarning = (warning) => warnings.push(warning);
  return { library, schema: await library.getSubgraphSchema({ name }), warnings };
}

export async function sdlOf(schema: GraphQLSchema): Promise<string> {
  const { data, errors } = await graphql({ schema, source: "{ _service { sdl } }" });
  if (errors?.[0]) throw errors[0];
  return (data as { _service: { sdl: string } })._service.sdl;
}

export async function offlineSdl(subgraph: LocalSubgraph, flags: SchemaFlags): Promise<string> {
  const library = await offlineLibrary(subgraph, flags);
  return sdlOf(await library.getSubgraphSchema({ name: subgraph.name }));
}
