import { EVENT, readEvent, type ResultEntry } from "../cypher/journal.js";
import type { Statement } from "../cypher/scope.js";
import { printWrite } from "../cypher/write.js";
import { write, type Answer, type Run } from "../database/database.js";
import { printOptions } from "../database/lossy-driver.js";
import type { OutputMeaning } from "../model/meaning.js";
import { Arguments } from "../plan/input.js";
import { countAnswer } from "../plan/limits/answer-size.js";
import { newRequest } from "../plan/request.js";
import type { Selection } from "../plan/shape.js";
import { checkWrittenWheres } from "../plan/write/empty-where.js";
import { planCreate, planDelete, planUpdate, type Mutation } from "../plan/write/mutation.js";
import { Upsert } from "../plan/write/upsert.js";
import { Writing } from "../plan/write/writing.js";
import { decode } from "./decode.js";
import type { Data } from "./held.js";
import { clientOf, type Call } from "./runtime.js";

interface Outcome {
  readonly mutation: Mutation;
  /** The last one holds the response. */
  readonly answers: readonly Answer[];
}

const PLANNERS = { create: planCreate, update: planUpdate, delete: planDelete };
const COUNTERS = ["nodesCreated", "nodesDeleted", "relationshipsCreated", "relationshipsDeleted"];

/** The callbacks that have run are taken off the list, so a retry does not run them again. */
async function callBack({ deadline }: Call, { callbacks }: Writing): Promise<void> {
  await deadline.race(Promise.all(callbacks.splice(0).map((callback) => callback())));
}

/** Fails the transaction. The caller's own is not ours to roll back, and it must not commit half an upsert. */
async function spoil(run: Run): Promise<void> {
  await run({
    text: "RETURN date($text)",
    parameters: { text: "the upsert failed" },
    sliced: [],
    failureIn: () => undefined,
  }).catch(() => undefined);
}

/** An answer that is too large is refused before the commit, so that the error leaves nothing written. */
async function runCounted(call: Call, run: Run, statement: Statement, { shape }: Mutation): Promise<Answer> {
  const answer = await run(statement);
  countAnswer(shape, answer.row, call.values.answered);
  return answer;
}

async function runUpsert(call: Call, writing: Writing, upsert: Upsert, response: Selection): Promise<Outcome> {
  const claiming = printWrite(upsert.claims());
  return write(clientOf(call, writing.request), async (run) => {
    const claimed = await run(claiming);
    const claims = (claimed.row.at(-1) as ResultEntry[]).map(([, id, index, isNew = false]) => ({
      id,
      index: Number(index),
      isNew,
    }));
    let mutation: Mutation;
    try {
      mutation = upsert.complete(claims, response);
      await callBack(call, writing);
    } catch (error) {
      await spoil(run);
      throw error;
    }
    const statement = printWrite(mutation.plan, printOptions(writing.request));
    return { mutation, answers: [claimed, await runCounted(call, run, statement, mutation)] };
  });
}

async function runPlanned(call: Call, writing: Writing, mutation: Mutation): Promise<Outcome> {
  await callBack(call, writing);
  const statement = printWrite(mutation.plan, printOptions(writing.request));
  const answer = await write(clientOf(call, writing.request), (run) => runCounted(call, run, statement, mutation));
  return { mutation, answers: [answer] };
}

export async function resolveMutation(
  call: Call,
  selection: Selection,
  values: Data,
  { mutation: kind, entity }: Extract<OutputMeaning, { kind: "mutation" }>,
): Promise<unknown> {
  checkWrittenWheres(selection);
  const writing = new Writing(newRequest(call.caller));
  const args = new Arguments(selection, values);
  const { mutation, answers } = await (kind === "upsert"
    ? runUpsert(call, writing, new Upsert(writing, entity, args.get("input")?.items() ?? []), selection)
    : runPlanned(call, writing, PLANNERS[kind](writing, entity, selection, args)));

  const row = answers.at(-1)?.row ?? [];
  const journal = row.at(-1) as unknown[][];
  const events = journal.filter(([tag]) => Number(tag) === EVENT).map(readEvent);
  if (events.length > 0) await call.runtime.publish?.(events, call.caller);

  const counts = answers.map(({ counters }) => counters());
  const info = Object.fromEntries(
    COUNTERS.map((name) => [name, counts.reduce((sum, each) => sum + (each[name] ?? 0), 0)]),
  );
  return decode(mutation.shape, row, { info: { ...info, bookmark: answers.at(-1)?.bookmark() ?? null } });
}
