import { readFileSync } from "node:fs";

/** The fenced code blocks of a page, given from the project's root, each with the heading that it stands under. */
export function codeBlocks(page, language) {
  const text = readFileSync(new URL(`../../${page}`, import.meta.url), "utf8");
  const blocks = [];
  let heading = "";
  for (const [, title, fence, code] of text.matchAll(/^#+ ([^\n]*)|^```(\w*)[^\n]*\n(.*?)^```/gms)) {
    if (title !== undefined) heading = title;
    else if (fence === language) blocks.push({ heading, code });
  }
  return blocks;
}
