import { expect, test } from "vitest";
import { post, project } from "../../tests/support/cli.js";
import { cypher, driver, seed, uri } from "../support/database.js";

const env = { NEO4J_URI: uri };
const books = (more = "") => `type Book {\n  title: String\n  ${more}\n}\ntype Shelf { row: Int! }`;

test("check fails on drift, prints a statement that mends it, and fails on a warning only with --strict", async () => {
  await seed("CREATE (:Book { Title: 'Emma' })");
  const folder = project({ "schema.graphql": books('isbn: String! @default(value: "none")') });
  const failed = await folder.run(["check"], env);
  expect(failed.code).toBe(1);
  expect(failed.stdout).toContain("schema.graphql:3:3\n  Book.isbn is required, and is missing on 1 node.");
  expect(failed.stderr).toMatch(/^Reading Book: 1 node \(label 1 of 2\)[^]*with 1 error and 1 warning/);

  const session = driver.session();
  await session.run(/@default, "none"\.\n([^;]+);/.exec(failed.stdout)[1]).finally(() => session.close());
  expect((await folder.run(["check", "--sample", "10"], env)).code).toBe(0);
  const strict = await folder.run(["check", "--strict", "--json"], env);
  expect(strict.code).toBe(1);
  expect(JSON.parse(strict.stdout)).toMatchObject({
    ok: false,
    errors: 0,
    warnings: 1,
    problems: [{ stage: "data", kind: "misnamed-property", file: "schema.graphql", line: 2, count: 1 }],
  });
  expect(await cypher("MATCH (b) RETURN properties(b) AS book")).toEqual([{ book: { Title: "Emma", isbn: "none" } }]);
});

test("dev checks the types that changed, rewrites what `types` wrote, and its log points to check", async () => {
  await seed("CREATE (:Book), (:Shelf)");
  const folder = project({ "schema.graphql": books(), "notes.ts": "export interface Resolvers<T> {\n  Book?: T;\n}" });
  await folder.run(["types", "schema.graphql", "--out", "resolver-types.ts"]);
  const dev = folder.start(["dev", "schema.graphql", "--port", "0"], env);
  const url = await dev.address();
  await dev.printed(/Shelf.row is required/);

  folder.write({ "schema.graphql": books("isbn: String!") });
  await dev.printed(/schema.graphql:3:3\n {2}Book.isbn is required/);
  await post(url, "{ books { isbn } }");
  await dev.printed(/Cannot return null for non-nullable field Book.isbn. Run `subgraph-kit check`/);
  const { stdout, stderr } = await dev.stop("SIGINT");
  expect(stderr.match(/Shelf.row is required/g)).toHaveLength(1);
  expect(stdout.match(/Wrote .*/g)).toEqual(["Wrote resolver-types.ts"]);
  expect(folder.read("resolver-types.ts")).toContain("isbn?:");
});
