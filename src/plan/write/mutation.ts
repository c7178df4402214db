// Plans the root fields that create, update and delete, each with its response.
import type { NodeType } from "../../model/model.js";
import { TRUE } from "../data/logic.js";
import type { Filter } from "../data/read.js";
import type { Selection, Shape } from "../data/shape.js";
import type { Step, WritePlan } from "../data/write.js";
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

export function planCreate(planner: WritePlanner, entity: NodeType, selection: Selection, args: Arguments): Mutation {
  const steps = (args.get("input")?.items() ?? []).map((input): Step => {
    const { nodes, actions, steps } = createStep(planner, entity, input);
    return { nodes, actions: [...actions, { kind: "result" }], steps };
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
