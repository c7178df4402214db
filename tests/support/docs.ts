import { readFileSync } from "node:fs";

/** The text of a page, given from the project's root. */
export function readPage(page) {
  return readFileSync(new URL(`../../${page}`, import.meta.url), "utf8");
}

/** The fenced code blocks of a page, in one language or in all, each with the heading that it stands under. */
export function codeBlocks(page, only = undefined) {
  const blocks = [];
  let heading = "";
  for (const [, title, language, code] of readPage(page).matchAll(/^#+ ([^\n]*)|^ *```(\w*)[^\n]*\n(.*?)^ *```/gms)) {
    if (title !== undefined) heading = title;
    else if (only === undefined || language === only) blocks.push({ heading, language, code });
  }
  return blocks;
}
