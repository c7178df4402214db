import { codeBlocks } from "./docs.js";

const AsyncFunction = (async () => {}).constructor;

/** Runs a page's JavaScript blocks as one script. `scope` stands in for their imports, and `ending` gives the result. */
export function runExamples(page, scope, ending) {
  const blocks = codeBlocks(page, "js").map(({ code }) => code.replace(/^import .*/gm, ""));
  return AsyncFunction(...Object.keys(scope), `${blocks.join("\n")}\n${ending}`)(...Object.values(scope));
}
