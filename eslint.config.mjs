import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import reactHooks from "eslint-plugin-react-hooks";
import typescript from "typescript-eslint";

/** What each folder of `src` may import. `docs/architecture.md` gives the reasons. */
const BASE = ["internals", "scalars", "auth", "limits", "model", "context"];
const LIBRARY = {
  internals: [],
  scalars: ["internals"],
  auth: [],
  limits: ["scalars"],
  model: ["internals", "scalars"],
  context: ["scalars", "auth", "limits", "model"],
  augment: BASE,
  plan: BASE,
  cypher: [...BASE, "plan"],
  database: [...BASE, "plan", "cypher"],
  "data-check": [...BASE, "cypher", "database"],
  resolvers: [...BASE, "plan", "cypher", "database"],
  executor: [...BASE, "resolvers"],
  typegen: [...BASE, "augment", "plan"],
  subgraph: [...BASE, "augment", "plan", "resolvers"],
  subscriptions: [...BASE, "augment", "plan", "database", "resolvers"],
  ogm: [...BASE, "augment", "plan", "database", "resolvers", "typegen", "subscriptions"],
};
/** The folders behind the command. Each may import the whole library, and the library none of them. */
const TOOLS = {
  launcher: [],
  project: [],
  inspect: ["project"],
  check: ["project"],
  server: ["project"],
  dev: ["launcher", "project", "inspect", "server"],
  cli: ["launcher", "project", "inspect", "server", "dev", "check"],
};
const LAYERS = {
  ...LIBRARY,
  ...Object.fromEntries(Object.entries(TOOLS).map(([tool, allowed]) => [tool, [...Object.keys(LIBRARY), ...allowed]])),
};
const FOLDERS = Object.keys(LAYERS);

/** Forbids the files at one depth beneath `src` to import from these folders. */
function forbidAt(files, depth, folders) {
  const regex = `^${depth === 0 ? "\\./" : "\\.\\./".repeat(depth)}(${folders.join("|")})`;
  return {
    files,
    rules: {
      "no-restricted-imports": ["error", { patterns: [{ regex, message: "Imports go one way between layers." }] }],
    },
  };
}

function layerRules([layer, allowed]) {
  const folders = FOLDERS.filter((folder) => folder !== layer && !allowed.includes(folder)).map(
    (folder) => `${folder}/`,
  );
  // The printer reads plans, and knows nothing of how they are made.
  if (layer === "cypher") folders.push("plan/(?!data/)");
  return [1, 2, 3, 4].map((depth) => forbidAt([`src/${layer}/${"*/".repeat(depth - 1)}*.{ts,tsx}`], depth, folders));
}

export default defineConfig(
  { ignores: ["**/dist", "**/.subgraph-kit"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    rules: {
      "no-undef": "off",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  {
    files: ["src/**/*.{ts,tsx}"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-non-null-assertion": "error",
      "@typescript-eslint/consistent-type-imports": ["error", { fixStyle: "inline-type-imports" }],
      "@typescript-eslint/no-import-type-side-effects": "error",
      "@typescript-eslint/switch-exhaustiveness-check": ["error", { considerDefaultExhaustiveForUnions: true }],
    },
  },
  {
    files: ["src/dev/page/**/*.{ts,tsx}"],
    plugins: { "react-hooks": reactHooks },
    rules: {
      "react-hooks/rules-of-hooks": "error",
      "react-hooks/exhaustive-deps": "error",
      "no-restricted-syntax": [
        "error",
        {
          selector: "[name=/^(dangerouslySetInnerHTML|innerHTML|outerHTML|insertAdjacentHTML)$/]",
          message: "Stored text and names must stay text.",
        },
      ],
    },
  },
  forbidAt(
    ["src/*.ts"],
    0,
    Object.keys(TOOLS).map((tool) => `${tool}/`),
  ),
  Object.entries(LAYERS)
    .filter(([layer]) => layer !== "cli")
    .flatMap(layerRules),
);
