import { existsSync } from "node:fs";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { exampleProject } from "../../tests/support/cli.js";
import { seed, uri } from "../support/database.js";

const executablePath = process.env.CHROMIUM_PATH ?? ["/usr/bin/chromium", "/usr/bin/chromium-browser"].find(existsSync);

test("GraphiQL runs the tour and shows its Cypher, with nothing from another host", async () => {
  await seed();
  const url = await exampleProject().start(["dev", "--port", "0", "--subscriptions"], { NEO4J_URI: uri }).address();
  const browser = await chromium.launch(executablePath ? { executablePath } : { channel: "chrome" });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1700, height: 900 } });
  page.setDefaultTimeout(120_000);
  const [origins, faults] = [new Set(), []];
  page.on("request", (request) => request.url().startsWith("http") && origins.add(new URL(request.url()).origin));
  page.on("pageerror", (error) => faults.push(error.message));

  await page.goto(url);
  await page.getByText("Tour").first().waitFor();
  await page.getByRole("button", { name: /Execute query/ }).click();
  await page.locator(".result-window").getByText("The Copper Kettle").waitFor();
  expect(await page.locator(".cypher h3").allTextContents()).toEqual(expect.arrayContaining(["orders", "catalog"]));
  expect(await page.locator(".cypher").textContent()).toMatch(/MATCH \(\w+:`?Order/);
  // SCREENSHOT=docs/images/graphiql.png renews the picture in the docs.
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });

  // A subgraph's own page reaches its socket. The protocol acknowledges no subscription, so writes go on until one is seen.
  const catalog = new URL("/subgraphs/catalog", url).href;
  await page.goto(catalog);
  const subscription = "subscription { gardenCreated { createdGarden { country } } }";
  await page
    .locator(".graphiql-query-editor .CodeMirror")
    .evaluate((editor, text) => editor.CodeMirror.setValue(text), subscription);
  // GraphiQL takes in an edit after a pause. Until then it would send the name of the operation that was there.
  await page.waitForFunction((text) => globalThis.localStorage.getItem("graphiql:query") === text, subscription);
  await page.getByRole("button", { name: /Execute query/ }).click();
  const writeAndLook = async () => {
    const query = `mutation { createGardens(input: [{ name: "${crypto.randomUUID()}", country: "Kenya" }]) { __typename } }`;
    await page.request.post(catalog, { data: { query } });
    return page.locator(".result-window").textContent();
  };
  await expect.poll(writeAndLook, { timeout: 60_000, interval: 500 }).toContain("Kenya");

  expect([...origins]).toEqual([new URL(url).origin]);
  expect(faults).toEqual([]);
}, 400_000);
