// The links of a new node. It has no relationships yet, so most of them need not look for one that is there.
import type { Via } from "../data/read.js";
import type { Action, Step } from "../data/write.js";
import type { WritePlanner } from "./planner.js";

type Link = Extract<Action, { kind: "link" }>;

function linksOf({ actions, finalActions = [] }: Step): Link[] {
  return [...actions, ...finalActions].filter((action) => action.kind === "link");
}

/** A step further down may come back to the new node. */
function goesFurther(steps: readonly Step[]): boolean {
  return steps.some((step) => step.steps?.length);
}

/** Whether a new node's steps may give it a relationship of this type. */
export function mayLink(steps: readonly Step[], { type }: Via): boolean {
  return goesFurther(steps) || steps.flatMap(linksOf).some(({ via }) => via.type.name === type.name);
}

/**
 * A new node's only link of a type is simply created. Nor need it lock the node at the far end, which many writers may
 * be connecting to at once: it changes nothing there, so it counts as having come first. Only events need that lock,
 * or a delete of that node could miss the relationship.
 */
export function withoutReuse(
  { reportsEvents }: WritePlanner,
  steps: readonly Step[],
  fromParent?: Via,
): readonly Step[] {
  if (goesFurther(steps)) return steps;
  const counts = new Map<string, number>(fromParent && [[fromParent.type.name, 1]]);
  for (const { via } of steps.flatMap(linksOf)) counts.set(via.type.name, (counts.get(via.type.name) ?? 0) + 1);
  const simplify = (action: Action): Action =>
    action.kind === "link" && counts.get(action.via.type.name) === 1 ? { ...action, reuse: false } : action;
  return steps.map((step) => {
    const simpler = { ...step, actions: step.actions.map(simplify) };
    const needsLock = reportsEvents || linksOf(simpler).some(({ reuse }) => reuse);
    return step.nodes.kind === "match" && !needsLock ? { ...simpler, nodes: { ...step.nodes, locks: false } } : simpler;
  });
}
