import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import reactHooks from "eslint-plugin-react-hooks";
import typescript from "typescript-eslint";

/** What each folder of `src` may import. `docs/architecture.md` gives the reasons. */
const LIBRARY = {
  scalars: [],
  auth: [],
  model: ["scalars"],
  augment: ["scalars", "model"],
  plan: ["scalars", "model"],
  cypher: ["scalars", "model", "plan"],
  database: ["scalars", "model", "plan", "cypher"],
  "data-check": ["scalars", "model", "cypher", "database"],
  resolvers: ["scalars", "auth", "model", "plan", "cypher", "database"],
  typegen: ["scalars", "model", "augment", "plan"],
  subgraph: ["scalars", "model", "augment", "plan", "resolvers"],
  subscriptions: ["scalars", "auth", "model", "augment", "plan", "cypher", "database", "resolvers"],
  ogm: ["scalars", "auth", "model", "augment", "plan", "database", "resolvers", "typegen", "subscriptions"],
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

function forbid(files, folders) {
  const regex = `^(\\./|(\\.\\./)+)(${folders.join("|")})/`;
  return {
    files,
    rules: {
      "no-restricted-imports": ["error", { patterns: [{ regex, message: "Imports go one way between layers." }] }],
    },
  };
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
  forbid(["src/*.ts"], Object.keys(TOOLS)),
  Object.entries(LAYERS)
    .filter(([layer]) => layer !== "cli")
    .map(([layer, allowed]) =>
      forbid(
        [`src/${layer}/**`],
        FOLDERS.filter((folder) => folder !== layer && !allowed.includes(folder)),
      ),
    ),
);
