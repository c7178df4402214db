import { execute as executeWithGraphQLJs, parse, validate } from "graphql";
import { expect } from "vitest";
import { execute } from "../../src/index.js";

/** Runs `work` while each root field's resolver is called once, and gives every later run the same outcome. */
async function withRootsKept(schema, work) {
  const types = [schema.getQueryType(), schema.getMutationType()];
  const fields = types.flatMap((type) => Object.values(type?.getFields() ?? {})).filter(({ resolve }) => resolve);
  const resolvers = fields.map(({ resolve }) => resolve);
  const outcomes = new Map();
  for (const [index, field] of fields.entries())
    field.resolve = (source, args, context, info) => {
      if (!outcomes.has(info.path.key))
        outcomes.set(info.path.key, (async () => resolvers[index](source, args, context, info))());
      return outcomes.get(info.path.key);
    };
  try {
    return await work();
  } finally {
    for (const [index, field] of fields.entries()) field.resolve = resolvers[index];
  }
}

let running = Promise.resolve();

/**
 * As `graphql`, but it also checks that our executor and graphql-js give the same bytes. Both complete what the root
 * fields fetched the first time, so a write is made once and the database has no more to do.
 */
export function onBothExecutors({ schema, source, variableValues, contextValue }) {
  const document = parse(source);
  const errors = validate(schema, document);
  if (errors.length > 0) return Promise.resolve({ errors });
  const compare = async () => {
    const result = await execute({ schema, document, variableValues, contextValue });
    const again = { schema, document, variableValues, contextValue: { ...contextValue, onStatement: undefined } };
    expect(JSON.stringify(await execute(again))).toBe(JSON.stringify(await executeWithGraphQLJs(again)));
    return result;
  };
  // The resolvers are swapped on the schema itself, so operations take turns.
  const result = running.then(() => withRootsKept(schema, compare));
  running = result.catch(() => undefined);
  return result;
}
