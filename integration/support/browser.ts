import { existsSync } from "node:fs";
import { chromium } from "playwright-core";
import { afterAll, afterEach, expect } from "vitest";

const executablePath = process.env.CHROMIUM_PATH ?? ["/usr/bin/chromium", "/usr/bin/chromium-browser"].find(existsSync);
const PATIENCE = 90_000;

let browser;
const faults = [];

afterEach(() => expect(faults.splice(0)).toEqual([]));
afterAll(() => browser?.close());

/** Asks again until the answer is as expected. */
export const eventually = (read) => expect.poll(read, { timeout: PATIENCE, interval: 100 });

/**
 * Opens the dev page in Chromium. A test fails if the page throws, opens a dialog or asks anything of another origin.
 * The name `remote.test` stands for this machine as another would call it.
 */
export async function openPage(url, options = {}) {
  browser ??= await chromium.launch({
    ...(executablePath ? { executablePath } : { channel: "chrome" }),
    args: ["--host-resolver-rules=MAP remote.test 127.0.0.1", "--no-proxy-server"],
  });
  const page = await browser.newPage({ viewport: { width: 1600, height: 900 }, ...options });
  page.setDefaultTimeout(PATIENCE);
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => faults.push(dialog.message()) && dialog.dismiss());
  page.on("request", (request) => {
    if (request.url().startsWith("http") && new URL(request.url()).origin !== new URL(url).origin)
      faults.push(request.url());
  });
  await page.goto(url);

  const editor = page.locator(".graphiql-query-editor .CodeMirror");
  const press = (name) => page.getByRole("button", { name, exact: true }).click();
  return {
    page,
    press,
    /** The text of each element that matches. */
    texts: (selector) => page.locator(selector).allTextContents(),
    view: (name) => page.getByRole("tab", { name, exact: true }).click(),
    query: () => editor.evaluate(({ CodeMirror }) => CodeMirror.getValue()),
    result: async () =>
      JSON.parse(
        (await page.locator(".result-window .CodeMirror").evaluate(({ CodeMirror }) => CodeMirror.getValue())) ||
          "null",
      ),
    /** Runs an operation, or else the one in the editor. */
    async run(text = undefined) {
      if (text) {
        await editor.evaluate(({ CodeMirror }, value) => CodeMirror.setValue(value), text);
        // GraphiQL takes in an edit after a pause. Until then it would send the name of the operation that was there.
        const stored = () => page.evaluate(() => Object.values(globalThis.localStorage));
        await eventually(stored).toContain(text);
      }
      await page.getByRole("button", { name: /Execute query/ }).click();
    },
  };
}
