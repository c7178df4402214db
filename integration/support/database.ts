import neo4j from "neo4j-driver";
import { afterAll, inject } from "vitest";
import { toJson } from "../../src/scalars/json.js";

/** This worker's own server. */
export const uri: string = inject("neo4jUris")[Number(process.env.VITEST_POOL_ID) - 1];
export const driver = neo4j.driver(uri);
afterAll(() => driver.close());

/** Runs a statement, and gives its rows as JSON. */
export async function cypher(text, parameters = {}) {
  const { records } = await driver.executeQuery(text, parameters);
  return records.map((record) => toJson(record.toObject()));
}

/** Erases the graph, its constraints and its indexes, and then runs the statements. */
export async function seed(...statements) {
  await cypher("MATCH (n) DETACH DELETE n");
  for (const { name } of await cypher("SHOW CONSTRAINTS YIELD name")) await cypher(`DROP CONSTRAINT \`${name}\``);
  for (const { name } of await cypher("SHOW INDEXES YIELD name, type WHERE type <> 'LOOKUP' RETURN name"))
    await cypher(`DROP INDEX \`${name}\``);
  for (const statement of statements) await cypher(statement);
}
