// Runs a computed field's resolver on the data that it requires.
import { coordinate } from "../model/navigate.js";
import type { Computation } from "../plan/data/shape.js";
import type { ResolverCall } from "./call.js";
import { PendingComputation, fetchedAt, fetchedOf, identities, type Data } from "./fetched.js";
import { after, type MaybePromise } from "./maybe-promise.js";
import { completeAll } from "./required-data.js";
import type { Resolver } from "./user-resolvers.js";

/** What the client selected, under the fields' own names. Of two selections of a field, the one with no alias wins. */
export function selectedOn(parent: unknown): Data {
  const source: Data = {};
  const fetched = fetchedOf(parent);
  fetched?.shape.entries.forEach(({ key, name }, index) => {
    const value = fetchedAt(parent, fetched, index);
    if (!(value instanceof PendingComputation) && (key === name || !Object.hasOwn(source, name))) source[name] = value;
  });
  return source;
}

function invoke(
  call: ResolverCall,
  resolver: Resolver | undefined,
  pending: PendingComputation,
  parent: unknown,
  args: Data,
): unknown {
  const { computation, data, incomplete } = pending;
  const { faults } = call.request.internal;
  const fault = faults.size > 0 && faults.get(coordinate(computation.field));
  if (fault) throw new Error(fault);
  const run = (): unknown => {
    const source = Object.assign(selectedOn(parent), data);
    const id = computation.required.identity === undefined ? undefined : identities.get(data);
    if (id !== undefined) identities.set(source, id);
    return resolver ? resolver(source, args, call.request.view, call.info) : source[computation.field.name];
  };
  return incomplete.length > 0 ? after(completeAll(call, incomplete, data, parent), run) : run();
}

const outcomes = new WeakMap<Computation, Map<object, () => unknown>>();

/** Runs a computed field's resolver on a source of its own. One that other fields require runs once for each object. */
export function compute(
  call: ResolverCall,
  resolver: Resolver | undefined,
  pending: PendingComputation,
  parent: unknown,
  args: Data,
): MaybePromise<unknown> {
  const { computation, subject } = pending;
  if (!computation.shared || !resolver) return invoke(call, resolver, pending, parent, args);
  const known = outcomes.get(computation) ?? new Map<object, () => unknown>();
  let outcome = known.get(subject);
  if (!outcome) {
    try {
      const value = invoke(call, resolver, pending, parent, args);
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
