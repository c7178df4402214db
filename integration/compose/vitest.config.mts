import { defineConfig } from "vitest/config";

// These tests start nothing: they need the stack of `docker compose up`, or any other deployment of the example.
export default defineConfig({ test: { include: ["integration/compose/*.e2e.ts"], testTimeout: 120_000 } });
