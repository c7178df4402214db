import { hasDocker, startInDocker } from "./docker.js";
import { hasJava, startOnJava } from "./java.js";
import type { LocalNeo4j, LocalOptions } from "./server.js";

export async function startNeo4j(options: LocalOptions = {}): Promise<LocalNeo4j> {
  if (await hasDocker()) return startInDocker(options);
  if (await hasJava()) return startOnJava(options);
  throw new Error("To run Neo4j, install and start Docker, or install Java 17 or later and Maven.");
}
