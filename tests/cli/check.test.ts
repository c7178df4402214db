import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { runCheck } from "../../src/check/stages.js";
import { formatDiagnostic } from "../../src/project/diagnostics.js";
import { offlineSdl, readSubgraph } from "../../src/project/subgraph.js";
import { project } from "../support/cli.js";

beforeEach(() => {
  vi.stubEnv("NEO4J_URI", "");
  return () => vi.unstubAllEnvs();
});

const YAML = `subgraphs:
  teas: { routing_url: "http://a", schema: { file: teas/subgraph.graphql } }
  shops: { routing_url: "http://b", schema: { file: shops/subgraph.graphql } }`;
const teas = (fields = "year: Int", styles = "GREEN") =>
  `type Tea @key(fields: "sku") {\n  sku: ID!\n  style: Style\n  ${fields}\n}\nenum Style { ${styles} }`;
const FILES = {
  "supergraph.yaml": YAML,
  "teas/schema.graphql": teas(),
  "shops/schema.graphql":
    'type Shop { name: String  margin: Int @inaccessible }\nextend type Tea @key(fields: "sku") { sku: ID!  stock: Int }',
};

/** The problems as they are printed, with paths from the folder. */
async function problemsIn({ path }, options = {}, within = ".") {
  const { problems } = await runCheck(join(path, within), options);
  return problems.map((problem) => formatDiagnostic(problem).replaceAll(`${path}/`, ""));
}

describe("the type definitions", () => {
  test("a sound project passes, and says what was not checked", async () => {
    expect(await runCheck(project(FILES).path, {})).toEqual({
      problems: [],
      checked: ["the type definitions", "composition"],
      skipped: ["the data, because NEO4J_URI is not set"],
    });
  });

  test("mistakes, missing resolvers and warnings of all subgraphs are told at once, with their lines", async () => {
    const folder = project({
      ...FILES,
      "teas/schema.graphql": teas("year: Itn\n  label: String @customResolver"),
      "shops/schema.graphql": "type Till { id: ID }\ntype Shop {\n  tills: [Till!]!\n}",
    });
    expect(await problemsIn(folder)).toEqual([
      expect.stringMatching(/^teas\/schema.graphql:4:9\n {2}Unknown type "Itn"/),
      expect.stringMatching(/^teas\/schema.graphql:5:3\n {2}Custom resolver for label/),
      expect.stringMatching(/^shops\/schema.graphql:3:3\n {2}Warning: Shop.tills leads to Till/),
    ]);
  });

  test("one schema is not composed, and a mistake in supergraph.yaml has its line", async () => {
    expect(await problemsIn(project(FILES), {}, "shops")).toEqual([]);
    const { problems } = await runCheck(project({ "supergraph.yaml": "subgraphs:\n  a: { routing: x }" }).path, {});
    expect(problems).toMatchObject([{ severity: "error", line: 2, message: expect.stringMatching(/^Unknown key/) }]);
  });
});

describe("--against", () => {
  function repository() {
    const folder = project(Object.fromEntries(Object.entries(FILES).map(([name, text]) => [`graph/${name}`, text])));
    const git = (...args) =>
      execFileSync(
        "git",
        ["-c", "user.name=a", "-c", "user.email=a@example.com", "-c", "commit.gpgsign=false", ...args],
        { cwd: folder.path, encoding: "utf8" },
      );
    git("init", "-q");
    git("add", ".");
    git("commit", "-qm", "First");
    return { ...folder, git };
  }

  test("a revision: a removal breaks, a new enum value is dangerous, and git is left as it was", async () => {
    const folder = repository();
    folder.write({ "graph/teas/schema.graphql": teas("", "GREEN BLACK") });
    const [broken, dangerous, ...others] = await problemsIn(folder, { against: "HEAD" }, "graph");
    expect(broken).toMatch(
      /^graph\/teas\/schema.graphql:1:6\n {2}This breaks the API.\n[^]*Tea.year was removed[^]*more in generated/,
    );
    expect(dangerous).toMatch(
      /^graph\/teas\/schema.graphql:6:20\n {2}Warning: .*\n +BLACK was added to enum type Style/,
    );
    expect(others).toEqual([]);
    expect(folder.git("status", "--porcelain")).toBe(" M graph/teas/schema.graphql\n");
  });

  test("a new optional field, or the loss of an inaccessible one, is no change", async () => {
    const folder = repository();
    folder.write({
      "graph/teas/schema.graphql": teas("year: Int  note: String"),
      "graph/shops/schema.graphql": FILES["shops/schema.graphql"].replace("margin: Int @inaccessible", ""),
    });
    expect(await problemsIn(folder, { against: "HEAD" }, "graph")).toEqual([]);
  });

  test("a type that is gone is told at the line that used it", async () => {
    const folder = repository();
    folder.write({ "graph/teas/schema.graphql": 'type Tea @key(fields: "sku") { sku: ID! }' });
    expect(await problemsIn(folder, { against: "HEAD" }, "graph/teas")).toEqual([
      expect.stringMatching(/^graph\/teas\/schema.graphql:1:6\n[^]* Style was removed/),
    ]);
  });

  test("an SDL file: a new required field breaks creates", async () => {
    const folder = project(FILES);
    const against = join(folder.path, "before.graphql");
    folder.write({ "before.graphql": await offlineSdl(readSubgraph(join(folder.path, "shops"), {}), {}) });
    expect(await problemsIn(folder, { against }, "shops")).toEqual([]);
    folder.write({ "shops/schema.graphql": FILES["shops/schema.graphql"].replace("{", "{ city: String!") });
    expect(await problemsIn(folder, { against }, "shops")).toEqual([
      expect.stringContaining("A required field city on input type ShopCreateInput was added."),
    ]);
  });

  test("what is neither is an error", async () => {
    const folder = repository();
    folder.write({ "new/schema.graphql": teas() });
    const told = async (against, within = "graph/teas") => (await problemsIn(folder, { against }, within)).join();
    expect(await told("mian")).toContain("--against mian is no file, and git has no such revision");
    expect(await told("HEAD", "new")).toBe("new did not exist at HEAD.");
    expect(await told(join(folder.path, "new/schema.graphql"))).toContain("is no published schema");
    expect(await told("old.graphql")).toBe("old.graphql does not exist.");
  });
});

describe("--operations", () => {
  test("documents and templates in code are validated, with fragments from other files", async () => {
    const folder = project({
      ...FILES,
      "web/good.graphql": "query Good { teas { ...Tin stock } }\nfragment Tin on Tea { sku }",
      "web/hidden.graphql": "{ shops { margin } }\nsubscription News { teaCreated { event } }",
      "web/page.tsx": "const n = 1;\nexport const QUERY = gql`\n  query Page { teas { ...Tin colour } }\n  ${TIN}\n`;",
      "web/torn.gql": "query {",
    });
    expect(await problemsIn(folder, { operations: [join(folder.path, "web")] })).toEqual([
      expect.stringMatching(/^web\/torn.gql:1:8\n {2}Syntax Error/),
      expect.stringMatching(/^web\/hidden.graphql:1:11\n {2}This query would fail: Cannot query field "margin"/),
      expect.stringMatching(/^web\/hidden.graphql:2:1\n.*News would fail: The API has no subscriptions/),
      expect.stringMatching(/^web\/page.tsx:3:30\n {2}The query Page would fail: Cannot query field "colour"/),
    ]);
  });

  test("a path with no operation is an error, so that a slip does not pass", async () => {
    const folder = project(FILES);
    const told = (path) => problemsIn(folder, { operations: [join(folder.path, path)] }, "teas");
    expect(await told("teas")).toEqual(["There is no operation in teas."]);
    expect(await told("web")).toEqual(["web does not exist."]);
  });
});
