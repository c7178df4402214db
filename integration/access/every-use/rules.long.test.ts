// One use of each kind, run against the database under the `filter` and `validate` rules of the field that it uses.
import { isDeepStrictEqual } from "node:util";
import { beforeAll, expect, test } from "vitest";
import { callerWithout, createIndexes, furnish, gallery, graph } from "./gallery.js";
import { chainOf } from "./steps.js";
import { usesOf } from "./walk.js";

const ruled = ({ needs }) => needs.filter(({ rules }) => rules.length > 0);

/** Reads differ by their meaning and their kind of field, and writes also by the mutation that they are in. */
function kindOf(step) {
  const { meaning, definition, variant, scope } = step;
  const name = meaning?.write ?? meaning?.kind ?? definition.name;
  if (step.unknown || ruled(step).every(({ operation }) => operation !== "READ" && operation !== "AGGREGATE"))
    return [name, scope.mutation, step.parent.scope.isNew];
  // A comparison is a lookup by key in the `where` of an upsert or a `connectOrCreate`.
  const lookup = [scope.write, scope.mutation].find((write) => write === "connectOrCreate" || write === "upsert");
  return [name, variant, meaning?.field?.kind, meaning?.connection, name === "compare" && lookup];
}

const kinds = new Map();
for (const api of [await gallery({ api: 5, subgraph: true }), await gallery({ api: 7 })])
  for (const { step, source } of usesOf(api.schema)) {
    // An `onCreate` needs nothing itself. It stands for the write around it, when that finds no node.
    const needs = ruled((step.unknown && chainOf(step).findLast((each) => ruled(each).length > 0)) || step);
    const kind = needs.length > 0 && kindOf(step).join();
    if (kind && !kinds.has(kind)) kinds.set(kind, { api, source, needs, mutation: step.scope.mutation });
  }

let untouched;
beforeAll(async () => {
  await createIndexes();
  await furnish();
  untouched = await graph();
});

const apartFromRooms = ({ nodes }) => nodes.filter((node) => !node.includes("Room"));

async function check(_, { api, source, needs, mutation }) {
  async function run(caller) {
    const { data, errors = [] } = await api.send(source, undefined, caller);
    const stored = mutation ? await graph() : untouched;
    if (!isDeepStrictEqual(stored, untouched)) await furnish();
    return { data, refusals: errors.map(({ extensions, message }) => extensions?.code ?? message), stored };
  }

  const allowed = await run(callerWithout());
  expect(allowed.refusals).toEqual([]);
  for (const { right, rules } of needs) {
    const refused = await run(callerWithout({ validate: right }));
    expect(refused, `validate ${right}`).toMatchObject({ refusals: ["FORBIDDEN"], stored: untouched });
    if (!rules.includes("filter")) continue;

    const filtered = await run(callerWithout({ filter: right }));
    expect(filtered.refusals, `filter ${right}`).toEqual([]);
    expect(filtered, `filter ${right}`).not.toEqual(allowed);
    // A room is still created or deleted when a write beneath it is blocked.
    const kept = mutation === "create" || mutation === "delete" ? apartFromRooms : (stored) => stored;
    expect(kept(filtered.stored), `filter ${right}`).toEqual(kept(untouched));
  }
}

const uses = [...kinds.values()].map((use) => [use.source, use]);
test.concurrent.each(uses.filter(([, { mutation }]) => !mutation))("%s", check);
test.each(uses.filter(([, { mutation }]) => mutation))("%s", check);
