import { defineConfig } from "vitest/config";

// Each server has one database, so the files that use it run one after another.
const onDatabase = { fileParallelism: false, testTimeout: 180_000, hookTimeout: 180_000 };

export default defineConfig({
  // Vite would take graphql's ES build, and the libraries beside us take its CommonJS one. Types of the two do not mix.
  resolve: { alias: [{ find: /^graphql$/, replacement: "graphql/index.js" }] },
  test: {
    // A gateway made in a test would otherwise report to Apollo.
    env: { TZ: "UTC", APOLLO_TELEMETRY_DISABLED: "true" },
    projects: [
      { extends: true, test: { name: "unit", include: ["tests/**/*.test.ts"], testTimeout: 120_000 } },
      {
        extends: true,
        test: {
          ...onDatabase,
          name: "integration",
          include: ["integration/**/*.test.ts"],
          exclude: ["integration/{differential,services}/**"],
          globalSetup: "integration/support/plain-server.ts",
        },
      },
      {
        extends: true,
        test: {
          ...onDatabase,
          name: "differential",
          include: ["integration/differential/**/*.test.ts"],
          globalSetup: "integration/support/peer-server.ts",
        },
      },
      {
        extends: true,
        test: {
          ...onDatabase,
          name: "services",
          include: ["integration/services/**/*.test.ts"],
          globalSetup: "integration/support/plain-server.ts",
        },
      },
    ],
  },
});
