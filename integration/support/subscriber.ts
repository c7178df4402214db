import { setImmediate as nextTurn } from "node:timers/promises";
import { parse, subscribe, validate } from "graphql";
import { expect, onTestFinished } from "vitest";

const json = (value) => JSON.parse(JSON.stringify(value));

/** Opens a subscription, and gives its stream or else the errors that refused it. */
export async function open(schema, source, contextValue = {}) {
  const document = parse(source);
  expect(validate(schema, document)).toEqual([]);
  const stream = await subscribe({ schema, document, contextValue });
  if (stream.errors) return json(stream);
  onTestFinished(() => void stream.return());
  return { stream, next: async () => json(await stream.next()) };
}

/** A subscriber that keeps up. `take` gives what has arrived since it was last called. */
export async function follow(schema, source, contextValue = {}) {
  const { stream, errors } = await open(schema, source, contextValue);
  const results = errors ? [{ errors }] : [];
  void (async () => {
    for await (const result of stream ?? []) results.push(json(result));
  })();
  return {
    async take() {
      await nextTurn();
      return results.splice(0).map(({ data, errors }) => errors?.[0].message ?? Object.values(data)[0]);
    },
  };
}
