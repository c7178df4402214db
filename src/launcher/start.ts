import { hasJava, startOnJava } from "./java.js";
import { neo4jVersion, type LocalNeo4j, type LocalOptions } from "./server.js";

async function hostOfDocker(): Promise<string | undefined> {
  return process.env.NEO4J_RUNTIME === "java" ? undefined : (await import("./docker.js")).dockerHost();
}

/** The address that `startNeo4j` will give for `port`, for a caller that needs it first. */
export async function localUri(port: number): Promise<string> {
  return `bolt://${(await hostOfDocker()) ?? "127.0.0.1"}:${port}`;
}

/** In Docker where an engine answers, or else on Java. `NEO4J_RUNTIME` allows only one of the two. */
export async function startNeo4j(options: LocalOptions = {}): Promise<LocalNeo4j> {
  const runtime = process.env.NEO4J_RUNTIME || undefined;
  if (runtime && runtime !== "docker" && runtime !== "java")
    throw new Error(`NEO4J_RUNTIME must be docker or java, and is "${runtime}".`);
  const host = await hostOfDocker();
  if (host) return (await import("./docker.js")).startInDocker(host, options);
  if (runtime !== "docker" && (await hasJava(neo4jVersion(options)))) return startOnJava(options);
  const ways = { docker: "install and start Docker", java: "install Java 17 or later and Maven" };
  throw new Error(`To run Neo4j, ${runtime ? ways[runtime as keyof typeof ways] : `${ways.docker}, or ${ways.java}`}.`);
}
