import { int } from "neo4j-driver";
import type { Embedding, ReadPlan } from "../plan/data/read.js";
import { answer, itemsInARecord, weightOf } from "./answer.js";
import { printCall } from "./call.js";
import { printColumn } from "./column.js";
import { Printer, type PrintOptions, type Statement } from "./printer.js";
import { Projection } from "./projection.js";
import { printRows } from "./rows.js";
import { newScope, type Scope } from "./scope.js";
import { guardSize } from "./size-guard.js";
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
  const [result, results] = [scope.variable(cypher`result`), scope.variable(cypher`results`)];
  return {
    text: clauses(printCall(plan.effect, scope, result), cypher`WITH collect(${result}) AS ${results}`),
    ahead: new Map([[plan.effect, results]]),
  };
}

/** Rows so heavy that a record would hold no more than this many are sent one by one, and decoded while Neo4j works on. */
const FEW = 8;

/**
 * The answer is the root's row. With `repeat`, its one column lists such a row for each representation.
 *
 *     WITH *, COLLECT { … } AS teas_1 RETURN [<columns>] AS data
 *     UNWIND range(0, $p0) AS index_1 WITH *, COLLECT { … } AS teas_1 WITH collect([<columns>]) AS rows_1 RETURN [rows_1] AS data
 */
export function printRead(plan: ReadPlan, options?: PrintOptions): Statement {
  const printer = new Printer(options);
  const root = newScope(printer);
  const { text, ahead } = printAhead(plan, root);
  const index = plan.repeat === undefined ? undefined : root.variable(cypher`index`);
  // Most statements have neither, and are spared the copy.
  const scope = ahead || index ? { ...root, ahead, index, imports: index ? [index] : [] } : root;
  const [only, other] = plan.columns;
  if (only?.kind === "rows" && !other && !index && !text && itemsInARecord(weightOf(only) ?? 1) <= FEW) {
    const { text, row } = printRows(only, scope);
    return printer.statement(clauses(text, cypher`RETURN [[${row}]] AS data`), [0]);
  }

  const projection = new Projection(scope);
  const columns = plan.columns.map((column) => ({
    text: printColumn(column, projection.value(column), scope),
    weight: weightOf(column),
  }));
  if (!index) return answer(clauses(text, projection.ahead), columns, root);
  const rows = root.variable(cypher`rows`);
  const { text: guard, row } = guardSize([plan.columns], list(columns.map((column) => column.text)), scope);
  const body = clauses(
    cypher`UNWIND range(0, ${root.send(int((plan.repeat ?? 0) - 1))}) AS ${index}`,
    projection.ahead,
    guard,
    cypher`WITH collect(${row}) AS ${rows}`,
  );
  return answer(body, [{ text: rows, weight: columns.reduce((sum, { weight = 1 }) => sum + weight, 0) }], root);
}
