import { printRead } from "../cypher/read.js";
import { read, write } from "../database/database.js";
import { printOptions } from "../database/lossy-driver.js";
import { Arguments } from "../plan/input.js";
import { planQuery, type Query } from "../plan/query.js";
import { newRequest, type Request } from "../plan/request.js";
import type { Selection } from "../plan/shape.js";
import { decode } from "./decode.js";
import type { Data } from "./held.js";
import type { Call } from "./runtime.js";

export async function fetchRow(request: Request, { plan }: Query): Promise<readonly unknown[]> {
  const statement = printRead(plan, printOptions(request));
  const { row } = await (plan.effect ? write(request, (run) => run(statement)) : read(request, statement));
  return row;
}

/** Plan, print, run, decode. */
export async function resolveQuery({ caller }: Call, selection: Selection, args: Data): Promise<unknown> {
  const request = newRequest(caller);
  const query = planQuery(request, selection, new Arguments(selection, args));
  return decode(query.shape, await fetchRow(request, query), {});
}
