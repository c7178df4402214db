import { readFileSync } from "node:fs";
import { parse, print } from "graphql";
import { expect, onTestFinished, test } from "vitest";
import { codeBlocks } from "../../tests/support/docs.js";
import { publicApi, sdlOf } from "../../tests/support/subgraphs.js";
import { build } from "../support/api.js";
import { seed } from "../support/database.js";
import { startSupergraph } from "../support/supergraph.js";

/** A page's examples add up. Those for one subgraph start with a comment that names it. */
function examples(page) {
  const blocks = (language) => codeBlocks(page, language).map(({ code }) => code);
  const isOperation = (code) => /^(\{|mutation)/.test(code);
  const of = (name, codes) => codes.filter((code) => /^(?:#|\/\/) (\w+)\n/.exec(code)?.[1] === name);
  return {
    seeds: blocks("cypher"),
    typeDefs: (name = undefined) => of(name, blocks("graphql")).filter((code) => !isOperation(code)),
    resolvers: (name = undefined) => of(name, blocks("js")).map((code) => new Function(`${code}; return resolvers`)()),
    async check(client) {
      const answers = [];
      for (const operation of blocks("graphql").filter(isOperation)) answers.push(await client.data(operation));
      expect(answers).not.toEqual([]);
      expect(answers).toEqual(blocks("json").map((code) => JSON.parse(code)));
    },
  };
}

test("the examples of computed fields give the answers that the page shows", async () => {
  const page = examples("docs/computed-fields.md");
  await seed(...page.seeds);
  await page.check(await build(page.typeDefs(), { resolvers: page.resolvers() }));
});

test("each form in the page's table can be required", async () => {
  const text = readFileSync(new URL("../../docs/computed-fields.md", import.meta.url), "utf8");
  const forms = [...text.matchAll(/\| `(["[].*)` +\|$/gm)].map(
    ([, form], index) => `form${index}: Int @computed(from: ${form})`,
  );
  const page = examples("docs/computed-fields.md");
  const { schema } = await build([page.typeDefs(), `extend type Order { ${forms.join(" ")} }`], {
    resolvers: page.resolvers(),
  });
  expect(schema.getType("Order").getFields()).toHaveProperty("form6");
});

test("the examples of Federation give the answers that the page shows", async () => {
  const page = examples("docs/federation.md");
  await seed(...page.seeds);
  const subgraph = async (name) =>
    (await build(page.typeDefs(name), { subgraph: name, resolvers: page.resolvers(name) })).schema;
  const supergraph = await startSupergraph({ teas: await subgraph("teas"), reviews: await subgraph("reviews") });
  onTestFinished(supergraph.stop);
  await page.check(supergraph);
});

test("the subgraph that joins a supergraph keeps its schema, and gives the answer that the page shows", async () => {
  const page = examples("docs/joining-a-supergraph.md");
  await seed(...page.seeds, `CREATE (:CatalogTea { sku: "t1", name: "Sencha" })`);
  const teas = `type Tea @key(fields: "sku") @node(labels: ["CatalogTea"]) { sku: ID!  name: String }`;
  const reviews = (await build(page.typeDefs("reviews"), { subgraph: true })).schema;
  const definitions = (sdl) => parse(sdl).definitions.map(print).sort();
  expect(definitions(await sdlOf(reviews))).toEqual(definitions(page.typeDefs("before")[0]));

  const supergraph = await startSupergraph({ teas: (await build(teas, { subgraph: "teas" })).schema, reviews });
  onTestFinished(supergraph.stop);
  await page.check(supergraph);

  const api = await publicApi({ teas, reviews: { typeDefs: [page.typeDefs("reviews"), page.typeDefs("more")] } });
  const added = [
    "Query.reviews",
    "Query.reviewsConnection",
    "Mutation.createReviews",
    "ReviewsTeaWhere",
    "ReviewsPageInfo",
  ];
  expect(api).toEqual(expect.arrayContaining([...added, "TeaWhere.name"]));
});
