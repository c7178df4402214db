// Checks that a write leaves each to-one field with no more than one node.
import { int } from "neo4j-driver";
import type { StatementContext } from "../../context/statement.js";
import type { NodeType, Relationship } from "../../model/model.js";
import { coordinate, relationshipsOf } from "../../model/navigate.js";
import { bind } from "../access/bind.js";
import type { Match } from "../data/read.js";
import type { Action, ActionTarget } from "../data/write.js";
import { along } from "../read/route.js";
import type { WritePlanner } from "./planner.js";

/** Every node at the far end, whether or not the caller may see it. */
export function everyRelated(statement: StatementContext, field: Relationship): Match {
  const route = along(statement, field, { directed: true });
  return {
    branches: field.target.members.map((type) => bind(statement.withRights("all"), route, type, { operation: "READ" })),
  };
}

/** As in 5.12, a required field of an interface or union type may stay empty. */
function isNeeded({ required, target }: Relationship): boolean {
  return required && target.kind === "node";
}

function count(
  planner: WritePlanner,
  on: ActionTarget,
  field: Relationship,
  operator: "eq" | "lte",
  { lock } = { lock: false },
): Action[] {
  return planner.recheck(on, `${coordinate(field)} ${operator} ${lock}`, () => ({
    lock,
    gate: {
      kind: "check",
      filter: {
        kind: "compare",
        value: { kind: "count", match: everyRelated(planner.statement, field) },
        operator,
        operand: int(1),
      },
      failure: {
        code: "CONSTRAINT_VIOLATION",
        message: `${coordinate(field)} ${field.required ? "required exactly once" : "must be less than or equal to one"}`,
      },
    },
  }));
}

/** A node that is created or updated must end with its to-one fields in order. */
export function ownCardinality(planner: WritePlanner, type: NodeType, { isNew }: { isNew: boolean }): Action[] {
  // A new node can only get a second neighbour from a link, which `linkCardinality` checks.
  const fields = relationshipsOf(type).filter(
    ({ list, target, required }) => !list && target.kind === "node" && (required || !isNew),
  );
  return fields.flatMap((field) => count(planner, "node", field, field.required ? "eq" : "lte"));
}

/** A new relationship may be the second of a to-one field at either of its ends. */
export function linkCardinality(
  planner: WritePlanner,
  field: Relationship,
  parent: { type: NodeType; isNew: boolean },
  node: { type: NodeType; isNew: boolean },
): Action[] {
  const at = (on: ActionTarget, here: typeof node, there: typeof node): Action[] =>
    relationshipsOf(here.type)
      .filter(
        ({ list, type, direction }) =>
          !list && type === field.type && (direction === field.direction) === (on === "parent"),
      )
      .filter(({ target }) =>
        target.members.some(({ labels }) => labels.every((label) => there.type.labels.includes(label))),
      )
      .flatMap((toOne) =>
        count(planner, on, toOne, here.isNew && isNeeded(toOne) ? "eq" : "lte", { lock: !here.isNew }),
      );
  return [...at("parent", parent, node), ...at("node", node, parent)];
}
