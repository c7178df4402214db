import { hasJava, startOnJava } from "./java.js";
import { neo4jVersion, type LocalNeo4j, type LocalOptions } from "./server.js";

/** In Docker where an engine answers, or else on Java. `NEO4J_RUNTIME` allows only one of the two. */
export async function startNeo4j(options: LocalOptions = {}): Promise<LocalNeo4j> {
  const runtime = process.env.NEO4J_RUNTIME || undefined;
  if (runtime && runtime !== "docker" && runtime !== "java")
    throw new Error(`NEO4J_RUNTIME must be docker or java, and is "${runtime}".`);
  if (runtime !== "java") {
    const { hasDocker, startInDocker } = await import("./docker.js");
    if (await hasDocker()) return startInDocker(options);
  }
  if (runtime !== "docker" && (await hasJava(neo4jVersion(options)))) return startOnJava(options);
  const ways = { docker: "install and start Docker", java: "install Java 17 or later and Maven" };
  throw new Error(`To run Neo4j, ${runtime ? ways[runtime as keyof typeof ways] : `${ways.docker}, or ${ways.java}`}.`);
}
