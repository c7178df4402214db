// Decides which node types a graph has, and which relationships lead from each to which.
import type { Graph, LabelSet } from "../graph.js";

/** The nodes that have a label. */
export interface NodeKind {
  /** That label, and then those that all of its nodes have too. */
  readonly labels: readonly [string, ...string[]];
  readonly labelSets: readonly LabelSet[];
}

export interface Link {
  readonly type: string;
  readonly direction: "IN" | "OUT";
  readonly target: NodeKind;
}

/** A kind for each label. Labels that always come together make one kind. */
export function nodeKinds({ labelSets: all }: Graph): NodeKind[] {
  const isTechnical = (label: string): number => Number(!/^\p{L}/u.test(label));
  const labels = [...new Set(all.flatMap((set) => set.labels))].sort();
  const kinds = new Map<string, NodeKind>();
  for (const label of labels.sort((a, b) => isTechnical(a) - isTechnical(b))) {
    const labelSets = all.filter((set) => set.labels.includes(label));
    const implied = labels.filter((other) => labelSets.every((set) => set.labels.includes(other)));
    const id = JSON.stringify(implied);
    if (!kinds.has(id)) kinds.set(id, { labels: [label, ...implied.filter((other) => other !== label)], labelSets });
  }
  return [...kinds.values()];
}

/** Few kinds that between them hold all the ends. Of two that hold as many, the narrower is taken. */
function kindsHolding(ends: readonly LabelSet[], kinds: readonly NodeKind[]): NodeKind[] {
  if (ends.length === 0) return [];
  const held = ({ labelSets }: NodeKind): number => ends.filter((end) => labelSets.includes(end)).length;
  const best = kinds.reduce((a, b) => ((held(b) - held(a) || a.labelSets.length - b.labelSets.length) > 0 ? b : a));
  const rest = ends.filter((end) => !best.labelSets.includes(end));
  return [best, ...kindsHolding(rest, kinds)];
}

export function linksOf(kind: NodeKind, kinds: readonly NodeKind[], { relationships }: Graph): Link[] {
  return (["OUT", "IN"] as const).flatMap((direction) =>
    relationships.flatMap(({ type, paths }) => {
      const [near, far] = direction === "OUT" ? (["from", "to"] as const) : (["to", "from"] as const);
      const ends = new Set(paths.filter((path) => kind.labelSets.includes(path[near])).map((path) => path[far]));
      return kindsHolding([...ends], kinds).map((target) => ({ type, direction, target }));
    }),
  );
}
