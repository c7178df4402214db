import { Source } from "graphql";
import { expect, test } from "vitest";
import { runSubgraph } from "../../src/project/running.js";
import { project } from "../support/cli.js";

async function warningsFor(typeDefs, settings = {}) {
  const warnings = [];
  const subgraph = { kind: "generated", sources: [new Source(typeDefs, "schema.graphql")], folders: [project().path] };
  await runSubgraph(subgraph, { ...settings, warn: (message) => warnings.push(message) });
  return warnings;
}

test.each([
  "@authentication",
  '@authorization(filter: [{ where: { node: { name: "$jwt.sub" } } }])',
  "@auth(rules: [{ isAuthenticated: true }])",
])("a server warns that %s admits nobody until it has a key", async (rule) => {
  const typeDefs = `type Tea ${rule} { name: String }`;
  expect(await warningsFor(typeDefs)).toEqual([expect.stringContaining("no token is accepted until JWT_SECRET")]);
  expect(await warningsFor(typeDefs, { fallbackSecret: "secret" })).toEqual([]);
});

test("a server does not warn of an @auth that is the user's own", async () => {
  expect(
    await warningsFor('directive @auth(role: String) on OBJECT  type Tea @auth(role: "a") { name: String }'),
  ).toEqual([]);
});
