import { EVENT, readEvent, type ResultEntry } from "../cypher/journal.js";
import { printWrite } from "../cypher/write.js";
import { write, type Answer, type Run } from "../database/database.js";
import { printOptions } from "../database/lossy-driver.js";
import type { OutputMeaning } from "../model/meaning.js";
import { Arguments } from "../plan/input.js";
import { newRequest } from "../plan/request.js";
import type { Selection } from "../plan/shape.js";
import { checkWrittenWheres } from "../plan/write/empty-where.js";
import { planCreate, planDelete, planUpdate, type Mutation } from "../plan/write/mutation.js";
import { Upsert } from "../plan/write/upsert.js";
import { Writing } from "../plan/write/writing.js";
import { decode } from "./decode.js";
import type { Data } from "./held.js";
import type { Call } from "./runtime.js";

interface Outcome {
  readonly mutation: Mutation;
  /** The last one holds the response. */
  readonly answers: readonly Answer[];
}

const PLANNERS = { create: planCreate, update: planUpdate, delete: planDelete };
const COUNTERS = ["nodesCreated", "nodesDeleted", "relationshipsCreated", "relationshipsDeleted"];

/** The callbacks that have run are taken off the list, so a retry does not run them again. */
async function callBack({ callbacks }: Writing): Promise<void> {
  await Promise.all(callbacks.splice(0).map((callback) => callback()));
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

async function runUpsert(writing: Writing, upsert: Upsert, response: Selection): Promise<Outcome> {
  const claiming = printWrite(upsert.claims());
  return write(writing.request, async (run) => {
    const claimed = await run(claiming);
    const claims = (claimed.row.at(-1) as ResultEntry[]).map(([, id, index, isNew = false]) => ({
      id,
      index: Number(index),
      isNew,
    }));
    let mutation: Mutation;
    try {
      mutation = upsert.complete(claims, response);
      await callBack(writing);
    } catch (error) {
      await spoil(run);
      throw error;
    }
    return { mutation, answers: [claimed, await run(printWrite(mutation.plan, printOptions(writing.request)))] };
  });
}

async function runPlanned(writing: Writing, mutation: Mutation): Promise<Outcome> {
  await callBack(writing);
  const statement = printWrite(mutation.plan, printOptions(writing.request));
  return { mutation, answers: [await write(writing.request, (run) => run(statement))] };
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
    ? runUpsert(writing, new Upsert(writing, entity, args.get("input")?.items() ?? []), selection)
    : runPlanned(writing, PLANNERS[kind](writing, entity, selection, args)));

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
