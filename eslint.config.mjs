import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

/** What each folder of `src` may import. `docs/architecture.md` gives the reasons. */
const LAYERS = {
  scalars: [],
  auth: [],
  model: ["scalars"],
  augment: ["scalars", "model"],
  plan: ["scalars", "model"],
  cypher: ["scalars", "model", "plan"],
  database: ["scalars", "model", "plan", "cypher"],
  resolvers: ["scalars", "auth", "model", "plan", "cypher", "database"],
  typegen: ["scalars", "model", "augment", "plan"],
  subgraph: ["scalars", "model", "augment", "plan", "resolvers"],
  subscriptions: ["scalars", "auth", "model", "augment", "plan", "cypher", "database", "resolvers"],
  ogm: ["scalars", "auth", "model", "augment", "plan", "database", "resolvers", "typegen", "subscriptions"],
};
const FOLDERS = [...Object.keys(LAYERS), "cli"];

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
    files: ["src/**/*.ts"],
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
  forbid(["src/*.ts"], ["cli"]),
  Object.entries(LAYERS).map(([layer, allowed]) =>
    forbid(
      [`src/${layer}/**`],
      FOLDERS.filter((folder) => folder !== layer && !allowed.includes(folder)),
    ),
  ),
);
