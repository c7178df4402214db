import type { Driver, Integer } from "neo4j-driver";
import { name as escapeName } from "../../cypher/text.js";
import type { Model } from "../../model/model.js";
import { nodeTypes } from "../../model/navigate.js";
import { isPlaceholder } from "../../model/placeholder.js";
import { inReadTransaction } from "../read-transaction.js";

/** The number of nodes of each stored type. Neo4j keeps a count for each label, so a type with one scans nothing. */
export function countNodes(driver: Driver, models: readonly Model[]): Promise<Record<string, number>> {
  // A label that comes from the request has no one count.
  const types = models
    .flatMap(nodeTypes)
    .filter(({ isStored, labels }) => isStored && !labels.some(isPlaceholder))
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
