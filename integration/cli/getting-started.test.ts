import { expect, test } from "vitest";
import { dataFrom, project } from "../../tests/support/cli.js";
import { compileErrors } from "../../tests/support/compile.js";
import { codeBlocks } from "../../tests/support/docs.js";
import { seed, uri } from "../support/database.js";

const blocks = (page, language) => codeBlocks(`docs/${page}.md`, language).map(({ code }) => code);

test("the manual's own server compiles", () => {
  expect(compileErrors({ "server.mts": blocks("getting-started", "ts")[1] })).toEqual([]);
});

test("the project of init runs with the manual's changes, whose code compiles", async () => {
  const [field, query] = blocks("getting-started", "graphql");
  const code = {
    "books/resolvers.ts": blocks("getting-started", "ts")[0],
    "books/features.ts": blocks("cli", "ts")[0],
  };
  const folder = project();
  await folder.run(["init"]);
  folder.write({ "books/schema.graphql": folder.read("books/schema.graphql") + field, ...code });
  await folder.run(["types", "books", "--out", "books/resolver-types.ts"]);
  const modules = ["resolvers.ts", "features.ts", "resolver-types.ts"].map((name) => [
    name,
    folder.read(`books/${name}`),
  ]);
  expect(compileErrors(Object.fromEntries(modules))).toEqual([]);

  await seed();
  const url = await folder.start(["dev", "--port", "0"], { NEO4J_URI: uri }).address();
  expect(await dataFrom(url, query)).toEqual({ authors: [{ debut: 1815 }] });
  expect(await dataFrom(url, folder.read("tour.graphql"))).toEqual({
    books: [{ citation: "Persuasion (1817)" }, { citation: "Frankenstein (1818)" }],
  });
});
