import { mkdir } from "node:fs/promises";
import { resolve } from "node:path";
import { GenericContainer, Wait, getContainerRuntimeClient } from "testcontainers";
import { freePort } from "./free-port.js";
import { neo4jVersion, type LocalNeo4j, type LocalOptions } from "./server.js";

export function hasDocker(): Promise<boolean> {
  return getContainerRuntimeClient().then(
    () => true,
    () => false,
  );
}

class LoopbackContainer extends GenericContainer {
  /** Docker would publish the port on every interface, and this server has no password. */
  publishOnLoopback(port: number): this {
    this.withExposedPorts({ container: 7687, host: port });
    this.hostConfig.PortBindings = { "7687/tcp": [{ HostIp: "127.0.0.1", HostPort: String(port) }] };
    return this;
  }
}

export async function startInDocker(options: LocalOptions): Promise<LocalNeo4j> {
  const { dataDirectory, port: given, plugins, onProgress } = options;
  const image = process.env.NEO4J_IMAGE ?? `neo4j:${neo4jVersion(options)}`;
  onProgress?.(`Starting ${image} in Docker.`);
  const port = given ?? (await freePort());
  const container = new LoopbackContainer(image)
    .publishOnLoopback(port)
    .withEnvironment({ NEO4J_AUTH: "none", ...(plugins && { NEO4J_PLUGINS: JSON.stringify(plugins.names) }) })
    .withWaitStrategy(Wait.forLogMessage("Started."))
    .withStartupTimeout(180_000);
  if (dataDirectory) {
    await mkdir(dataDirectory, { recursive: true });
    container.withBindMounts([{ source: resolve(dataDirectory), target: "/data" }]);
    // Otherwise the image gives the folder to a user of its own, and its owner cannot delete it.
    if (process.platform === "linux") container.withUser(`${process.getuid?.()}:${process.getgid?.()}`);
  }
  const started = await container.start();
  const end = async (timeout: number): Promise<void> => void (await started.stop({ timeout }));
  return { uri: `bolt://127.0.0.1:${port}`, stop: () => end(dataDirectory ? 30_000 : 0), kill: () => end(0) };
}
