// Tells subscribers in this process of each statement that has ended. `dev` draws its timeline from it, and `serve` its metrics.
import { channel } from "node:diagnostics_channel";
import type { QueryResult } from "neo4j-driver";
import { joinSlices } from "../cypher/answer.js";
import type { Statement } from "../cypher/printer.js";
import type { Neo4jGraphQLContext } from "../options.js";

export interface EndedStatement {
  readonly text: string;
  readonly parameters: Statement["parameters"];
  readonly context: Neo4jGraphQLContext;
  /** By `performance.now()`. */
  readonly startedAt: number;
  readonly milliseconds: number;
  readonly outcome: { readonly rows: number; readonly isRead: boolean } | { readonly error: unknown };
}

export const statementChannel = channel("neo4j-subgraph-kit:statement");

/** A record is a slice of the answer, so the rows are the items of the answer's longest list. */
function rowCount(statement: Statement, { records }: QueryResult): number {
  if (statement.sliced.length === 0) return records.length;
  const row = joinSlices(
    statement,
    records.map((record) => record.get(0) as unknown[]),
  );
  return Math.max(...statement.sliced.map((index) => (row[index] as unknown[] | null)?.length ?? 0));
}

/** Runs `send`, and publishes how the statement ended. */
export function published(
  statement: Statement,
  context: Neo4jGraphQLContext,
  send: () => Promise<QueryResult>,
): Promise<QueryResult> {
  if (!statementChannel.hasSubscribers) return send();
  const startedAt = performance.now();
  const { text, parameters } = statement;
  const publish = (outcome: EndedStatement["outcome"]): void =>
    statementChannel.publish({
      text,
      parameters,
      context,
      startedAt,
      milliseconds: performance.now() - startedAt,
      outcome,
    });
  return send().then(
    (result) => {
      publish({
        // Counting joins the slices again, so only a subscriber that asks pays for it.
        get rows() {
          return rowCount(statement, result);
        },
        isRead: result.summary.queryType === "r",
      });
      return result;
    },
    (error: unknown) => {
      publish({ error });
      throw error;
    },
  );
}
