import { defineConfig } from "vitest/config";

// The tests have Neo4j plan thousands of new statements, and end before Java's optimising compiler has paid for itself.
process.env.JAVA_TOOL_OPTIONS ??= "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:ReservedCodeCacheSize=256m";

// A server has one database, so each worker gets a server of its own.
const maxWorkers = process.env.TEST_NEO4J_URI || process.env.TEST_PEER_NEO4J_URI ? 1 : 2;
const onDatabase = { testTimeout: 180_000, hookTimeout: 180_000 };

export default defineConfig({
  // Vite would take graphql's ES build, and the libraries beside us take its CommonJS one. Types of the two do not mix.
  resolve: { alias: [{ find: /^graphql$/, replacement: "graphql/index.js" }] },
  test: {
    // A gateway made in a test would otherwise report to Apollo.
    env: { TZ: "UTC", APOLLO_TELEMETRY_DISABLED: "true" },
    maxWorkers,
    projects: [
      { extends: true, test: { name: "unit", include: ["tests/**/*.test.ts"], testTimeout: 120_000 } },
      {
        extends: true,
        test: {
          ...onDatabase,
          name: "integration",
          include: ["integration/**/*.test.ts"],
          exclude: ["integration/{differential,services}/**", "**/*.long.test.ts"],
          globalSetup: "integration/support/plain-server.ts",
        },
      },
      {
        extends: true,
        test: {
          ...onDatabase,
          name: "long",
          include: ["integration/**/*.long.test.ts"],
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
          // Browsers, routers and installs each want the machine to themselves.
          maxWorkers: 1,
          sequence: { groupOrder: 1 },
          include: ["integration/services/**/*.test.ts"],
          globalSetup: "integration/support/plain-server.ts",
        },
      },
    ],
  },
});
