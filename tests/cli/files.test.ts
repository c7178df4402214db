import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { loadDotEnv } from "../../src/project/environment.js";
import { openDataFolder } from "../../src/dev/data-folder.js";
import { readSupergraph } from "../../src/project/supergraph.js";
import { readText } from "../../src/project/text.js";
import { project } from "../support/cli.js";

afterEach(() => vi.unstubAllEnvs());

const TEXT = '"Thé vert 🍵"\ntype Tea { name: String }\n';
const utf16 = (text) => Buffer.from(text, "utf16le");
const listing = (...names) =>
  `subgraphs:\n${names.map(([name, file]) => `  ${name}:\n    schema:\n      file: ${file}\n`).join("")}`;

function read(files, given = ".") {
  const { path } = project(files);
  const { members } = readSupergraph(join(path, given));
  const within = ({ name }) => name.slice(path.length + 1);
  return members.map(({ name, kind, sources }) => [name, kind, ...sources.map(within)]);
}

describe("text", () => {
  test.each([
    ["a byte-order mark", `\uFEFF${TEXT}`],
    ["CRLF", TEXT.replaceAll("\n", "\r\n")],
    ["UTF-16 from a PowerShell redirect", utf16(`\uFEFF${TEXT.replaceAll("\n", "\r\n")}`)],
    ["big-endian UTF-16", utf16(`\uFEFF${TEXT}`).swap16()],
    ["UTF-16 with no mark", utf16(TEXT)],
  ])("%s changes nothing", (_, content) => {
    expect(readText(join(project({ file: content }).path, "file"))).toBe(TEXT);
  });

  test("a code page is not guessed", () => {
    const { path } = project({ file: Buffer.from('type Tea\n"Thé"', "latin1") });
    expect(() => readText(join(path, "file"))).toThrow("file:2  This is neither UTF-8 nor UTF-16.");
  });

  test("a .env is read in any encoding, and what is set already wins", () => {
    vi.stubEnv("KIT_FIRST", undefined);
    vi.stubEnv("KIT_SECOND", "set");
    loadDotEnv(project({ ".env": utf16('\uFEFFKIT_FIRST="a #b"\r\nKIT_SECOND=file\r\n') }).path);
    expect([process.env.KIT_FIRST, process.env.KIT_SECOND]).toEqual(["a #b", "set"]);
  });

  test("a value of a .env that a # cuts short is warned of, and not shown", () => {
    const lines = [
      "KIT_A=abc#123",
      "export KIT_B = x=#y",
      "KIT_C=abc # why",
      'KIT_D="a#b"#why',
      "KIT_E=set#2",
      "#KIT_F=a#b",
    ];
    for (const name of "ABCD") vi.stubEnv(`KIT_${name}`, undefined);
    vi.stubEnv("KIT_E", "set");
    const printed = vi.spyOn(console, "error").mockImplementation(() => {});
    loadDotEnv(project({ ".env": lines.join("\r\n") }).path);
    expect(printed.mock.calls.map(([line]) => line.replace(/^.*\.env: /, ""))).toEqual(
      ["KIT_A", "KIT_B"].map(
        (name) => `${name} is cut short at its "#", which begins a comment. Put the value in quotes.`,
      ),
    );
    printed.mockRestore();
  });
});

describe("supergraph.yaml", () => {
  test("what stands beside a subgraph's file says what kind it is", () => {
    const files = {
      "supergraph.yaml": listing(
        ["a", "a/out.graphql"],
        ["b", ".\\b\\out.graphql"],
        ["c", "c/schema.graphql"],
        ["d", "d.graphql"],
      ),
      "a/schema.graphql": TEXT,
      "a/out.graphql": TEXT,
      "b/schema/teas.graphql": TEXT,
      "b/schema/more/gardens.gql": TEXT,
      "c/schema.graphql": TEXT,
      "c/resolvers.js": "",
      "d.graphql": TEXT,
    };
    expect(read(files)).toEqual([
      ["a", "generated", "a/schema.graphql"],
      ["b", "generated", "b/schema/more/gardens.gql", "b/schema/teas.graphql"],
      ["c", "hand-written", "c/schema.graphql"],
      ["d", "remote", "d.graphql"],
    ]);
  });

  test("a subgraph beside the yaml does not take in the folders of the others", () => {
    const yaml = listing(["a", "out.graphql"], ["b", "b/out.graphql"]);
    expect(read({ "supergraph.yaml": yaml, "schema.graphql": TEXT, "b/schema.graphql": TEXT })).toEqual([
      ["a", "generated", "schema.graphql"],
      ["b", "generated", "b/schema.graphql"],
    ]);
  });

  test("one schema file is a supergraph of one", () => {
    expect(read({ "my teas/schema.graphql": TEXT }, "my teas/schema.graphql")).toEqual([
      ["my-teas", "generated", "my teas/schema.graphql"],
    ]);
  });

  test("variables are expanded as by Rover", () => {
    vi.stubEnv("KIT_HOST", "teas");
    const yaml = "subgraphs: { a: { routing_url: 'http://${env.KIT_HOST}:${env.KIT_PORT:-80}', schema: { sdl: x } } }";
    expect(readSupergraph(project({ "supergraph.yaml": yaml }).path).members[0].url).toBe("http://teas:80");
  });

  test.each([
    ["subgraphs:\n  a:\n    routing-url: x", '3:18  Unknown key "routing-url". Did you mean "routing_url"?'],
    [listing(["a", "a.graphql"]), /4:13 {2}.*a.graphql does not exist, and no schema.graphql is beside it/],
    [listing(["a", "${env.KIT_UNSET}"]), "4:13  The environment variable KIT_UNSET is not set."],
    ["subgraphs:\n  a:\n    schema:\n      graphref: g@v", '4:7  The schema of "a" needs a file, sdl or subgraph_url.'],
    ["subgraphs:\n\ta: 1", "2:1  Tabs are not allowed as indentation."],
    ["federation_version:\u00A02\nsubgraphs: {}", "1:20  This is a no-break space."],
    ["subgraphs:\n\u00A0\u00A0a:\n    schema: { sdl: x }", "2:1  This is a no-break space."],
    ["", '1:1  At least one subgraph is needed under "subgraphs".'],
  ])("a mistake has its line: %j", (yaml, message) => {
    expect(() => read({ "supergraph.yaml": yaml })).toThrow(message);
  });
});

describe("the data folder of dev", () => {
  const marked = (marker) => project({ ".subgraph-kit/format.json": JSON.stringify(marker) }).path;

  test("is marked with its format and its release of Neo4j", () => {
    vi.stubEnv("NEO4J_VERSION", "5.26.2");
    const folder = project();
    openDataFolder(folder.path).opened();
    expect(JSON.parse(folder.read(".subgraph-kit/format.json"))).toEqual({ format: 1, neo4j: "5.26.2" });
  });

  test("of format 1 opens, with the release that wrote it", () => {
    vi.stubEnv("NEO4J_VERSION", undefined);
    const path = marked({ format: 1, neo4j: "5.26.2" });
    expect(openDataFolder(path)).toMatchObject({ version: "5.26.2", dataDirectory: join(path, ".subgraph-kit/neo4j") });
  });

  test("is refused by an earlier kit or an earlier Neo4j", () => {
    vi.stubEnv("NEO4J_VERSION", "5.26.9");
    expect(() => openDataFolder(marked({ format: 2 }))).toThrow("was written by a later neo4j-subgraph-kit");
    expect(() => openDataFolder(marked({ format: 1, neo4j: "5.26.10" }))).toThrow("which 5.26.9 cannot open");
  });
});
