import type { Session } from "neo4j-driver";

/** The statements use `CALL (x) { … }` and the `CYPHER 5` prefix, and 5.26 is the release with long-term support. */
export async function checkCompatibility(session: Session): Promise<void> {
  const { records } = await session.run<{ version: string }>(
    "CALL dbms.components() YIELD name, versions WHERE name = 'Neo4j Kernel' RETURN versions[0] AS version",
  );
  const version = records[0]?.get("version") ?? "unknown";
  const [major = 0, minor = 0] = version.split(".").map((part) => parseInt(part));
  if (major < 5 || (major === 5 && minor < 26))
    throw new Error(`neo4j-subgraph-kit needs Neo4j 5.26 or later, and this database is ${version}.`);
}
