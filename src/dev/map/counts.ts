import type { Driver, Integer } from "neo4j-driver";
import { name as escapeName } from "../../cypher/text.js";
import type { Neo4jGraphQL } from "../../library.js";
import { inReadTransaction } from "../read-transaction.js";

/** The number of nodes of each stored type. Neo4j keeps a count for each label, so a type with one scans nothing. */
export function countNodes(driver: Driver, libraries: readonly Neo4jGraphQL[]): Promise<Record<string, number>> {
  const entities = libraries.flatMap((library) => [...library.context.model.entities.values()]);
  // A label that comes from the request has no one count.
  const types = entities
    .filter((entity) => entity.kind === "node")
    .filter(({ isStored, labels }) => isStored && !labels.some((label) => label.startsWith("$")))
    .sort((a, b) => Number(b.foreign) - Number(a.foreign));
  const labelsByType = new Map(types.map(({ name, labels }) => [name, labels]));
  return inReadTransaction(driver, async (transaction) => {
    const counts: [string, number][] = [];
    for (const [name, labels] of labelsByType) {
      const { records } = await transaction.run<{ count: Integer }>(
        `MATCH (n:${labels.map(escapeName).join(":")}) RETURN count(n) AS count`,
      );
      counts.push([name, Number(records[0]?.get("count"))]);
    }
    return Object.fromEntries(counts);
  });
}
