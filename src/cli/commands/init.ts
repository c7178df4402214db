import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { Source, parse, validate } from "graphql";
import { messageOf } from "../../project/error-message.js";
import { Neo4jGraphQL } from "../../library.js";
import type { SchemaFlags } from "../../project/subgraph.js";
import { isFolder, shown, writeText } from "../../project/text.js";
import { DOCKER_FILES, dockerFiles } from "../init/docker.js";
import { keepConnection } from "../init/dot-env.js";
import { kitSource, packageJson } from "../init/package-json.js";
import { TEMPLATE_NAME, databaseStarter, exampleStarter, template, type Starter } from "../init/starter.js";
import { manifest } from "../manifest.js";

interface InitFlags extends Pick<SchemaFlags, "api"> {
  readonly fromDatabase?: boolean;
  readonly readOnly?: boolean;
}

/** By their paths in the project. */
type Files = Record<string, string>;

/** The version stands in the type definitions, so that no command of the project needs a flag for it. */
function withApi(starter: Starter, { api }: InitFlags): Starter {
  return api ? { ...starter, typeDefs: `extend schema @generate(api: ${api})\n\n${starter.typeDefs}` } : starter;
}

function sourceFiles({ name, typeDefs, resolvers, seed }: Starter): Files {
  const configuration = template("supergraph.yaml")
    .replaceAll(TEMPLATE_NAME, name)
    .replaceAll(TEMPLATE_NAME.toUpperCase(), name.toUpperCase());
  return {
    "supergraph.yaml": configuration,
    [join(name, "schema.graphql")]: typeDefs,
    [join(name, "resolvers.ts")]: resolvers,
    ...(seed && { "seed.cypher": seed }),
  };
}

/** The files that need the schema to be built. */
async function builtFiles({ name, typeDefs, tours }: Starter): Promise<Files> {
  const library = new Neo4jGraphQL({
    typeDefs: [new Source(typeDefs, join(name, "schema.graphql"))],
    config: { startupValidation: { resolvers: false } },
  });
  const schema = await library.getSubgraphSchema({ name });
  const tour = tours.find((each) => validate(schema, parse(each)).length === 0);
  return {
    [join(name, "resolver-types.ts")]: await library.generateTypes({ name }),
    ...(tour && { "tour.graphql": tour }),
  };
}

function refuseToReplace(folder: string, paths: readonly string[]): void {
  const clash = paths.find((path) => existsSync(join(folder, path)));
  if (clash)
    throw new Error(`${shown(join(folder, clash))} exists already, so nothing was written. Choose another folder.`);
}

export async function init(given: string, options: InitFlags): Promise<void> {
  const folder = resolve(given);
  const has = (path: string): boolean => existsSync(join(folder, path));
  if (existsSync(folder) && !isFolder(folder)) throw new Error(`${shown(folder)} is a file, and a folder is needed.`);
  if (options.readOnly && !options.fromDatabase) throw new Error("--read-only needs --from-database.");
  // Reading a large database takes a while, so the likeliest clash is looked for first.
  refuseToReplace(folder, ["supergraph.yaml"]);

  const starter = withApi(options.fromDatabase ? await databaseStarter(options) : exampleStarter(), options);
  const notes: string[] = [];
  // A name in a graph can clash with a generated one. The user can mend that only if the schema is written.
  const built = await builtFiles(starter).catch((error: unknown): Files => {
    notes.push(`The schema needs a change before it builds:\n${messageOf(error)}`);
    process.exitCode = 1;
    return {};
  });
  const own = { ...sourceFiles(starter), ...built, "tsconfig.json": template("tsconfig.json") };
  refuseToReplace(folder, Object.keys(own));

  const isNew = !has("package.json");
  const hasDocker = DOCKER_FILES.some(has);
  const optional = {
    "package.json": packageJson(folder, starter.name),
    ".gitignore": "node_modules\n.env\n",
    ...(!hasDocker && dockerFiles(starter)),
  };
  for (const [path, text] of Object.entries({ ...own, ...optional }))
    if (!has(path)) writeText(join(folder, path), text);

  const unkept = options.fromDatabase ? keepConnection(folder) : [];
  if (unkept.length > 0) notes.push(`Set ${unkept.join(" and ")} in .env, and keep that file out of git.`);
  if (options.fromDatabase) notes.push(`Review the guesses in ${shown(join(folder, starter.name, "schema.graphql"))}.`);
  if (options.fromDatabase && !options.readOnly)
    notes.push("It has no access rules yet: whoever reaches the API can read and change this database.");
  if (!hasDocker && /^file:(?![^/]+\.tgz$)/.test(kitSource(folder)))
    notes.push(
      `Docker cannot reach this copy of the kit. Before a build, put its tarball in the project and run \`npm install ./${manifest.name}-${manifest.version}.tgz\`.`,
    );

  const move = shown(folder) === "." ? [] : [`cd ${/\s/.test(given) ? `"${given}"` : given}`];
  const steps = [...move, ...(isNew ? ["npm install", "npm start"] : ["npx subgraph-kit dev"])];
  console.log(["", ...notes, "Next:", ...steps.map((step) => `  ${step}`)].join("\n"));
}
