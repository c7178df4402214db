import { mkdir } from "node:fs/promises";
import { isIP, isIPv6 } from "node:net";
import { resolve } from "node:path";
import { GenericContainer, Wait, getContainerRuntimeClient } from "testcontainers";
import { freePort } from "./free-port.js";
import { neo4jVersion, type LocalNeo4j, type LocalOptions } from "./server.js";

const LOOPBACK = "127.0.0.1";

/**
 * Where Docker's published ports are reached, or nothing if no engine answers. That is not loopback when the engine is
 * remote, or when we run in a container ourselves.
 */
export async function dockerHost(): Promise<string | undefined> {
  const client = await getContainerRuntimeClient().catch(() => undefined);
  const host = client?.info.containerRuntime.host;
  return host === "localhost" ? LOOPBACK : host && isIPv6(host) ? `[${host}]` : host;
}

class Neo4jContainer extends GenericContainer {
  /** Docker would publish the port on every interface, and this server has no password. A name tells no interface. */
  publish(host: string, port: number): this {
    const address = host.replace(/^\[|\]$/g, "");
    this.withExposedPorts({ container: 7687, host: port });
    this.hostConfig.PortBindings = { "7687/tcp": [{ HostIp: isIP(address) ? address : "", HostPort: String(port) }] };
    return this;
  }
}

export async function startInDocker(host: string, options: LocalOptions): Promise<LocalNeo4j> {
  const { dataDirectory, port: given, plugins, onProgress } = options;
  const image = process.env.NEO4J_IMAGE ?? `neo4j:${neo4jVersion(options)}`;
  onProgress?.(`Starting ${image} in Docker.`);
  const port = given ?? (await freePort());
  if (host !== LOOPBACK) onProgress?.(`Neo4j has no password, and whoever can reach ${host}:${port} can use it.`);
  const container = new Neo4jContainer(image)
    .publish(host, port)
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
  return { uri: `bolt://${host}:${port}`, stop: () => end(dataDirectory ? 30_000 : 0), kill: () => end(0) };
}
