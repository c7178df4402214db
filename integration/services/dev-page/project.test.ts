import { beforeAll, expect, test } from "vitest";
import { project } from "../../../tests/support/cli.js";
import { eventually, openPage } from "../../support/browser.js";
import { cypher, driver, seed, uri } from "../../support/database.js";

const MARKUP = `<img src=x onerror="alert(1)"></script><b>茶</b>`;

const schema = (more = "") => `type Author {
  name: String! @unique
  books: [Book!]! @relationship(type: ${JSON.stringify(MARKUP)}, direction: OUT)
  ${more}
}
type Book { title: String! }
type Shelf { books: [Book!]! @relationship(type: "HOLDS", direction: OUT) }
type Note @authorization(filter: [{ where: { node: { owner: "$jwt.sub" } } }]) { owner: String!  text: String! }`;
const folder = project({ "schema.graphql": schema() });
let page, press, texts, view, query, result, run;

const injected = () => page.locator("#graphiql :is(img, b, script)").count();

beforeAll(async () => {
  await seed("CREATE (:Note { owner: 'ada', text: 'Hers' }), (:Note { owner: 'bob', text: 'His' })");
  await cypher(`CREATE (:Author { name: $text })-[:\`${MARKUP}\`]->(:Book { title: $text })`, { text: MARKUP });
  const url = await folder.start(["dev", "--port", "0"], { NEO4J_URI: uri }).address();
  ({ page, press, texts, view, query, result, run } = await openPage(url, { colorScheme: "dark" }));
});

test("with no tour, the page opens on a query that returns data", async () => {
  await eventually(result).toEqual({ data: { authors: [{ name: MARKUP, books: [{ title: MARKUP }] }] } });
  expect(await query()).toMatch(/^query Author {/);
});

test("stored text and names stay text in the map, the table, the graph and the timeline", async () => {
  expect(await texts(".edge-label")).toContain(MARKUP);
  expect(await page.locator(".step.statement .cypher").textContent()).toContain(MARKUP);
  await view("Table");
  expect(await texts(".tables td.string")).toEqual([MARKUP, MARKUP]);
  expect(await injected()).toBe(0);
  await view("Graph");
  await page.locator(".result-node").first().click();
  expect(await texts(".node-details dd, .result-edge")).toEqual([MARKUP, MARKUP]);
  expect(await injected()).toBe(0);
  await view("JSON");
});

test("typed claims are signed, and the API answers as to that caller", async () => {
  await run("{ notes { text } }");
  await eventually(result).toEqual({ data: { notes: [] } });

  await press("Show Act as");
  await page.getByLabel("Claims").fill("{ sub: bob }");
  await press("Sign and use");
  expect(await page.getByRole("alert").textContent()).toContain("The claims are not JSON");
  await page.getByLabel("Claims").fill('{ "sub": "bob" }');
  await press("Sign and use");
  await page.getByRole("button", { name: "Acting as bob" }).waitFor();
  await run();
  await eventually(result).toEqual({ data: { notes: [{ text: "His" }] } });
});

test("an expired token and an invalid one are shown as such, and one from the terminal is taken", async () => {
  await page.getByLabel("Lifetime").selectOption("Already expired");
  await press("Sign and use");
  await page.getByRole("button", { name: "Token expired" }).waitFor();
  await run();
  await page.locator(".result-head").getByText("The token is expired").waitFor();
  await eventually(result).toEqual({ data: { notes: [] } });

  const token = (await folder.run(["token", "--claims", '{ "sub": "ada" }'])).stdout.trim();
  await page.getByLabel("Token", { exact: true }).fill(token.replace(/[^.]+$/, "AAAA"));
  await page.getByRole("button", { name: "Token invalid" }).waitFor();
  await page.getByLabel("Token", { exact: true }).fill(token);
  await run();
  await eventually(result).toEqual({ data: { notes: [{ text: "Hers" }] } });
});

test("a header that is typed wins over the token, and is checked too", async () => {
  await press("Headers");
  const type = (text) =>
    page
      .locator(".graphiql-editor-tool .CodeMirror:visible")
      .evaluate(({ CodeMirror }, value) => CodeMirror.setValue(value), text);
  await type('{ "Authorization": "Bearer nonsense" }');
  await run();
  await page.locator(".result-head").getByText("It is not a JWT").waitFor();
  await eventually(result).toEqual({ data: { notes: [] } });
  await type("");
});

test("a mistake appears as the file is saved, and its mend reaches the map and the editor", async () => {
  await page.evaluate(() => (globalThis.isSamePage = true));
  folder.write({ "schema.graphql": schema(`born: Int @default(value: ${JSON.stringify(MARKUP)})\n  died: Itn`) });
  await page.getByRole("button", { name: /not reloaded/ }).click();
  expect((await texts(".problem.error")).join()).toMatch(/schema\.graphql:5:9Unknown type "Itn"/);
  expect(await injected()).toBe(0);

  folder.write({ "schema.graphql": schema("born: Int") });
  await eventually(() => texts(".problem.error")).toEqual([]);
  await press("Show Map");
  await page.locator('[data-field="Author.born"]').waitFor();
  await press("Show Explorer");
  await page.locator('[data-field-name="authors"]').click();
  await page.locator('[data-field-name="born"]').waitFor();
  expect(await page.evaluate(() => globalThis.isSamePage)).toBe(true);
});

test("a finding about the stored graph appears with the statement that mends it, and goes once it is mended", async () => {
  await press("Show Problems");
  folder.write({ "schema.graphql": schema("born: Int! @default(value: 1900)") });
  const finding = page.locator(".problem", { hasText: "Author.born is required" });
  const session = driver.session();
  await session.run(await finding.locator(".cypher").textContent()).finally(() => session.close());
  folder.write({ "schema.graphql": schema("born: Int! @default(value: 1900)  died: Int") });
  await press("Show Map");
  await page.locator('[data-field="Author.died"]').waitFor();
  await press("Show Problems");
  await finding.waitFor({ state: "detached" });
});

test("at 100 types no two overlap and each name can be read, and a search opens one among its neighbours", async () => {
  const link = (to) => `kind${to}: Kind${to} @relationship(type: "IN_${to}", direction: OUT, aggregate: false)`;
  const types = Array.from({ length: 100 }, (_, n) => `type Kind${n} { name: String ${link(Math.floor(n / 3))} }`);
  folder.write({ "schema.graphql": `extend schema @mutation(operations: [])\n${types.join("\n")}` });
  await press("Show Map");
  await press("Widen the map");
  await eventually(() => page.locator(".card").count()).toBe(100);

  const boxesOf = (selector) =>
    page.locator(selector).evaluateAll((elements) => elements.map((each) => each.getBoundingClientRect().toJSON()));
  const [cards, [frame]] = [await boxesOf(".card-body"), await boxesOf(".map .frame")];
  const overlaps = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  expect(cards.filter((a) => cards.some((b) => overlaps(a, b)) || !overlaps(a, frame))).toEqual([]);
  for (const name of await boxesOf(".card-name")) expect(name.height).toBeGreaterThan(12);

  await page.getByLabel("Find a type").fill("kind20");
  await page.keyboard.press("Enter");
  await eventually(() => texts(".card-name")).toEqual(["Kind20", "Kind6", "Kind60", "Kind61", "Kind62"]);
});
