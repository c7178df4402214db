import assert from "node:assert/strict";
import { execute, parse } from "graphql";
import { requestOf, schemaOf } from "./sides.mjs";

export const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share)];
export const median = (values) => quantile(values, 0.5);

/** So that no side always follows the same other, and meets its garbage and its caches. */
export const shuffled = (items) =>
  items
    .map((item) => ({ item, place: Math.random() }))
    .sort((a, b) => a.place - b.place)
    .map(({ item }) => item);

/** None of the operations asks for an order among equals, so lists are compared as sets. */
function canonical(value) {
  if (Array.isArray(value)) return `[${value.map(canonical).sort()}]`;
  if (!value || typeof value !== "object") return JSON.stringify(value);
  return `{${Object.entries(value).map(([key, item]) => `${key}:${canonical(item)}`)}}`;
}

export function assertSameData({ title }, answers) {
  assert.equal(new Set(answers.map(canonical)).size, 1, `The sides disagree on: ${title}`);
}

/** A workload that `waits` for locks and the disk makes few calls a second, so V8 takes longer to compile its code. */
export const warmUpFactor = ({ waits }) => (waits ? 5 : 1);

/** Milliseconds of CPU, in all the threads of a process. */
export const cpuTime = ({ user, system }) => (user + system) / 1000;

/** Gives a function that makes a workload runnable on one side. `from` is the module, where it is not the side's own. */
export async function runner(side, driver, { from, executor = execute } = {}) {
  const schemas = [await schemaOf(side, driver, { from }), await schemaOf(side, driver, { from, subgraph: true })];
  return (workload) => {
    const { subgraph, context, atOnce = 1 } = workload;
    const { query, variables: variableValues } = requestOf(side, workload);
    const [schema, document] = [schemas[subgraph ? 1 : 0], parse(query)];
    const request = () => executor({ schema, document, variableValues, contextValue: { ...context } });
    return () => Promise.all(Array.from({ length: atOnce }, request));
  };
}

/**
 * For each side, the median time of a call and its mean CPU in this process, in milliseconds. All must first give the
 * same data. They then take turns, a few calls at a time so that a fast side is not timed only on the caches that a
 * slow one has just emptied.
 */
export async function race(driver, workload, runners, seconds) {
  const sides = Object.entries(runners).map(([name, make]) => ({ name, call: make(workload), samples: [] }));
  const once = async ({ call }) => {
    const [usage, start] = [process.cpuUsage(), performance.now()];
    const results = await call();
    const sample = { ms: performance.now() - start, cpu: cpuTime(process.cpuUsage(usage)) };
    for (const { errors } of results) assert.ifError(errors?.[0]);
    if (workload.undo) await driver.executeQuery(workload.undo);
    return { sample, data: results[0].data };
  };
  const answers = [];
  for (const side of sides) answers.push((await once(side)).data);
  assertSameData(workload, answers);

  // Each is warmed up for as long, or a fast side would get as few calls as the slowest.
  for (const side of shuffled(sides))
    for (const end = performance.now() + seconds * 250 * warmUpFactor(workload); performance.now() < end;)
      await once(side);

  const end = performance.now() + seconds * 1000;
  for (let round = 0; round < 5 || performance.now() < end; round++) {
    for (const side of shuffled(sides)) {
      const turn = performance.now() + 60;
      do side.samples.push((await once(side)).sample);
      while (performance.now() < turn);
    }
  }
  const summary = (samples) => ({
    ms: median(samples.map(({ ms }) => ms)),
    cpu: samples.reduce((sum, { cpu }) => sum + cpu, 0) / samples.length,
  });
  return Object.fromEntries(sides.map(({ name, samples }) => [name, summary(samples)]));
}
