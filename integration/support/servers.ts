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

/** Starts a server for each worker of a Vitest project, unless the variable names a throwaway one that is running already. */
export async function provideServers(project, variable, start) {
  const running = process.env[variable];
  const starts = await Promise.allSettled(Array.from({ length: running ? 0 : project.config.maxWorkers }, start));
  const servers = starts.flatMap(({ value }) => value ?? []);
  const stop = () => Promise.all(servers.map((server) => server.stop()));
  const failure = starts.find(({ reason }) => reason);
  if (failure) {
    await stop();
    throw failure.reason;
  }
  project.provide("neo4jUris", running ? [running] : servers.map(({ uri }) => uri));
  return stop;
}
