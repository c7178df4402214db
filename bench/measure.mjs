import assert from "node:assert/strict";
import { buildClientSchema, execute, introspectionFromSchema, parse } from "graphql";
import { schemaOf } from "./sides.mjs";

export const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share)];
export const median = (values) => quantile(values, 0.5);

/** None of the operations asks for an order among equals, so lists are compared as sets. */
export function canonical(value) {
  if (Array.isArray(value))
    return value.map(canonical).sort((a, b) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1));
  return value && typeof value === "object"
    ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, canonical(item)]))
    : value;
}

/** For each side, a function that makes a workload runnable. The floor runs graphql-js on a schema with no resolvers. */
export async function runners(drivers, sides) {
  const made = {};
  const run = (schema, source, variableValues, context) => {
    const document = parse(source);
    return (rootValue) => execute({ schema, document, variableValues, rootValue, contextValue: { ...context } });
  };
  for (const side of sides) {
    const driver = drivers[side];
    const schemas = [await schemaOf(side, driver), await schemaOf(side, driver, true)];
    made[side] = ({ subgraph, five, seven, variables, variablesOfSeven = variables, context }) =>
      run(schemas[subgraph ? 1 : 0], ...(side === "7.6" ? [seven, variablesOfSeven] : [five, variables]), context);
  }
  const driver = drivers.kit;
  const bare = buildClientSchema(introspectionFromSchema(await schemaOf("kit", driver, true)));
  made.floor = ({ five, variables, parameters = variables, cypher, answer }) => {
    const finish = run(bare, five, variables);
    return async () => {
      const session = driver.session();
      const { records } = await session.run(cypher, parameters);
      await session.close();
      const [first, ...rest] = records.map((record) => record.get(0));
      return finish(answer(rest.length > 0 ? first.concat(...rest) : first));
    };
  };
  return made;
}

/**
 * The median time of each side, in milliseconds. All must first give the same data. They then take turns, a few
 * calls at a time so that a fast side is not timed only on the caches that a slow one has just emptied.
 */
export async function race(driver, workload, makers, seconds) {
  const sides = Object.entries(makers).map(([name, make]) => ({ name, call: make(workload), times: [] }));
  const once = async ({ call }) => {
    const start = performance.now();
    const result = await call();
    const elapsed = performance.now() - start;
    assert.ifError(result.errors?.[0]);
    if (workload.undo) await driver.executeQuery(workload.undo);
    return { elapsed, data: result.data };
  };
  const answers = [];
  for (const side of sides) answers.push(canonical((await once(side)).data));
  for (const answer of answers) assert.deepEqual(answer, answers[0], `The sides disagree on: ${workload.title}`);

  // Each is warmed up for as long, or a fast side would get as few calls as the slowest.
  for (const side of sides)
    for (const end = performance.now() + seconds * 500; performance.now() < end;) await once(side);

  const end = performance.now() + seconds * 1000;
  for (let round = 0; round < 7 || performance.now() < end; round++) {
    for (const side of round % 2 ? sides : sides.toReversed()) {
      const turn = performance.now() + 60;
      do side.times.push((await once(side)).elapsed);
      while (performance.now() < turn);
    }
  }
  return Object.fromEntries(sides.map(({ name, times }) => [name, median(times)]));
}
