import { expect, test } from "vitest";
import { codeBlocks } from "../../tests/support/docs.js";
import { runExamples } from "../../tests/support/run-examples.js";
import { build } from "../support/api.js";
import { seed } from "../support/database.js";
import { links, stored } from "./orchard.js";

test("the examples of docs/mutations.md run, one after another", async () => {
  const [typeDefs, ...operations] = codeBlocks("docs/mutations.md", "graphql").map(({ code }) => code);
  const api = await build(typeDefs);
  await seed();
  for (const operation of operations) await api.data(operation);
  expect(await links()).toEqual(["honey ON top"]);
  expect(await stored("Jar")).toMatchObject([
    { name: "honey", grams: 450 },
    { name: "jam", grams: 300 },
  ]);

  await runExamples("docs/mutations.md", { library: api.library }, "");
  expect((await stored("Jar")).map(({ grams }) => grams)).toEqual([450, 200, 100]);
});
