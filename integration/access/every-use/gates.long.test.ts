// Every use that a schema offers asks the rules of each field in it. This is decided before a statement is sent.
import { execute, isInputObjectType, parse, subscribe } from "graphql";
import { afterAll, beforeAll, expect, test } from "vitest";
import { driver } from "../../support/database.js";
import { callerWithout, createIndexes, furnish, gallery } from "./gallery.js";
import { chainOf } from "./steps.js";
import { sortOf, usesOf } from "./walk.js";

const STOPPED = "Stopped before it was sent.";
/** An event as a stream hands it on, with the element id of its node. */
const EVENT = { __typename: "Event", entity: "4:0:0" };
const { stackTraceLimit } = Error;
const session = driver.session();
let transaction;

beforeAll(async () => {
  await createIndexes();
  await furnish();
  // Writes go in one open transaction, which spares each the round trip that would begin its own.
  transaction = await session.beginTransaction();
  // Every attempt ends in an error, and their stack traces would take most of the time.
  Error.stackTraceLimit = 0;
});
afterAll(() => {
  Error.stackTraceLimit = stackTraceLimit;
  return session.close();
});

/** Runs an operation as far as its statement, and stops it there. Only the lookup that picks an upsert's branch is sent. */
async function attempt(schema, document, { mutation, isEvent, isDelivered }, caller) {
  const lookups = mutation === "upsert" ? 1 : 0;
  const statements = [];
  const onStatement = ({ parameters }) => {
    if (statements.push(parameters) > lookups) throw new Error(STOPPED);
  };
  const contextValue = { ...caller, onStatement, executionContext: lookups > 0 ? driver : transaction };
  let result = await (isEvent || isDelivered ? subscribe : execute)({ schema, document, contextValue });
  await result.return?.();
  if (isDelivered && !result.errors) result = await execute({ schema, document, contextValue, rootValue: EVENT });
  const errors = (result.errors ?? []).filter(({ message }) => message !== STOPPED);
  const refusals = new Set(errors.map(({ extensions, message }) => extensions.code ?? message));
  return { refusal: [...refusals].join(), statements, hasRead: lookups === 0 && statements.length > 0 };
}

/** What is wrong with one use. `tried` keeps the rights of its earlier steps from being tried again for each use. */
async function faultsOf(schema, { step, source }, tried) {
  const document = parse(source, { noLocation: true });
  const run = (caller) => attempt(schema, document, step.scope, caller);
  const allowed = await run(callerWithout());
  if (allowed.refusal) return [`is refused with every right (${allowed.refusal})`];

  const faults = [];
  const parameters = JSON.stringify(allowed.statements);
  const needy = chainOf(step).filter(({ needs }) => needs.length > 0);
  for (const each of needy) {
    for (const { right, rules } of each.needs)
      for (const kind of rules)
        if (!parameters.includes(`"${kind}_${right}"`)) faults.push(`leaves out the ${kind} rule for ${right}`);

    const pair = `${sortOf(each)} ${sortOf(step)}`;
    if (each !== step && tried.has(pair)) continue;
    tried.add(pair);
    for (const { right } of each.needs) {
      const { refusal, hasRead } = await run(callerWithout({ authentication: right }));
      if (refusal !== "UNAUTHENTICATED" || hasRead) faults.push(`gets past the @authentication for ${right}`);
    }
  }
  return faults;
}

test.each([
  ["api 5", { api: 5 }, () => true],
  ["api 7", { api: 7 }, () => true],
  // The sites that a subgraph shares with the plain schema have been tried there.
  ["a subgraph", { api: 5, subgraph: true }, ({ step, source }) => step.isFirst || source.includes("_entities")],
])("every use of a field asks its rules, in %s", async (_, options, isWanted) => {
  const { schema } = await gallery(options);
  const uses = usesOf(schema).filter(isWanted);
  const taken = new Set(uses.map(({ step }) => step.coordinate));
  const inputFields = Object.values(schema.getTypeMap())
    .filter(isInputObjectType)
    .flatMap((type) => Object.keys(type.getFields()).map((name) => `${type.name}.${name}`));
  expect(inputFields.filter((coordinate) => !taken.has(coordinate))).toEqual([]);

  const faults = [];
  const tried = new Set();
  for (const use of uses)
    faults.push(...(await faultsOf(schema, use, tried)).map((fault) => `${fault}: ${use.source}`));
  expect(faults.slice(0, 20), `the shortest of ${faults.length} faults`).toEqual([]);
});
