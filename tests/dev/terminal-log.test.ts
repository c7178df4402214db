import { afterEach, expect, test, vi } from "vitest";
import { terminalLog } from "../../src/dev/terminal-log.js";

const OWN = "    at label (/shop/catalog/resolvers.ts:4:9)";
const OTHERS = [
  "    at Array.map (<anonymous>)",
  "    at executeField (/shop/node_modules/graphql/execution/execute.js:500:18)",
  "    at async Promise.all (index 0)",
  "    at process.processTicksAndRejections (node:internal/process/task_queues:95:5)",
];

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

test.each([
  ["the user's own frames", [OWN, ...OTHERS], undefined, [OWN]],
  ["the first frames, where none is the user's", OTHERS, undefined, OTHERS.slice(0, 3)],
  ["every frame, under DEBUG", [OWN, ...OTHERS], "1", [OWN, ...OTHERS]],
])("an error is printed with %s", (_, frames, debug, expected) => {
  vi.stubEnv("DEBUG", debug);
  const printed = vi.spyOn(console, "error").mockImplementation(() => {});
  const err = Object.assign(new Error("No water."), { stack: ["Error: No water.", ...frames].join("\n") });
  terminalLog().error({ err }, err.message);
  expect(printed.mock.calls).toEqual([[["Error: No water.", ...expected].join("\n")]]);
});
