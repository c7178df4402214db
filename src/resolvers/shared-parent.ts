// Puts required data on the parent object too, for a resolver that replaces ours after the build.
import type { Entry, ObjectShape, Shape } from "../plan/data/shape.js";
import type { Data } from "./fetched.js";

/** Joins two readings of the same rows. Where they read different ones, the first stands. */
function join(shape: Shape, value: unknown, otherShape: Shape, other: unknown): unknown {
  if (value == null || other == null) return value;
  if (shape.kind === "within" && otherShape.kind === "within" && shape.slot === otherShape.slot)
    return join(shape.shape, value, otherShape.shape, other);
  if (shape.kind === "rows" && otherShape.kind === "rows" && shape.slot === otherShape.slot) {
    const [[branch, second], [otherBranch]] = [shape.branches, otherShape.branches];
    const pair = (a: unknown, b: unknown): unknown =>
      branch && otherBranch && !second ? join(branch, a, otherBranch, b) : { ...(b as Data), ...(a as Data) };
    return Array.isArray(value)
      ? value.map((item, index) => pair(item, (other as unknown[])[index]))
      : pair(value, other);
  }
  if (shape.kind !== "object" || otherShape.kind !== "object") return value;
  const joined = { ...(other as Data), ...(value as Data) };
  for (const { key, shape: beneath } of shape.entries) {
    const rival = otherShape.entries[otherShape.keys.get(key) ?? -1];
    if (rival) joined[key] = join(beneath, joined[key], rival.shape, (other as Data)[key]);
  }
  return joined;
}

/** For each name, who requires it: the index of the computed field's entry, and the entry in its requirement. */
type Sharing = Map<string, { index: number; entry: Entry }[]>;

const sharings = new WeakMap<ObjectShape, Sharing>();

function sharingOf({ entries }: ObjectShape): Sharing {
  const sharing: Sharing = new Map();
  for (const [index, { shape }] of entries.entries())
    for (const entry of shape.kind === "computed" ? shape.computation.required.entries : []) {
      const { key, name, field } = entry;
      // A property that the client has selected is there already, and graphql-js reads it from there.
      const isClients = field?.kind === "property" && entries.some((each) => each.name === name);
      if (key !== name || isClients || entry.shape.kind === "computed") continue;
      const known = sharing.get(name) ?? [];
      if (!known.some((each) => each.entry === entry)) sharing.set(name, [...known, { index, entry }]);
    }
  return sharing;
}

/** Copies what the parent's computed fields require onto the parent itself. */
export function shareRequired(shape: ObjectShape, values: readonly unknown[], parent: Data): void {
  let sharing = sharings.get(shape);
  if (!sharing) sharings.set(shape, (sharing = sharingOf(shape)));
  for (const [name, askers] of sharing) {
    let first: Shape | undefined;
    for (const { index, entry } of askers) {
      const value = (values[index] as { data: Data }).data[name];
      parent[name] = first ? join(first, parent[name], entry.shape, value) : value;
      first ??= entry.shape;
    }
  }
}
