// Resolves a generated mutation field: plan, validate, write, check, commit, and then publish.
import type { Journal } from "../cypher/journal.js";
import { write, type Answer } from "../database/database.js";
import type { Selection } from "../plan/data/shape.js";
import { Arguments } from "../plan/inputs/input.js";
import { countAnswer } from "../plan/limits/answer-size.js";
import { checkWrittenWheres } from "../plan/write/empty-where.js";
import { WritePlanner } from "../plan/write/planner.js";
import { beforeCommit, publishOrWait, type Publication } from "./before-commit.js";
import { inTime, newStatement, type ResolverCall } from "./call.js";
import { decode } from "./decode.js";
import { eventsOf } from "./events.js";
import type { Data } from "./fetched.js";
import { validateArguments, validateOperatorResults } from "./validation/validate.js";
import { planWrite, type MutationMeaning, type PlannedWrite } from "./write-statements.js";

const COUNTERS = ["nodesCreated", "nodesDeleted", "relationshipsCreated", "relationshipsDeleted"];

function infoOf(answers: readonly Answer[]): Data {
  const counts = answers.map(({ counters }) => counters());
  const totals = COUNTERS.map((name): [string, number] => [
    name,
    counts.reduce((sum, each) => sum + (each[name] ?? 0), 0),
  ]);
  return { ...Object.fromEntries(totals), bookmark: answers.at(-1)?.bookmark() ?? null };
}

/** The write is planned before its validators run, so that they do no work for a caller whom a rule refuses outright. */
async function planValidated(
  call: ResolverCall,
  selection: Selection,
  values: Data,
  meaning: MutationMeaning,
): Promise<PlannedWrite> {
  const args = new Arguments(selection, values);
  const planned = planWrite(new WritePlanner(newStatement(call)), selection, args, meaning);
  const rewritten =
    call.request.settings.features.validators && (await inTime(call, validateArguments(call.request, args)));
  if (!rewritten) return planned;
  const planner = new WritePlanner(newStatement(call), rewritten);
  return planWrite(planner, selection, new Arguments(selection, rewritten.values), meaning);
}

export async function resolveMutation(
  call: ResolverCall,
  selection: Selection,
  values: Data,
  meaning: MutationMeaning,
): Promise<unknown> {
  const { request } = call;
  checkWrittenWheres(selection);
  const { planner, prepare } = await planValidated(call, selection, values, meaning);
  const runStatements = await prepare();

  // Whatever throws in here undoes the write.
  const { shape, answers, row, publications } = await write(planner.statement, async (run, transaction) => {
    const { shape, answers } = await runStatements(run);
    const row = answers.at(-1)?.row ?? [];
    const [journal, timestamp] = [row.at(-1) as Journal, Date.now()];
    countAnswer(shape, row, request.values.answered);
    if (planner.operatorResults.length > 0) await validateOperatorResults(planner, journal);
    const publications: Publication[] = [];
    if (planner.publishesEvents)
      publications.push(() => request.schema.publish(eventsOf(journal, request, timestamp), request));
    if (request.settings.features.beforeCommit)
      publications.push(...(await beforeCommit(request, transaction, { journal, timestamp })));
    return { shape, answers, row, publications };
  });
  if (publications.length > 0) await publishOrWait(request, publications);
  return decode(shape, row, { info: infoOf(answers) });
}
