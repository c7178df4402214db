import { fileURLToPath } from "node:url";
import { startNeo4j } from "../../src/launcher/start.js";

/** A server with the three APOC functions that `@neo4j/graphql` calls, so that it can run beside us. */
export function startPeerNeo4j() {
  const source = fileURLToPath(new URL("PeerFunctions.java", import.meta.url));
  return startNeo4j({ plugins: { names: ["apoc"], javaSources: [source] }, onProgress: console.log });
}

/** Starts a server for a Vitest project, unless the variable names a throwaway one that is running already. */
export async function provideServer(project, variable, start) {
  const running = process.env[variable];
  const server = running ? undefined : await start();
  project.provide("neo4jUri", running ?? server.uri);
  return () => server?.stop();
}
