import { readFileSync } from "node:fs";
import { ApolloServer } from "@apollo/server";
import { expect, test } from "vitest";
import { Neo4jGraphQL } from "../../src/index.js";
import { codeBlocks } from "../support/docs.js";

test("the README's tour quotes the example as it is", () => {
  const example = ["schema.graphql", "resolvers.ts"]
    .map((file) => readFileSync(new URL(`../../supergraph/orders/${file}`, import.meta.url), "utf8"))
    .join();
  const lines = ["graphql", "ts"]
    .flatMap((language) => codeBlocks("README.md", language))
    .flatMap(({ code }) => code.split("\n"));
  expect(lines.length).toBeGreaterThan(8);
  expect(lines.filter((line) => !example.includes(line.trim()))).toEqual([]);
});

test("the README's server serves a subgraph", async () => {
  const [{ code }] = codeBlocks("README.md", "js");
  const run = new Function(
    "ApolloServer",
    "Neo4jGraphQL",
    "driver",
    `return (async () => { ${code.replace(/^import .*/gm, "")}; return server; })()`,
  );
  const server = await run(ApolloServer, Neo4jGraphQL, undefined);
  const { body } = await server.executeOperation({ query: "{ _service { sdl } }" });
  await server.stop();
  expect(body.singleResult.data._service.sdl).toContain('type Tea @key(fields: "sku")');
});
