import { int } from "neo4j-driver";
import type { NodeType, Relationship } from "../../model/model.js";
import { coordinate, relationshipsOf } from "../../model/navigate.js";
import { bind } from "../bind.js";
import type { Match } from "../plan.js";
import type { Request } from "../request.js";
import { along } from "../route.js";
import type { Action, Whom } from "./plan.js";
import type { Writing } from "./writing.js";

/** Every node at the far end, whether or not the caller may see it. */
export function everyRelated(request: Request, field: Relationship): Match {
  const route = along(request, field, true);
  return {
    branches: field.target.members.map((type) =>
      bind({ ...request, rights: "all" }, route, type, { operation: "READ" }),
    ),
  };
}

/** As in 5.12, a required field of an interface or union type may stay empty. */
function isNeeded({ required, target }: Relationship): boolean {
  return required && target.kind === "node";
}

function count(writing: Writing, on: Whom, field: Relationship, operator: "eq" | "lte", lock: boolean): Action[] {
  return writing.recheck(on, `${coordinate(field)} ${operator} ${lock}`, () => ({
    lock,
    gate: {
      kind: "check",
      filter: {
        kind: "compare",
        value: { kind: "count", match: everyRelated(writing.request, field) },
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
export function ownCardinality(writing: Writing, type: NodeType, isNew: boolean): Action[] {
  // A new node can only get a second neighbour from a link, which `linkCardinality` checks.
  const fields = relationshipsOf(type).filter(
    ({ list, target, required }) => !list && target.kind === "node" && (required || !isNew),
  );
  return fields.flatMap((field) => count(writing, "node", field, field.required ? "eq" : "lte", false));
}

/** A new relationship may be the second of a to-one field at either of its ends. */
export function linkCardinality(
  writing: Writing,
  field: Relationship,
  parent: { type: NodeType; isNew: boolean },
  node: { type: NodeType; isNew: boolean },
): Action[] {
  const at = (on: Whom, here: typeof node, there: typeof node): Action[] =>
    relationshipsOf(here.type)
      .filter(
        ({ list, type, direction }) =>
          !list && type === field.type && (direction === field.direction) === (on === "parent"),
      )
      .filter(({ target }) =>
        target.members.some(({ labels }) => labels.every((label) => there.type.labels.includes(label))),
      )
      .flatMap((toOne) => count(writing, on, toOne, here.isNew && isNeeded(toOne) ? "eq" : "lte", !here.isNew));
  return [...at("parent", parent, node), ...at("node", node, parent)];
}
