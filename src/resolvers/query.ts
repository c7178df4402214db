import { printRead } from "../cypher/read.js";
import { read, write, type Answer } from "../database/database.js";
import { printOptions } from "../database/lossy-driver.js";
import { Arguments } from "../plan/input.js";
import { countAnswer } from "../plan/limits/answer-size.js";
import { planQuery, type Query } from "../plan/query.js";
import { newRequest, type Request } from "../plan/request.js";
import type { Selection } from "../plan/shape.js";
import { decode } from "./decode.js";
import type { Data } from "./held.js";
import { clientOf, type Call } from "./runtime.js";

/** Runs a query's statement. `check` may refuse its row, which undoes a `@cypher` mutation. */
export async function fetchRow(
  call: Call,
  request: Request,
  { plan }: Query,
  check?: (row: readonly unknown[]) => void,
): Promise<readonly unknown[]> {
  const statement = printRead(plan, printOptions(request));
  const client = clientOf(call, request);
  const checked = ({ row }: Answer): readonly unknown[] => {
    check?.(row);
    return row;
  };
  return plan.effect ? write(client, (run) => run(statement).then(checked)) : checked(await read(client, statement));
}

/** The row that the query's shape reads, once it is known to fit the limit `values`. */
export function fetchAnswer(call: Call, request: Request, query: Query): Promise<readonly unknown[]> {
  return fetchRow(call, request, query, (row) => countAnswer(query.shape, row, call.values.answered));
}

/** Plan, print, run, decode. */
export async function resolveQuery(call: Call, selection: Selection, args: Data): Promise<unknown> {
  const request = newRequest(call.caller);
  const query = planQuery(request, selection, new Arguments(selection, args));
  return decode(query.shape, await fetchAnswer(call, request, query), {});
}
