import { int } from "neo4j-driver";
import type { Embedding, ReadPlan } from "../plan/plan.js";
import { printCall } from "./call.js";
import { Projection } from "./projection.js";
import { Printer, newScope, type Scope, type Statement } from "./scope.js";
import { clauses, cypher, list, type Cypher } from "./text.js";

function embeddingOf({ columns: [column] }: ReadPlan): Embedding | undefined {
  const feed = column && "match" in column ? column.match.feed : undefined;
  return feed?.kind === "vector" && "provider" in feed.query ? feed.query : undefined;
}

/** What must happen once however many columns read its result: a `@cypher` mutation, or a call to an embedding provider. */
function printAhead(plan: ReadPlan, scope: Scope): { text?: Cypher; ahead?: Scope["ahead"] } {
  const embedding = embeddingOf(plan);
  if (embedding) {
    const vector = scope.variable(cypher`vector`);
    const { phrase, provider, settings } = embedding;
    const text = cypher`WITH genai.vector.encode(${scope.send(phrase)}, ${scope.send(provider)}, ${scope.send(settings)}) AS ${vector}`;
    return { text, ahead: new Map([[embedding, vector]]) };
  }
  if (!plan.effect) return {};
  const [result, results] = [scope.variable(cypher`v`), scope.variable(cypher`results`)];
  return {
    text: clauses(printCall(plan.effect, scope, result), cypher`WITH collect(${result}) AS ${results}`),
    ahead: new Map([[plan.effect, results]]),
  };
}

/**
 * The answer is one record with one value: the root's row, or with `repeat` a list of such rows.
 *
 *     RETURN [<columns>] AS data
 *     UNWIND range(0, $p0) AS _i0 RETURN collect([<columns>]) AS data
 */
export function printRead(plan: ReadPlan): Statement {
  const printer = new Printer();
  const root = newScope(printer);
  const { text, ahead } = printAhead(plan, root);
  const index = plan.repeat === undefined ? undefined : root.variable(cypher`i`);
  const projection = new Projection({ ...root, ahead, index, carried: index ? [index] : [] });
  const row = list(plan.columns.map((column) => projection.value(column)));
  const repeat = index && cypher`UNWIND range(0, ${root.send(int((plan.repeat ?? 0) - 1))}) AS ${index}`;
  return printer.statement(
    clauses(text, repeat, projection.ahead, cypher`RETURN ${index ? cypher`collect(${row})` : row} AS data`),
  );
}
