import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/cli.js";
import { readPage } from "../support/docs.js";

test("each message on the page is one that the kit has", () => {
  const source = readdirSync(join(ROOT, "src"), { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => readFileSync(join(ROOT, "src", file), "utf8"))
    .join("\n");
  const messages = [...readPage("docs/troubleshooting.md").matchAll(/^\| `(.*?)`/gm)].map(([, message]) => message);
  const isKnown = (message) => message.split("…").every((part) => source.includes(part.trim()));
  expect(messages.length).toBeGreaterThan(20);
  expect(messages.filter((message) => !isKnown(message))).toEqual([]);
});
