import { existsSync, readFileSync, readdirSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/cli.js";
import { readPage } from "../support/docs.js";

const MANUAL = readdirSync(join(ROOT, "docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : []));
const PAGES = ["README.md", "CONTRIBUTING.md", ...MANUAL];
const SHIPPED = [...JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).files, "README.md", "LICENSE"];

const proseOf = (page) => readPage(page).replace(/^ *```.*?^ *```/gms, "");

/** As GitHub makes them. */
function anchorsOf(page) {
  const headings = [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) => heading.toLowerCase());
  return headings.map((heading) => heading.replace(/[^\w\- ]/g, "").replaceAll(" ", "-"));
}

/** The links within the project, each as a path from its root and an anchor. */
function linksOf(page) {
  return [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, path, anchor]) => ({
    path: path ? relative(ROOT, join(ROOT, dirname(page), path)).replaceAll("\\", "/") : page,
    anchor,
  }));
}

test.each(PAGES)("each link of %s resolves, in the installed package too", (page) => {
  const resolves = ({ path, anchor }) =>
    existsSync(join(ROOT, path)) &&
    SHIPPED.includes(path.split("/")[0]) &&
    (!anchor || anchorsOf(path).includes(anchor));
  expect(linksOf(page).filter((link) => !resolves(link))).toEqual([]);
});

test("the README links to every page", () => {
  expect(linksOf("README.md").map(({ path }) => path)).toEqual(expect.arrayContaining(MANUAL));
});
