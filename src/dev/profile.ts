import type { Driver, ProfiledPlan } from "neo4j-driver";
import type { EndedStatement } from "../database/statement-channel.js";
import { adviseIndexes, detailsOf, operatorOf } from "../inspect/query-plan.js";
import type { Model } from "../model/model.js";
import { inReadTransaction } from "./read-transaction.js";
import type { Operator, Profile } from "./protocol.js";

function operatorsOf(plan: ProfiledPlan, depth: number): Operator[] {
  const [first, ...others] = plan.children;
  return [
    { name: operatorOf(plan), details: detailsOf(plan), depth, rows: plan.rows, hits: plan.dbHits },
    ...others.flatMap((other) => operatorsOf(other, depth + 1)),
    ...(first ? operatorsOf(first, depth) : []),
  ];
}

/** Runs a statement again under `PROFILE`, provided that Neo4j called it a read when it first ran. */
export async function profile(
  driver: Driver,
  { text, parameters, outcome }: EndedStatement,
  models: readonly Model[],
): Promise<Profile> {
  if ("error" in outcome || !outcome.isRead) throw new Error("Only a read can be profiled, since profiling runs it.");
  const { summary } = await inReadTransaction(driver, async (transaction) =>
    transaction.run(`PROFILE ${text}`, parameters),
  );
  if (!summary.profile) throw new Error("Neo4j gave no profile of this statement.");
  return { operators: operatorsOf(summary.profile, 0), advice: adviseIndexes(summary.profile, models) };
}
