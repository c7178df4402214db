import { beforeAll, expect, test } from "vitest";
import { dataFrom, exampleProject } from "../../../tests/support/cli.js";
import { eventually, openPage } from "../../support/browser.js";
import { cypher, seed, uri } from "../../support/database.js";
import { TOUR } from "../../support/example.js";

let url, page, press, texts, view, query, result, run;

const attributes = (selector, name) =>
  page.locator(selector).evaluateAll((elements, key) => elements.map((each) => each.getAttribute(key)).sort(), name);

beforeAll(async () => {
  await seed();
  url = await exampleProject().start(["dev", "--port", "0", "--subscriptions"], { NEO4J_URI: uri }).address();
  ({ page, press, texts, view, query, result, run } = await openPage(url));
});

test("the page opens on the tour, whose JSON is what any client gets", async () => {
  expect(await query()).toBe(TOUR);
  await run();
  await eventually(result).toEqual({ data: await dataFrom(url, TOUR) });
});

test("the timeline has the gateway's plan, each call, and each statement with its rows and Cypher", async () => {
  expect(await page.locator(".step.plan pre").textContent()).toContain("Fetch from loyalty for orders.customer");
  expect((await texts(".step.call .step-title")).sort()).toEqual(["catalog", "loyalty", "orders", "orders"]);
  expect((await texts(".step.statement .step-note")).sort()).toEqual(["2 rows", "2 rows", "3 rows"]);
  for (const time of await texts(".step-time")) expect(time).toMatch(/^[\d.]+ m?s$/);
  const first = page.locator(".step.statement").first();
  expect(await first.locator(".cypher .token-keyword").allTextContents()).toContain("MATCH");
  expect(await first.locator(".values").textContent()).toContain('"PLACED"');
});

test("the result is a table, with an object's fields as columns and a list as a table within", async () => {
  await view("Table");
  const table = ".tables section > table";
  expect(await texts(`${table} > thead th`)).toEqual(["number", "total", "customer.name", "customer.tier", "teas"]);
  expect(await texts(`${table} > tbody > tr:last-child td:not(.nested)`)).toEqual([
    "1005",
    "4940",
    "Harbour Books & Café",
    "SILVER",
    "Winter Frost, from Cloud Terrace (Taiwan)",
  ]);
});

test("no node of the result's graph covers a relationship's label", async () => {
  await view("Graph");
  await eventually(() => texts(".result-edge text")).toContain("PLACED");
  const covered = await page
    .locator(".result-edge text")
    .evaluateAll((labels) =>
      labels
        .filter((label) =>
          [label.getStartPositionOfChar(0), label.getEndPositionOfChar(label.getNumberOfChars() - 1)]
            .map((end) => end.matrixTransform(label.getScreenCTM()))
            .some(({ x, y }) => label.ownerDocument.elementFromPoint(x, y).closest(".result-node")),
        )
        .map((label) => label.textContent),
    );
  expect(covered).toEqual([]);
});

test("the map has each type in its owner's colour, with its key, its count and its relationships", async () => {
  await eventually(() => texts(".card-header text")).toEqual([
    "Customer",
    "3",
    "Garden",
    "3",
    "Order",
    "5",
    "Tea",
    "6",
  ]);
  expect(await attributes(".field:has(.glyph-key)", "data-field")).toEqual(["Customer.id", "Order.number", "Tea.sku"]);
  expect(await attributes(".map .edge", "data-edge")).toEqual([
    "Customer PLACED Order",
    "Customer REFERRED Customer",
    "Garden GROWS Tea",
    "Order CONTAINS Tea",
  ]);
  const tintOf = (selector) => page.locator(selector).evaluate(({ style }) => style.getPropertyValue("--tint"));
  const [catalog, orders, loyalty] = await Promise.all([1, 2, 3].map((n) => tintOf(`.map .legend :nth-child(${n})`)));
  expect(new Set([catalog, orders, loyalty]).size).toBe(3);
  expect(await tintOf('[data-type="Tea"]')).toBe(catalog);
  expect(await tintOf('[data-type="Customer"]')).toBe(orders);
  expect(await tintOf('[data-field="Customer.tier"]')).toBe(loyalty);
});

test("choosing a computed field lights up what it requires, through other fields and subgraphs", async () => {
  await press("What Order.total requires");
  expect(await attributes(".map .required", "data-field")).toEqual([
    "Customer.discountPercent",
    "Line.tins",
    "Line.unitPrice",
    "Order.customer",
    "Order.subtotal",
    "Order.teas",
  ]);
  expect(await texts(".requirement")).toContain("Customer.discountPercent from loyalty");
});

test("choosing a type runs a query on it in a tab of its own, and the graph has each node once", async () => {
  await press("Query Order");
  await eventually(async () => (await result())?.data.orders.length).toBe(5);
  expect(await texts(".graphiql-tab-button")).toEqual(["Tour", "Order"]);

  await view("Graph");
  await eventually(() => texts(".graph-caption")).toEqual(["14 nodes, 13 relationships."]);
  await press("Customer Platform Two");
  expect(await texts(".node-details dd")).toEqual(["platform-two", "Platform Two"]);
  expect(await texts(".result-edge.lit")).toEqual(["PLACED"]);
});

test("a read is profiled, with its operators, its hits and the index that would help", async () => {
  await run("{ teas(where: { price: 900 }) { name } }");
  await eventually(result).toEqual({ data: { teas: [{ name: "Roasted Twig" }] } });
  await page.locator(".step.statement summary").click();
  await press("Profile");
  await page.locator(".profile").waitFor();
  expect(await texts(".profile tr:has-text('NodeByLabelScan') .number")).toEqual(["6", "7"]);
  expect(await texts(".profile .cypher")).toEqual(["CREATE INDEX FOR (n:Tea) ON (n.price);"]);
});

test("a write offers no profile, and changes the map's count", async () => {
  await run('mutation { createGardens(input: [{ name: "Mist", country: "Nepal" }]) { __typename } }');
  await eventually(() => texts('[data-type="Garden"] .card-count')).toEqual(["4"]);
  await page.locator(".step.statement summary").click();
  expect(await page.locator(".step.statement").textContent()).toContain("A write is not profiled");
  expect(await page.getByRole("button", { name: "Profile" }).count()).toBe(0);
  expect(await cypher("MATCH (g:Garden { name: 'Mist' }) RETURN g.country AS country")).toEqual([{ country: "Nepal" }]);
});

test("a statement that a resolver runs through the OGM is on the timeline, and so is a call that fails", async () => {
  await run("mutation { cancelOrder(number: 1001) }");
  await eventually(() => texts(".step.call.failed .notice")).toEqual(["There is no open order 1001."]);
  expect(await page.locator(".step.statement .values").first().textContent()).toContain("CANCELLED");
});

test("the explorer builds a query from clicks", async () => {
  await press("Add tab");
  await press("Show Explorer");
  await page.locator('.graphiql-explorer-root [data-field-name="gardens"]').click();
  await page.locator('.graphiql-explorer-root [data-field-name="country"]').click();
  await eventually(query).toMatch(/gardens {\s+country\s+}/);
});

test("a subgraph's own page reaches its socket", async () => {
  const catalog = new URL("/subgraphs/catalog", url).href;
  await page.goto(catalog);
  await eventually(async () => (await result())?.data.teas.length).toBe(6);
  await run("subscription { gardenCreated { createdGarden { country } } }");
  // The protocol acknowledges no subscription, so writes go on until one is seen.
  const writeAndLook = async () => {
    const input = `{ name: "${crypto.randomUUID()}", country: "Kenya" }`;
    await dataFrom(catalog, `mutation { createGardens(input: [${input}]) { __typename } }`);
    return result();
  };
  await eventually(writeAndLook).toEqual({ data: { gardenCreated: { createdGarden: { country: "Kenya" } } } });
});

test("opened under another host's name, the page has the map and the timeline, and nothing that signs", async () => {
  const remote = await openPage(url.replace("127.0.0.1", "remote.test"));
  await remote.press("Query Tea");
  await eventually(() => remote.texts(".step.statement .step-note")).toEqual(["6 rows"]);
  expect(await remote.page.getByRole("button", { name: /Act as|Problems/ }).count()).toBe(0);
});
