// Plans the root fields that create, update and delete, each with its response.
import type { NodeType } from "../../model/model.js";
import { TRUE } from "../data/logic.js";
import type { Filter } from "../data/read.js";
import type { Selection, Shape } from "../data/shape.js";
import type { Action, Step, WritePlan } from "../data/write.js";
import { planCondition } from "../filters/where.js";
import type { Arguments } from "../inputs/input.js";
import { planNodes } from "../read/fields.js";
import { rootRow } from "../read/query.js";
import { planObject, returnedType, withCompletion } from "../read/selection.js";
import { Traversal } from "../read/traversal.js";
import { nestedSteps } from "./nested.js";
import { createStep, deleteStep, updateStep } from "./nodes.js";
import type { WritePlanner } from "./planner.js";

export interface Mutation {
  readonly plan: WritePlan;
  readonly shape: Shape;
}

type Link = Extract<Action, { kind: "link" }>;

/** Adds the response, which reads the nodes that the steps name as results. */
export function withResponse(
  planner: WritePlanner,
  steps: readonly Step[],
  entity: NodeType,
  response: Selection,
  exempt?: Filter,
): Mutation {
  const { statement } = planner;
  const row = rootRow();
  const shape = planObject(statement, response, returnedType(response), (selection, meaning) => {
    if (meaning.kind === "part" && meaning.part === "info") return withCompletion(selection, { kind: "info" });
    return planNodes(
      statement,
      new Traversal(statement, row, { route: { entity, feed: { kind: "ids" } }, exempt }),
      selection,
      { list: true },
    );
  });
  return { plan: { steps, checks: planner.checks, columns: row.finish() }, shape };
}

/**
 * A new node has no relationships, so its only link of a type need not look for one. Nor need it lock the node at the
 * far end, which many writers may be connecting to at once: it changes nothing there, so it counts as having come
 * first. Only events need that lock, or a delete of that node could miss the relationship.
 */
function withoutReuse({ reportsEvents }: WritePlanner, steps: readonly Step[]): readonly Step[] {
  if (steps.some((step) => step.steps?.length)) return steps;
  const linksOf = ({ actions, finalActions = [] }: Step): Link[] =>
    [...actions, ...finalActions].filter((action) => action.kind === "link");
  const counts = new Map<string, number>();
  for (const { via } of steps.flatMap(linksOf)) counts.set(via.type.name, (counts.get(via.type.name) ?? 0) + 1);
  const simplify = (action: Action): Action =>
    action.kind === "link" && counts.get(action.via.type.name) === 1 ? { ...action, reuse: false } : action;
  return steps.map((step) => {
    const simpler = { ...step, actions: step.actions.map(simplify) };
    const needsLock = reportsEvents || linksOf(simpler).some(({ reuse }) => reuse);
    return step.nodes.kind === "match" && !needsLock ? { ...simpler, nodes: { ...step.nodes, locks: false } } : simpler;
  });
}

export function planCreate(planner: WritePlanner, entity: NodeType, selection: Selection, args: Arguments): Mutation {
  const steps = (args.get("input")?.items() ?? []).map((input): Step => {
    const { nodes, actions, steps } = createStep(planner, entity, input);
    return { nodes, actions: [...actions, { kind: "result" }], steps: withoutReuse(planner, steps) };
  });
  return withResponse(planner, steps, entity, selection, TRUE);
}

export function planUpdate(planner: WritePlanner, entity: NodeType, selection: Selection, args: Arguments): Mutation {
  const condition = planCondition(planner.statement, args.get("where"), { type: entity });
  const topLevel = (...names: string[]): Step[] =>
    names.flatMap((name) => nestedSteps(planner, { type: entity, isNew: false }, args.get(name)));
  const step = updateStep(planner, entity, { condition, input: args.get("update") });
  const removals = topLevel("delete", "disconnect");
  const steps = [...step.steps, ...topLevel("connect", "connectOrCreate", "create")];
  // The top-level removals come before the node's own properties change, since their filters may read those.
  const whole: Step =
    removals.length > 0
      ? {
          nodes: step.nodes,
          actions: [{ kind: "result" }],
          steps: [...removals, { nodes: { kind: "parent" }, actions: step.actions }, ...steps],
        }
      : { ...step, actions: [...step.actions, { kind: "result" }], steps };
  return withResponse(planner, [whole], entity, selection);
}

export function planDelete(planner: WritePlanner, entity: NodeType, _selection: Selection, args: Arguments): Mutation {
  const condition = planCondition(planner.statement, args.get("where"), { type: entity });
  const steps = [deleteStep(planner, { entity }, entity, condition, args.get("delete"))];
  return { plan: { steps, checks: planner.checks, columns: [] }, shape: { kind: "info" } };
}
