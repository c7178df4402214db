import { coordinate } from "../model/navigate.js";
import type { Computation } from "../plan/shape.js";
import { Prepared, heldAt, heldBy, identities, type Data } from "./held.js";
import { after, type MaybePromise } from "./maybe-promise.js";
import { finishAll } from "./required-data.js";
import type { Call } from "./runtime.js";
import type { Resolver } from "./user-resolvers.js";

/** What the client selected, under the fields' own names. Of two selections of a field, the one with no alias wins. */
export function selectedOn(parent: unknown): Data {
  const source: Data = {};
  const held = heldBy(parent);
  held?.shape.entries.forEach(({ key, name }, index) => {
    const value = heldAt(parent, held, index);
    if (!(value instanceof Prepared) && (key === name || !Object.hasOwn(source, name))) source[name] = value;
  });
  return source;
}

function invoke(call: Call, resolver: Resolver | undefined, prepared: Prepared, parent: unknown, args: Data): unknown {
  const { computation, data, unfinished } = prepared;
  const { faults } = call.runtime.internal;
  const fault = faults.size > 0 && faults.get(coordinate(computation.field));
  if (fault) throw new Error(fault);
  const run = (): unknown => {
    const source = Object.assign(selectedOn(parent), data);
    const id = computation.required.identity === undefined ? undefined : identities.get(data);
    if (id !== undefined) identities.set(source, id);
    return resolver ? resolver(source, args, call.caller.context, call.info) : source[computation.field.name];
  };
  return unfinished.length > 0 ? after(finishAll(call, unfinished, data, parent), run) : run();
}

const outcomes = new WeakMap<Computation, Map<object, () => unknown>>();

/** Runs a computed field's resolver on a source of its own. One that other fields require runs once for each object. */
export function compute(
  call: Call,
  resolver: Resolver | undefined,
  prepared: Prepared,
  parent: unknown,
  args: Data,
): MaybePromise<unknown> {
  const { computation, subject } = prepared;
  if (!computation.shared || !resolver) return invoke(call, resolver, prepared, parent, args);
  const known = outcomes.get(computation) ?? new Map<object, () => unknown>();
  let outcome = known.get(subject);
  if (!outcome) {
    try {
      const value = invoke(call, resolver, prepared, parent, args);
      outcome = () => value;
    } catch (error) {
      outcome = () => {
        throw error;
      };
    }
    outcomes.set(computation, known.set(subject, outcome));
  }
  return outcome();
}
