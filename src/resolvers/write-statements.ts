// Plans a generated mutation field, and runs its statements: one, or for an upsert two.
import type { ResultEntry } from "../cypher/journal.js";
import type { Statement } from "../cypher/printer.js";
import { printWrite } from "../cypher/write.js";
import type { Answer, Run } from "../database/database.js";
import type { OutputMeaning } from "../model/meaning.js";
import type { Selection, Shape } from "../plan/data/shape.js";
import type { Arguments } from "../plan/inputs/input.js";
import { planCreate, planDelete, planUpdate, type Mutation } from "../plan/write/mutation.js";
import type { WritePlanner } from "../plan/write/planner.js";
import { Upsert } from "../plan/write/upsert.js";
import { printOptions } from "./print-options.js";

export type MutationMeaning = Extract<OutputMeaning, { kind: "mutation" }>;

export interface Outcome {
  readonly shape: Shape;
  /** The last one holds the response and the journal. */
  readonly answers: readonly Answer[];
}

/** Runs the statements in a transaction. It is called again if that is. */
type RunStatements = (run: Run) => Promise<Outcome>;

/** A write that has been planned, and for which none of the user's code has run. */
export interface PlannedWrite {
  readonly planner: WritePlanner;
  /** Does all that comes before the transaction. */
  readonly prepare: () => Promise<RunStatements>;
}

const PLANNERS = { create: planCreate, update: planUpdate, delete: planDelete };

/** Runs the `@populatedBy` callbacks first, and takes them off the list so that a retry does not run them again. */
async function print({ statement, callbacks }: WritePlanner, { plan }: Mutation): Promise<Statement> {
  await statement.deadline.race(Promise.all(callbacks.splice(0).map((callback) => callback())));
  return printWrite(plan, printOptions(statement));
}

function planUpsert(planner: WritePlanner, upsert: Upsert, response: Selection): PlannedWrite {
  const claiming = printWrite(upsert.claims());
  const runStatements: RunStatements = async (run) => {
    const claimed = await run(claiming);
    const claims = (claimed.row.at(-1) as ResultEntry[]).map(([, id, index, isNew = false]) => ({
      id,
      index: Number(index),
      isNew,
    }));
    const mutation = upsert.complete(claims, response);
    return { shape: mutation.shape, answers: [claimed, await run(await print(planner, mutation))] };
  };
  return { planner, prepare: () => Promise.resolve(runStatements) };
}

export function planWrite(
  planner: WritePlanner,
  selection: Selection,
  args: Arguments,
  { mutation: kind, entity }: MutationMeaning,
): PlannedWrite {
  if (kind === "upsert")
    return planUpsert(planner, new Upsert(planner, entity, args.get("input")?.items() ?? []), selection);
  const mutation = PLANNERS[kind](planner, entity, selection, args);
  const prepare = async (): Promise<RunStatements> => {
    const statement = await print(planner, mutation);
    return async (run) => ({ shape: mutation.shape, answers: [await run(statement)] });
  };
  return { planner, prepare };
}
