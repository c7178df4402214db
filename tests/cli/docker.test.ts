// No Docker engine is needed: Testcontainers' own container is configured as ever, and only its start is replaced.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { parse } from "yaml";
import { localUri, startNeo4j } from "../../src/launcher/start.js";

const engine = vi.hoisted(() => ({ host: "", bindings: undefined }));

vi.mock("testcontainers", async (original) => {
  const { GenericContainer, Wait } = await original();
  class Unstarted extends GenericContainer {
    async start() {
      engine.bindings = this.hostConfig.PortBindings;
    }
  }
  const getContainerRuntimeClient = async () => ({ info: { containerRuntime: { host: engine.host } } });
  return { GenericContainer: Unstarted, Wait, getContainerRuntimeClient };
});

test.each([
  ["localhost", "127.0.0.1", "127.0.0.1", false],
  ["192.0.2.1", "192.0.2.1", "192.0.2.1", true],
  ["2001:db8::1", "[2001:db8::1]", "2001:db8::1", true],
  ["docker.example", "docker.example", "", true],
])("where Testcontainers reports %s, Neo4j is reached at %s", async (reported, host, HostIp, warns) => {
  vi.stubEnv("NEO4J_RUNTIME", "docker");
  engine.host = reported;
  const told = [];
  const { uri } = await startNeo4j({ port: 7000, onProgress: (line) => told.push(line) });
  expect([uri, await localUri(7000)]).toEqual([`bolt://${host}:7000`, `bolt://${host}:7000`]);
  expect(engine.bindings).toEqual({ "7687/tcp": [{ HostIp, HostPort: "7000" }] });
  expect(told.some((line) => line.includes("no password"))).toBe(warns);
});

test("the compose file stops at a password that Neo4j's image would refuse", () => {
  const { services } = parse(readFileSync(new URL("../../docker-compose.yml", import.meta.url), "utf8"));
  expect(services.neo4j.depends_on).toHaveProperty("check-password");
  const [shell, ...args] = services["check-password"].entrypoint.map((word) => word.replaceAll("$$", "$"));
  const check = (PASSWORD) => spawnSync(shell, args, { env: { ...process.env, PASSWORD }, encoding: "utf8" });
  expect(check("a+b= #long").status).toBe(0);
  expect(check("a/b-long-enough")).toMatchObject({ status: 1, stderr: expect.stringContaining("takes no /") });
});
