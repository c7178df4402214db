import { expect, test } from "vitest";
import { codeBlocks } from "../../tests/support/docs.js";
import { build } from "../support/api.js";
import { driver, seed } from "../support/database.js";

const PAGE = "docs/changing-a-schema.md";
const [, optional, renamed] = codeBlocks(PAGE, "graphql").map(({ code }) => code);
const EMMA = "CREATE (:Book { title: 'Emma' })";

test("a required field is added in the page's steps, with the statement that it shows", async () => {
  await seed(EMMA);
  await (await build(optional)).data('mutation { createBooks(input: [{ title: "Persuasion" }]) { __typename } }');

  const { library, data } = await build(optional.replace("Int", "Int!"));
  const [{ count, statement }] = await library.checkData();
  const words = (text) => text.split(/[\s;]+/).filter(Boolean);
  expect([count, words(statement)]).toEqual([1, words(codeBlocks(PAGE, "cypher")[0].code)]);

  const session = driver.session();
  await session.run(statement).finally(() => session.close());
  expect(await library.checkData()).toEqual([]);
  expect(await data("{ books { pages } }")).toEqual({ books: [{ pages: 0 }, { pages: 0 }] });
});

test("a renamed field and the old one read the same property", async () => {
  await seed(EMMA);
  const { data } = await build(renamed);
  expect(await data('mutation { updateBooks(update: { name: "Émma" }) { books { name title } } }')).toEqual({
    updateBooks: { books: [{ name: "Émma", title: "Émma" }] },
  });
});
