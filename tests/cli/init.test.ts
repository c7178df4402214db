import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { project } from "../support/cli.js";

test("--api 7 gives a project whose scripts and tour are for version 7", async () => {
  const folder = project();
  expect((await folder.run(["init", "--api", "7"])).code).toBe(0);
  for (const script of Object.values(JSON.parse(folder.read("package.json")).scripts))
    expect(script).toMatch(/--api 7$/);
  expect(await folder.run(["explain", "books", "tour.graphql", "--api", "7"])).toMatchObject({ code: 0 });
  expect(folder.read(".dockerignore")).toContain(".env");
});

test("a project that has a Dockerfile keeps it, and gets no compose file", async () => {
  const folder = project({ Dockerfile: "FROM scratch" });
  expect((await folder.run(["init"])).code).toBe(0);
  expect([folder.read("Dockerfile"), existsSync(join(folder.path, "compose.yaml"))]).toEqual(["FROM scratch", false]);
});
