import { readFileSync } from "node:fs";
import { getHeapStatistics } from "node:v8";
import { expect, test } from "vitest";
import { DEFAULT_LIMITS } from "../../src/model/settings.js";

test("the page gives the default of each limit", () => {
  const page = readFileSync(new URL("../../docs/limits.md", import.meta.url), "utf8");
  const stated = [...page.matchAll(/^\| `(\w+)` +\| (\d+|Infinity)\b/gm)].map(([, name, value]) => [
    name,
    Number(value),
  ]);
  const bytes = Number(/heap limit in bytes divided by (\d+)/.exec(page)[1]);
  const values = Math.floor(getHeapStatistics().heap_size_limit / bytes);
  expect({ ...Object.fromEntries(stated), values }).toEqual(DEFAULT_LIMITS);
});
