// Prints the searches of a full-text or vector index.
import { int } from "neo4j-driver";
import { defined } from "../errors.js";
import type { Feed, VectorFeed } from "../plan/data/read.js";
import type { BoundClauses } from "./match.js";
import { bound, type Scope } from "./scope.js";
import { clauses, cypher, type Cypher } from "./text.js";

/** Binds the scope's node to each result, best first. */
export function printSearch(feed: Extract<Feed, { kind: "fulltext" | "vector" }>, scope: Scope): BoundClauses {
  const score = scope.variable(cypher`score`);
  const index = scope.send(feed.index);
  const search =
    feed.kind === "fulltext"
      ? cypher`db.index.fulltext.queryNodes(${index}, ${scope.send(feed.phrase)})`
      : cypher`db.index.vector.queryNodes(${index}, ${scope.send(int(feed.candidates))}, ${scope.ahead?.get(feed.query) ?? scope.send(feed.query)})`;
  const text = cypher`CALL ${search} YIELD node AS ${bound(scope, "node")}, score AS ${score}`;
  return { text, scope: { ...scope, score } };
}

/** Ends a vector search's candidates once enough of them have been kept. */
export function printNearest({ nearest }: VectorFeed, scope: Scope): Cypher {
  return cypher`WITH * LIMIT ${scope.send(int(nearest))}`;
}

/**
 * Binds a vector search's results again, with `isFarther`. Cypher numbers rows only by way of a list.
 *
 *     WITH collect(tea_1) AS nodes_1, collect(score_1) AS scores_1 UNWIND range(0, size(nodes_1) - 1) AS rank_1
 *     WITH nodes_1[rank_1] AS node_1, scores_1[rank_1] AS score_2, rank_1 >= $p0 AS isFarther_1
 */
export function withRanks({ text, scope }: BoundClauses, foundBefore: number): BoundClauses {
  const { variable } = scope;
  const [nodes, scores, rank] = [variable(cypher`nodes`), variable(cypher`scores`), variable(cypher`rank`)];
  const [node, score, isFarther] = [variable(cypher`node`), variable(cypher`score`), variable(cypher`isFarther`)];
  return {
    text: clauses(
      text,
      cypher`WITH collect(${bound(scope, "node")}) AS ${nodes}, collect(${defined(scope.score, "the score")}) AS ${scores}`,
      cypher`UNWIND range(0, size(${nodes}) - 1) AS ${rank}`,
      cypher`WITH ${nodes}[${rank}] AS ${node}, ${scores}[${rank}] AS ${score}, ${rank} >= ${scope.send(int(foundBefore))} AS ${isFarther}`,
    ),
    scope: { ...scope, node, score, isFarther },
  };
}
