// Renews the pictures of the dev page in docs/images, while `npm start` runs: node scripts/screenshots.mjs [URL]
import { chromium } from "playwright-core";

const [url = "http://127.0.0.1:4000"] = process.argv.slice(2);
const ORDERS = `query Orders {
  orders {
    number
    total
    customer {
      id
      name
      tier
    }
    teas {
      sku
      name
    }
  }
}
`;
const GREEN_TEAS = `query GreenTeas {
  teas(where: { style: GREEN }) {
    name
    price
    garden {
      country
    }
  }
}
`;
/** The first runs pay for planning, in the gateway and in Neo4j. */
const RUNS = 15;

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM_PATH ?? "/usr/bin/chromium" });
const page = await browser.newPage({ viewport: { width: 1500, height: 860 }, deviceScaleFactor: 1.5 });
const press = (name) => page.getByRole("button", { name }).click();

async function run(query, view) {
  await page
    .locator(".graphiql-query-editor .CodeMirror")
    .evaluate((editor, text) => editor.CodeMirror.setValue(text), query);
  await page.waitForFunction((text) => Object.values(localStorage).includes(text), query);
  for (let count = 0; count < RUNS; count++) {
    await Promise.all([page.waitForResponse(/trace$/), press("Execute query")]);
    await page.locator(".timeline").waitFor();
  }
  await page.getByRole("tab", { name: view }).click();
}

async function save(name) {
  await page.mouse.click(1100, 40);
  await page.screenshot({ path: `docs/images/${name}.png` });
}

await page.goto(url);
await run(ORDERS, "Graph");
await press("What Order.total requires");
await save("dev-page");

await page.emulateMedia({ colorScheme: "dark" });
await press("Show Act as");
await press("Sign and use");
await run(GREEN_TEAS, "Table");
await page.locator(".statement summary").click();
await press("Profile");
await page.locator(".profile").waitFor();
await page.locator(".statement").evaluate((step) => step.scrollIntoView());
await save("dev-page-profile");
await browser.close();
