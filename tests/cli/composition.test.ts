import { expect, test } from "vitest";
import { messageOf } from "../../src/project/error-message.js";
import { allOf, compose, offlinePart } from "../../src/project/composition.js";
import { readSupergraph } from "../../src/project/supergraph.js";
import { project } from "../support/cli.js";

const YAML = `subgraphs:
  a: { routing_url: "http://a", schema: { file: a/subgraph.graphql } }
  b: { routing_url: "http://b", schema: { file: b/subgraph.graphql } }`;
const TEA = 'type Tea @key(fields: "sku") {\n  sku: ID!\n  price: Int!\n}';

async function failure(a, b) {
  const { path } = project({ "supergraph.yaml": YAML, "a/schema.graphql": a, "b/schema.graphql": b });
  const parts = allOf(readSupergraph(path).members.map((member) => offlinePart(member, {})));
  return (await parts.then(compose).then(() => "It composed.", messageOf)).replaceAll(`${path}/`, "");
}

test("a field whose types differ is shown in both files", async () => {
  const b = `type Shop { name: String }\nextend type Tea @key(fields: "sku") {
  sku: ID! @external
  price: String! @external
  tag: String @cypher(statement: "RETURN external.price AS tag") @requires(fields: "price")\n}`;
  expect(await failure(TEA, b)).toMatch(
    /^a\/schema.graphql:3:3\nb\/schema.graphql:4:3\n {2}Type of field "Tea.price"/m,
  );
});

test("an entity that two subgraphs own is told at its lines, briefly, with the remedy", async () => {
  const message = await failure(TEA, `\n\ntype Tea @key(fields: "sku") { sku: ID!  stock: Int }`);
  expect(message).toContain("a/schema.graphql:1:6\nb/schema.graphql:3:6\n");
  expect(message).toContain("write it as `extend type Tea`");
  expect(message.split("\n").length).toBeLessThan(20);
});

test("a key that names no field is shown at its type", async () => {
  expect(await failure(TEA, `\ntype Shop @key(fields: "nope") { name: String }`)).toMatch(/b\/schema.graphql:2:\d+/);
});

test("the mistakes of all subgraphs are told together", async () => {
  expect(await failure("type Tea { name: Strin }", "type Shop {")).toMatch(
    /^a\/schema.graphql:1:18 .*\nb\/schema.graphql:1:12 /,
  );
});
