import type { StatementContext } from "../context/statement.js";
import { printRead } from "../cypher/read.js";
import { read, write, type Answer } from "../database/database.js";
import type { Selection } from "../plan/data/shape.js";
import { Arguments } from "../plan/inputs/input.js";
import { countAnswer } from "../plan/limits/answer-size.js";
import { planQuery, type Query } from "../plan/read/query.js";
import { newStatement, type ResolverCall } from "./call.js";
import { decode } from "./decode.js";
import type { Data } from "./fetched.js";
import { printOptions } from "./print-options.js";

/** Prints and runs a query's statement. `check` may refuse its row, which undoes a `@cypher` mutation. */
export async function fetchRow(
  statement: StatementContext,
  { plan }: Query,
  check?: (row: readonly unknown[]) => void,
): Promise<readonly unknown[]> {
  const printed = printRead(plan, printOptions(statement));
  const checked = ({ row }: Answer): readonly unknown[] => {
    check?.(row);
    return row;
  };
  return plan.effect ? write(statement, (run) => run(printed).then(checked)) : checked(await read(statement, printed));
}

/** The row that the query's shape reads, once it is known to fit the limit `values`. */
export function fetchAnswer(statement: StatementContext, query: Query): Promise<readonly unknown[]> {
  return fetchRow(statement, query, (row) => countAnswer(query.shape, row, statement.request.values.answered));
}

/** Answers a root field that reads: plan, print, run, decode. */
export async function resolveQuery(call: ResolverCall, selection: Selection, args: Data): Promise<unknown> {
  const statement = newStatement(call);
  const query = planQuery(statement, selection, new Arguments(selection, args));
  return decode(query.shape, await fetchAnswer(statement, query), {});
}
