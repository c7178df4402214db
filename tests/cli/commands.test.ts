import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { program } from "../../src/cli/program.js";
import { Neo4jGraphQL } from "../../src/index.js";
import { freePort } from "../../src/launcher/free-port.js";
import { sdlOf } from "../../src/project/subgraph.js";
import { ROOT, exampleProject, project } from "../support/cli.js";

const TYPES = 'type Tea @key(fields: "sku") { sku: ID!  label: String @customResolver(requires: "sku") }';

test("each command has an example in its help, and each of its options is in the manual", () => {
  const manual = readFileSync(join(ROOT, "docs/cli.md"), "utf8");
  for (const command of program.commands) {
    let help = "";
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    expect(help).toMatch(new RegExp(`Example:\n.*subgraph-kit ${command.name()}`));
    for (const word of [command.name(), ...command.options.map(({ long }) => long)])
      expect(manual).toContain(`\`${word}`);
  }
});

test("importing the library loads nothing of the command line", () => {
  const script = 'require("neo4j-subgraph-kit"); console.log(Object.keys(require.cache).join("\\n"))';
  const loaded = execFileSync(process.execPath, ["-e", script], { cwd: ROOT, encoding: "utf8" });
  expect(loaded).toContain(join("dist", "library.js"));
  expect(loaded).not.toMatch(
    /dist.cli|node_modules.(@apollo.(server|gateway|composition)|commander|testcontainers|pino|jiti|ws|redis)[\\/]/,
  );
});

test("sdl prints the SDL and nothing else, and runs no resolver file", async () => {
  const folder = project({
    "schema.graphql": TYPES,
    "resolvers.ts": 'throw new Error("It was loaded.")',
    "features.ts": "export default { filters: { ID: { MATCHES: true as boolean } } }",
  });
  const features = { filters: { ID: { MATCHES: true } } };
  const library = new Neo4jGraphQL({ typeDefs: TYPES, features, resolvers: { Tea: { label: () => "" } } });
  const stdout = await sdlOf(await library.getSubgraphSchema({ name: "teas" }));
  expect(stdout).toContain("sku_MATCHES");
  expect(await folder.run(["sdl", "schema.graphql", "--name", "teas"])).toEqual({ code: 0, stdout, stderr: "" });
});

test("--api 7 gives version 7's spelling", async () => {
  const folder = project({ "schema.graphql": "type Tea @node { name: String }" });
  expect((await folder.run(["sdl", "schema.graphql", "--api", "7"])).stdout).toContain("name: StringScalarFilters");
});

test("compose writes the supergraph and the SDL files, and overwrites only its own", async () => {
  const example = exampleProject();
  expect(await example.run(["compose"], { ORDERS_URL: "http://orders/graphql" })).toMatchObject({
    code: 0,
    stderr: "",
  });
  expect(example.read("supergraph.graphql")).toContain('@join__graph(name: "orders", url: "http://orders/graphql")');
  expect(example.read("orders/subgraph.graphql")).toMatch(
    /total: Int! @\w*requires\(fields: "customer { discountPercent }"\)/,
  );

  example.write({ "orders/subgraph.graphql": "type Mine { id: ID }" });
  const { code, stderr } = await example.run(["compose"]);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^orders.subgraph.graphql was not written by compose/)]);
  expect(example.read("orders/subgraph.graphql")).toBe("type Mine { id: ID }");
});

test.each(["catalog", "orders"])("the example's types for %s are those that `types` writes", async (name) => {
  const example = exampleProject();
  expect((await example.run(["types", name, "--name", name])).stdout).toBe(example.read(`${name}/resolver-types.ts`));
});

test("init overwrites neither a package.json nor a project", async () => {
  const folder = project({ "package.json": "{}" });
  expect((await folder.run(["init"])).stdout).toContain("npx subgraph-kit dev");
  expect(folder.read("package.json")).toBe("{}");
  expect(await folder.run(["init"])).toMatchObject({ code: 1, stderr: expect.stringContaining("nothing was written") });
});

test("explain prints a statement for each root field with no database", async () => {
  const operation = "query ($sku: ID) { teas(where: { sku: $sku }) { label } teasAggregate { count } }";
  const folder = project({ "schema.graphql": TYPES, "variables.json": '\uFEFF{ "sku": "sencha" }' });
  const { code, stdout } = await folder.run(["explain", "schema.graphql", operation, "--variables", "variables.json"]);
  expect([code, stdout.match(/^CYPHER 5$/gm).length]).toEqual([0, 2]);
  expect(stdout).toMatch(/Parameters: .*"sencha"/);
});

test.each([
  [["sdl", "lost.graphql"], "lost.graphql does not exist."],
  [["sdl", "wrong.graphql"], 'wrong.graphql:2:9  Unknown type "Strin". Did you mean "String"?'],
  [
    ["serve", "schema.graphql"],
    "Set NEO4J_URI, such as neo4j://localhost:7687, with NEO4J_USERNAME and NEO4J_PASSWORD.",
  ],
])("%j fails with one message", async (args, message) => {
  const folder = project({ "schema.graphql": TYPES, "wrong.graphql": "type Tea {\n  name: Strin\n}" });
  expect(await folder.run(args)).toEqual({ code: 1, stdout: "", stderr: `${message}\n` });
});

test("a database that cannot be reached is one message, also when a .env names it", async () => {
  const uri = `neo4j://127.0.0.1:${await freePort()}`;
  const stderr = `Neo4j at ${uri} cannot be reached. Check that it is running, and check NEO4J_URI.\n`;
  expect(await project({ ".env": `NEO4J_URI=${uri}` }).run(["introspect"])).toEqual({ code: 1, stdout: "", stderr });
});

test("types replaces its own file, and never the resolvers", async () => {
  const folder = project();
  await folder.run(["init"]);
  const resolvers = folder.read("books/resolvers.ts");
  expect(await folder.run(["types", "books", "--out", "books/resolvers.ts"])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("was not written by types, so it is left alone"),
  });
  expect(folder.read("books/resolvers.ts")).toBe(resolvers);
  expect((await folder.run(["types", "books", "--out", "books/resolver-types.ts"])).code).toBe(0);
});

test.each([
  ["features.ts", "const features = { subscriptions: true };", 1],
  ["features.js", "const features = { subscriptions: true };", 1],
  ["features.ts", "export default {};", 0],
  ["features.cjs", "module.exports = {};", 0],
])("a module has to export something: %s with %s", async (name, text, code) => {
  const folder = project({ "schema.graphql": "type Tea { name: String }", [name]: text });
  const result = await folder.run(["sdl", "schema.graphql"]);
  expect(result.code).toBe(code);
  if (code === 1) expect(result.stderr).toContain(`${name} must export an object`);
});

test.each([
  [["sdl", "."], ". is a whole supergraph. Give one subgraph's schema file or folder, such as catalog."],
  [["types", "supergraph.yaml"], "supergraph.yaml is a whole supergraph."],
  [["compose", "catalog"], "Give a supergraph.yaml that lists it"],
  [["gateway", "catalog"], "Give a supergraph.yaml that lists it"],
])("%j says whether a subgraph or a supergraph is needed", async (command, message) => {
  expect(await exampleProject().run(command)).toMatchObject({ code: 1, stderr: expect.stringContaining(message) });
});
