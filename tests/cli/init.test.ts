import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { project } from "../support/cli.js";

test("--api 7 gives a project that is for version 7 with no flag", async () => {
  const folder = project();
  expect((await folder.run(["init", "--api", "7"])).code).toBe(0);
  expect(folder.read("books/schema.graphql")).toMatch(/^extend schema @generate\(api: 7\)\n/);
  expect(folder.read("package.json") + folder.read("compose.yaml")).not.toContain("--api");
  expect(await folder.run(["explain", "books", "tour.graphql"])).toMatchObject({ code: 0 });
  expect(folder.read(".dockerignore")).toContain(".env");
});

test("a project that has a Dockerfile keeps it, and gets no compose file", async () => {
  const folder = project({ Dockerfile: "FROM scratch" });
  expect((await folder.run(["init"])).code).toBe(0);
  expect([folder.read("Dockerfile"), existsSync(join(folder.path, "compose.yaml"))]).toEqual(["FROM scratch", false]);
});
