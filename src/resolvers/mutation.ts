import type { ResultEntry } from "../cypher/journal.js";
import type { Statement } from "../cypher/printer.js";
import { printWrite } from "../cypher/write.js";
import { write, type Answer, type Run } from "../database/database.js";
import type { OutputMeaning } from "../model/meaning.js";
import type { Selection } from "../plan/data/shape.js";
import { Arguments } from "../plan/inputs/input.js";
import { countAnswer } from "../plan/limits/answer-size.js";
import { checkWrittenWheres } from "../plan/write/empty-where.js";
import { planCreate, planDelete, planUpdate, type Mutation } from "../plan/write/mutation.js";
import { WritePlanner } from "../plan/write/planner.js";
import { Upsert } from "../plan/write/upsert.js";
import { newStatement, type ResolverCall } from "./call.js";
import { decode } from "./decode.js";
import { eventsOf } from "./events.js";
import type { Data } from "./fetched.js";
import { printOptions } from "./print-options.js";

interface Outcome {
  readonly mutation: Mutation;
  /** The last one holds the response. */
  readonly answers: readonly Answer[];
}

const PLANNERS = { create: planCreate, update: planUpdate, delete: planDelete };
const COUNTERS = ["nodesCreated", "nodesDeleted", "relationshipsCreated", "relationshipsDeleted"];

/** Runs the `@populatedBy` callbacks, and takes them off the list so that a retry does not run them again. */
async function runCallbacks({ statement, callbacks }: WritePlanner): Promise<void> {
  await statement.deadline.race(Promise.all(callbacks.splice(0).map((callback) => callback())));
}

/** Fails the transaction. The caller's own is not ours to roll back, and it must not commit half an upsert. */
async function failTransaction(run: Run): Promise<void> {
  await run({
    text: "RETURN date($text)",
    parameters: { text: "the upsert failed" },
    sliced: [],
    failureIn: () => undefined,
  }).catch(() => undefined);
}

/** An answer that is too large is refused before the commit, so that the error leaves nothing written. */
async function runCounted(planner: WritePlanner, run: Run, statement: Statement, { shape }: Mutation): Promise<Answer> {
  const answer = await run(statement);
  countAnswer(shape, answer.row, planner.statement.request.values.answered);
  return answer;
}

async function runUpsert(planner: WritePlanner, upsert: Upsert, response: Selection): Promise<Outcome> {
  const claiming = printWrite(upsert.claims());
  return write(planner.statement, async (run) => {
    const claimed = await run(claiming);
    const claims = (claimed.row.at(-1) as ResultEntry[]).map(([, id, index, isNew = false]) => ({
      id,
      index: Number(index),
      isNew,
    }));
    let mutation: Mutation;
    try {
      mutation = upsert.complete(claims, response);
      await runCallbacks(planner);
    } catch (error) {
      await failTransaction(run);
      throw error;
    }
    const statement = printWrite(mutation.plan, printOptions(planner.statement));
    return { mutation, answers: [claimed, await runCounted(planner, run, statement, mutation)] };
  });
}

async function runPlanned(planner: WritePlanner, mutation: Mutation): Promise<Outcome> {
  await runCallbacks(planner);
  const statement = printWrite(mutation.plan, printOptions(planner.statement));
  const answer = await write(planner.statement, (run) => runCounted(planner, run, statement, mutation));
  return { mutation, answers: [answer] };
}

export async function resolveMutation(
  call: ResolverCall,
  selection: Selection,
  values: Data,
  { mutation: kind, entity }: Extract<OutputMeaning, { kind: "mutation" }>,
): Promise<unknown> {
  checkWrittenWheres(selection);
  const planner = new WritePlanner(newStatement(call));
  const args = new Arguments(selection, values);
  const { mutation, answers } = await (kind === "upsert"
    ? runUpsert(planner, new Upsert(planner, entity, args.get("input")?.items() ?? []), selection)
    : runPlanned(planner, PLANNERS[kind](planner, entity, selection, args)));

  const row = answers.at(-1)?.row ?? [];
  const events = eventsOf(row.at(-1) as unknown[][], call.request);
  if (events.length > 0) await call.request.schema.publish(events, call.request);
  const counts = answers.map(({ counters }) => counters());
  const info = Object.fromEntries(
    COUNTERS.map((name) => [name, counts.reduce((sum, each) => sum + (each[name] ?? 0), 0)]),
  );
  return decode(mutation.shape, row, { info: { ...info, bookmark: answers.at(-1)?.bookmark() ?? null } });
}
