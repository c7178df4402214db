// Plans a field that a `@cypher` statement answers.
import type { StatementContext } from "../../context/statement.js";
import { defined } from "../../errors.js";
import type { CypherField, Entity } from "../../model/model.js";
import type { CypherCall } from "../data/read.js";
import type { Selection, Shape } from "../data/shape.js";
import type { Arguments } from "../inputs/input.js";
import { limited, listPaging } from "../paging/page.js";
import { planNodes, traverse } from "./fields.js";
import { leaf } from "./leaf.js";
import type { Route } from "./route.js";
import { Row } from "./row.js";
import { withCompletion, type PlannedField } from "./selection.js";
import type { TraversalOptions } from "./traversal.js";

/** Only a resolver can tell which member a map is, so no `where` or sort could reach it. */
function takesMaps(field: CypherField, target: Entity): boolean {
  return target.kind !== "node" && !field.takesArguments;
}

/** The objects of a list of lists. Each innermost list is planned as the one column of a row of its own. */
function planListOfLists(row: Row, call: CypherCall, planList: (row: Row) => Shape): Shape {
  const inner = new Row(row.position);
  let shape = planList(inner);
  for (let depth = 2; depth < call.listDepth; depth++) shape = { kind: "each", slot: 0, shape };
  const slot = row.add(() => ({ kind: "cypher", call, list: true, rows: defined(inner.finish()[0], "the rows") }));
  return { kind: "each", slot, shape };
}

export function planCypher(
  statement: StatementContext,
  row: Row,
  selection: Selection,
  field: CypherField,
  args: Arguments,
  call: CypherCall,
): PlannedField {
  const { target, list } = field;
  if (!target) {
    const slot = row.share(field, args.values, () => row.add(() => ({ kind: "cypher", call, list })));
    return leaf(selection, field, slot);
  }
  const maps = takesMaps(field, target);
  const route: Route = { entity: target, feed: { kind: "cypher", call, maps } };
  const bounded = statement.settings.features.cypherDirective?.disableGeneratedLimit ? undefined : target;
  const options: TraversalOptions = field.takesArguments
    ? { route, where: args.get("where"), ...listPaging(args, selection.document, bounded) }
    : { route, page: !list ? { limit: 1 } : bounded ? limited(bounded, selection.document, {}) : {} };
  const planIn = (parent: Row): Shape =>
    planNodes(statement, traverse(statement, parent, selection, args, options), selection, { list });
  const shape = call.listDepth > 1 ? planListOfLists(row, call, planIn) : planIn(row);
  return maps ? withCompletion(selection, shape) : { shape };
}
