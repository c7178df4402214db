import { cpSync, existsSync, readFileSync } from "node:fs";
import { connect } from "node:net";
import { once } from "node:events";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { ROOT, dataFrom, launch, project } from "../../tests/support/cli.js";
import { seed, uri } from "../support/database.js";
import { INSTALL, INSTALL_TIMEOUT, packCore, run } from "../support/packages.js";

const TSC = join(ROOT, "node_modules/.bin/tsc");
const TOUR = {
  books: [{ citation: "Jane Austen, Persuasion (1817)" }, { citation: "Mary Shelley, Frankenstein (1818)" }],
};

/** A new project that has installed the kit, and has run `init`. */
async function installed(...packages) {
  const folder = project({ "package.json": "{}" });
  await run(folder.path, ...INSTALL, ...packages);
  const kit = join(folder.path, "node_modules/.bin/subgraph-kit");
  await run(folder.path, kit, "init");
  return { ...folder, dev: (env = {}) => launch(kit, ["dev", "--port", "0"], folder.path, env) };
}

/** Runs the README's program as a user of the package `name`, and gives its answer to a lookup by key. */
async function runReadme(app, name) {
  const [, program] = /## In your own server\s+```js\n(.*?)```/s.exec(readFileSync(join(ROOT, "README.md"), "utf8"));
  const query = '{ _entities(representations: [{ __typename: "Tea", sku: "uva" }]) { ... on Tea { name } } }';
  app.write({
    "readme.mjs": `import neo4j from "neo4j-driver";
      const driver = neo4j.driver(${JSON.stringify(uri)});
      ${program.replace('"neo4j-subgraph-kit"', JSON.stringify(name))}
      console.log(JSON.stringify((await server.executeOperation({ query: ${JSON.stringify(query)} })).body.singleResult));
      await Promise.all([server.stop(), driver.close()]);`,
  });
  await seed("CREATE (:Tea { sku: 'uva', name: 'Uva' })");
  const printed = await run(app.path, process.execPath, "readme.mjs");
  // Apollo Server prints a line of its own first.
  return JSON.parse(printed.trim().split("\n").at(-1));
}
const UVA = { data: { _entities: [{ name: "Uva" }] } };

test(
  "the core package has the same exports, no command or install script, and fewer packages than @neo4j/graphql 7",
  async () => {
    const app = project({ "package.json": "{}" });
    const { filename, name } = await packCore(app.path);
    await run(app.path, ...INSTALL, `./${filename}`);
    const { "": _, ...packages } = JSON.parse(app.read("package-lock.json")).packages;
    expect(Object.keys(packages).length).toBeLessThan(54);
    expect(Object.keys(packages).filter((path) => packages[path].hasInstallScript)).toEqual([]);
    expect(packages[`node_modules/${name}`]).not.toHaveProperty("bin");
    const exportsOf = (path) => run(app.path, process.execPath, "-p", "Object.keys(require(process.argv[1]))", path);
    expect(await exportsOf(name)).toBe(await exportsOf(ROOT));

    app.write({ "types.mts": `import { Neo4jGraphQL } from "${name}";\nnew Neo4jGraphQL({ typeDefs: "" });` });
    const nodeTypes = ["--typeRoots", join(ROOT, "node_modules/@types"), "--types", "node"];
    await run(app.path, TSC, "--noEmit", "--strict", "--module", "node16", ...nodeTypes, "types.mts");
    await run(app.path, ...INSTALL, "@apollo/server");
    expect(await runReadme(app, name)).toEqual(UVA);
  },
  INSTALL_TIMEOUT,
);

test(
  "publint finds nothing",
  async () => {
    expect(await run(ROOT, join(ROOT, "node_modules/.bin/publint"), "--strict")).toContain("All good!");
  },
  INSTALL_TIMEOUT,
);

test(
  "the packed package loads, has types, and keeps a database of its own across a restart",
  async () => {
    const { path } = project();
    const [{ filename }] = JSON.parse(await run(ROOT, "npm", "pack", "--json", "--pack-destination", path));
    const app = await installed(join(path, filename), "neo4j-driver@6");

    const use =
      'new Neo4jGraphQL({ typeDefs: "type Tea { name: String }" }).getSubgraphSchema().then((schema) => console.log(String(schema.getType("Tea"))));';
    const imported = `import { Neo4jGraphQL } from "neo4j-subgraph-kit";\n${use}`;
    app.write({
      "a.mjs": imported,
      "a.cjs": `const { Neo4jGraphQL } = require("neo4j-subgraph-kit");\n${use}`,
      "b.mts": imported,
      "b.cts": imported,
    });
    for (const file of ["a.mjs", "a.cjs"]) expect(await run(app.path, process.execPath, file)).toBe("Tea\n");
    expect(await runReadme(app, "neo4j-subgraph-kit")).toEqual(UVA);
    await run(
      app.path,
      TSC,
      "--noEmit",
      "--strict",
      "--skipLibCheck",
      "--module",
      "node16",
      "b.mts",
      "b.cts",
      "books/resolvers.ts",
    );

    const first = app.dev();
    const url = await first.address();
    expect(await dataFrom(url, app.read("tour.graphql"))).toEqual(TOUR);
    expect((await fetch(new URL("/graphiql/graphiql.min.js", url))).status).toBe(200);
    await dataFrom(url, 'mutation { createAuthors(input: [{ name: "George Eliot" }]) { __typename } }');
    const { code, stdout } = await first.stop("SIGINT");
    expect(code).toBe(0);
    expect(existsSync(join(app.path, ".subgraph-kit/neo4j/databases"))).toBe(true);
    const bolt = Number(/bolt:\/\/127.0.0.1:(\d+)/.exec(stdout)[1]);
    await expect(once(connect(bolt, "127.0.0.1"), "connect")).rejects.toThrow("ECONNREFUSED");

    const second = app.dev();
    expect(await dataFrom(await second.address(), "{ authorsAggregate { count } }")).toEqual({
      authorsAggregate: { count: 3 },
    });
    await second.stop();
  },
  INSTALL_TIMEOUT,
);

test(
  "the package installs from a git URL, which builds it",
  async () => {
    // A repository of the files as they are now, committed or not.
    const { path } = project();
    const files = (await run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard")).split("\0");
    for (const file of files) if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(path, file));
    await run(path, "git", "init", "--quiet");
    await run(path, "git", "add", ".");
    const settings = ["user.name=test", "user.email=test@example.com", "commit.gpgsign=false"].flatMap((each) => [
      "-c",
      each,
    ]);
    await run(path, "git", ...settings, "commit", "--quiet", "--message", "Snapshot");

    const app = await installed(`git+${pathToFileURL(path)}`);
    await seed();
    expect(await dataFrom(await app.dev({ NEO4J_URI: uri }).address(), app.read("tour.graphql"))).toEqual(TOUR);
  },
  INSTALL_TIMEOUT,
);
