// Bundles the dev page with all that it uses, so that it needs no CDN and the package's users install no React.
import { cpSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const SOURCE = "src/dev/page";
const OUTPUT = "dist/dev/page";
const FONTS =
  "GraphiQL's style sheet embeds the fonts Roboto (Apache License 2.0) and Fira Code (SIL Open Font License 1.1).";

/** The licence of each package that has a file in the bundle. A package with no licence file has it named. */
function licencesOf(files) {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const licences = [...folders].map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, "utf8").trim() : ""}`.trim();
  });
  return [...new Set(licences)].sort();
}

const { metafile } = await build({
  entryPoints: [`${SOURCE}/main.tsx`, `${SOURCE}/main.css`],
  entryNames: "graphiql.min",
  outdir: OUTPUT,
  bundle: true,
  minify: true,
  target: "es2022",
  // Without this, a package that is both imported and required is taken as CommonJS, and cannot be pruned.
  mainFields: ["browser", "module", "main"],
  metafile: true,
  logLevel: "error",
});
cpSync(`${SOURCE}/index.html`, `${OUTPUT}/index.html`);
writeFileSync(
  `${OUTPUT}/LICENSES.txt`,
  `${[FONTS, ...licencesOf(Object.keys(metafile.inputs))].join("\n\n---\n\n")}\n`,
);
