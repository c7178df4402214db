import { Command, InvalidArgumentError, Option } from "commander";
import { API_VERSIONS } from "../model/dialect.js";
import { loadDotEnv, setting } from "../project/environment.js";
import { manifest } from "./manifest.js";
import { devOptions, gatewayOptions, port, serveOptions, whole } from "./server-options.js";

const SCHEMA = "a file of type definitions, or a folder of them";
const PROJECT = "a supergraph.yaml, or a folder that holds one";

const name = new Option("--name <name>", "the subgraph's name in the supergraph");
const out = new Option("--out <file>", "the file to write (default: standard output)");
const api = new Option(
  "--api <5|6|7>",
  "whose spelling the API has: that of @neo4j/graphql 5 (default), 6 or 7",
).argParser((text) => {
  if (API_VERSIONS.map(String).includes(text)) return Number(text);
  throw new InvalidArgumentError(`It must be one of ${API_VERSIONS.join(", ")}.`);
});
const schemaOptions = [api, new Option("--subscriptions", "generate subscriptions")];

export const program = new Command("subgraph-kit")
  .description("Serve a Neo4j database as Apollo Federation subgraphs.")
  .version(manifest.version)
  .showHelpAfterError("Add --help to see the options and an example.")
  .hook("preAction", (_program, command) => {
    loadDotEnv(command.args[0]);
    // Commander would read PORT before the .env file has been.
    if (!command.options.includes(port) || command.opts().port !== undefined) return;
    const given = setting("PORT") ?? "4000";
    if (!/^\d+$/.test(given) || Number(given) > 65535)
      throw new Error(`PORT must be from 0 to 65535, and is "${given}".`);
    command.setOptionValue("port", Number(given));
  });

/** A command's code is loaded only when it runs, so that `sdl` does not wait for a gateway. */
function command<T extends string>(
  title: T,
  load: () => Promise<Record<T, (...args: never[]) => Promise<void> | void>>,
  { does, example, options = [] }: { does: string; example: string; options?: Option[] },
): Command {
  const added = program.command(title).description(does).addHelpText("after", `\nExample:\n  ${example}`);
  for (const option of options) added.addOption(option);
  return added.action(async (...args) => (await load())[title](...(args as never[])));
}

command("init", () => import("./commands/init.js"), {
  does: "Write a project that runs at once: a small example, or one for an existing database.",
  example: "subgraph-kit init my-graph\n  NEO4J_URI=neo4j://localhost subgraph-kit init my-graph --from-database",
  options: [api],
})
  .argument("[dir]", "where the project goes", ".")
  .option("--from-database", "infer the schema from the database at NEO4J_URI")
  .option("--read-only", "with --from-database, generate no mutations");

command("dev", () => import("./commands/dev.js"), {
  does: "Run Neo4j, the subgraphs, a gateway and GraphiQL, and reload on a change.",
  example: "subgraph-kit dev schema.graphql",
  options: [...devOptions, ...schemaOptions],
}).argument("[path]", `${PROJECT}, or one schema file`, ".");

command("serve", () => import("./commands/serve.js"), {
  does: "Serve one subgraph in production.",
  example: "NEO4J_URI=neo4j://db:7687 NEO4J_PASSWORD=secret subgraph-kit serve catalog --name catalog --host 0.0.0.0",
  options: [name, ...serveOptions, ...schemaOptions],
})
  .argument("<schema>", SCHEMA)
  .option("--resolvers <file>", "TypeScript or JavaScript (default: resolvers.ts or .js beside the schema)")
  .option("--hand-written", "serve the schema as it stands, and generate nothing");

command("gateway", () => import("./commands/gateway.js"), {
  does: "Serve the gateway alone, in front of subgraphs that run elsewhere.",
  example: "subgraph-kit gateway supergraph.yaml --port 4000",
  options: [...gatewayOptions, ...schemaOptions],
}).argument("[path]", `${PROJECT}, or a composed supergraph.graphql`, ".");

command("sdl", () => import("./commands/sdl.js"), {
  does: "Print a subgraph's SDL. Needs no database or resolvers.",
  example: "subgraph-kit sdl catalog --name catalog | rover subgraph check shop@main --name catalog --schema -",
  options: [name, ...schemaOptions],
}).argument("<schema>", SCHEMA);

command("compose", () => import("./commands/compose.js"), {
  does: "Compose the supergraph, and write it and the SDL files that Rover reads.",
  example: "subgraph-kit compose supergraph.yaml",
  options: schemaOptions,
})
  .argument("[path]", PROJECT, ".")
  .option("--out <file>", "where the supergraph goes (default: supergraph.graphql beside supergraph.yaml)");

command("check", () => import("./commands/check.js"), {
  does: "Check the type definitions, the API's changes and, with NEO4J_URI, the stored data. Changes nothing.",
  example: "subgraph-kit check --against origin/main --operations ../web/src --strict",
  options: [name, ...schemaOptions],
})
  .argument("[path]", `${PROJECT}, or one schema`, ".")
  .option("--against <revision|file>", "report the API's changes since a git revision or an SDL file")
  .option("--operations <paths...>", "files or folders of clients' operations, which must stay valid")
  .option("--sample <nodes>", "read at most so many nodes of each label", whole(1, Number.MAX_SAFE_INTEGER))
  .option("--strict", "fail on a warning too")
  .option("--json", "print the report as JSON");

command("types", () => import("./commands/types.js"), {
  does: "Write the TypeScript types of a subgraph's resolvers.",
  example: "subgraph-kit types catalog --name catalog --out catalog/resolver-types.ts",
  options: [name, out, ...schemaOptions],
}).argument("<schema>", SCHEMA);

command("explain", () => import("./commands/explain.js"), {
  does: "Print an operation's Cypher and, with NEO4J_URI, its plan. Runs nothing.",
  example: `subgraph-kit explain catalog "{ teas(where: { style: GREEN }) { name } }"`,
  options: [name, ...schemaOptions],
})
  .argument("<schema>", SCHEMA)
  .argument("<operation>", "an operation, or a file that holds one")
  .option("--variables <json>", "its variables, or a file that holds them")
  .option("--operation-name <name>", "which operation, where there are several")
  .option("--jwt <json>", "the caller's claims, or a file that holds them");

command("token", () => import("./commands/token.js"), {
  does: "Print a signed token that `dev` accepts, for trying access rules.",
  example: `subgraph-kit token --claims '{ "sub": "ada", "roles": ["admin"] }'`,
})
  .argument("[path]", `${PROJECT}, or one schema file`, ".")
  .option("--claims <json>", "the caller's claims, or a file that holds them")
  .option("--expires-in <time>", "its lifetime, such as 30s, 15m, 8h or 7d", "1h");

command("indexes", () => import("./commands/indexes.js"), {
  does: "Check that the database has the schema's constraints and indexes.",
  example: "NEO4J_URI=neo4j://localhost subgraph-kit indexes catalog --create",
  options: schemaOptions,
})
  .argument("<schema>", SCHEMA)
  .option("--create", "create the ones that are missing");

command("introspect", () => import("./commands/introspect.js"), {
  does: "Write type definitions for an existing database.",
  example: "NEO4J_URI=neo4j://localhost subgraph-kit introspect --out schema.graphql",
  options: [out],
}).option("--read-only", "generate no mutations");

command("seed", () => import("./commands/seed.js"), {
  does: "Run a project's seed.cypher and create its constraints, if the database is empty.",
  example: "NEO4J_URI=neo4j://localhost subgraph-kit seed",
  options: schemaOptions,
}).argument("[path]", PROJECT, ".");
