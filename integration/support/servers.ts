import { fileURLToPath } from "node:url";
import { startNeo4j } from "../../src/launcher/start.js";

/** A server with the three APOC functions that `@neo4j/graphql` calls, so that it can run beside us, and with `db.cdc.*`. */
export function startPeerNeo4j() {
  const javaSources = ["PeerFunctions.java", "ChangeCapture.java"].map((file) =>
    fileURLToPath(new URL(file, import.meta.url)),
  );
  // Neo4j keeps plugins out of `db.*` unless this list says otherwise.
  const javaSettings = ["internal.dbms.reserved_procedure_namespaces=dbms.*"];
  return startNeo4j({ plugins: { names: ["apoc"], javaSources, javaSettings }, onProgress: console.log });
}

/** Starts a server for a Vitest project, unless the variable names a throwaway one that is running already. */
export async function provideServer(project, variable, start) {
  const running = process.env[variable];
  const server = running ? undefined : await start();
  project.provide("neo4jUri", running ?? server.uri);
  return () => server?.stop();
}
