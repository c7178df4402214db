import { coordinate } from "../model/navigate.js";
import type { Computation } from "../plan/shape.js";
import { Prepared, heldBy, identities, type Data } from "./decode.js";
import { after, type MaybePromise } from "./maybe-promise.js";
import { finishAll } from "./required-data.js";
import type { Call } from "./runtime.js";
import { userResolver } from "./user-resolvers.js";

/** What the client selected, under the fields' own names. Of two selections of a field, the one with no alias wins. */
export function selectedOn(parent: Data | undefined): Data {
  const source: Data = {};
  const held = heldBy(parent);
  held?.shape.entries.forEach(({ key, name }, index) => {
    const value = held.values[index];
    if (!(value instanceof Prepared) && (key === name || !Object.hasOwn(source, name))) source[name] = value;
  });
  return source;
}

function invoke(
  call: Call,
  { computation, data, unfinished }: Prepared,
  parent: Data | undefined,
  given?: Data,
): MaybePromise<unknown> {
  const { field, args } = computation;
  const fault = call.runtime.internal.faults.get(coordinate(field));
  if (fault) throw new Error(fault);
  const run = (): unknown => {
    const source = Object.assign(selectedOn(parent), data);
    const id = identities.get(data);
    if (id !== undefined) identities.set(source, id);
    const resolver = userResolver(call.runtime, field, call.info.parentType.name);
    return resolver ? resolver(source, given ?? args, call.caller.context, call.info) : source[field.name];
  };
  return unfinished.length > 0 ? after(finishAll(call, unfinished, data, parent), run) : run();
}

const results = new WeakMap<object, Map<Computation, () => unknown>>();

/** Runs a computed field's resolver on a source of its own. One that other fields require runs once for each object. */
export function compute(call: Call, prepared: Prepared, parent: Data | undefined, args?: Data): MaybePromise<unknown> {
  const { computation, row } = prepared;
  if (!computation.shared) return invoke(call, prepared, parent, args);
  const known = results.get(row) ?? new Map<Computation, () => unknown>();
  let outcome = known.get(computation);
  if (!outcome) {
    try {
      const value = invoke(call, prepared, parent, args);
      outcome = () => value;
    } catch (error) {
      outcome = () => {
        throw error;
      };
    }
    results.set(row, known.set(computation, outcome));
  }
  return outcome();
}
