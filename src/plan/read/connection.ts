import { getNamedType, isObjectType } from "graphql";
import type { StatementContext } from "../../context/statement.js";
import { outputMeaning } from "../../model/meaning.js";
import type { Value } from "../data/read.js";
import type { Selection, Shape } from "../data/shape.js";
import { Arguments } from "../inputs/input.js";
import { planAggregate } from "./aggregate.js";
import { planField, planFields } from "./fields.js";
import { objectType, planObject, returnedType, selectionsOn, withCompletion } from "./selection.js";
import type { Branch, Traversal } from "./traversal.js";

function planCursor(traversal: Traversal, branch: Branch): Shape {
  if (!traversal.keyset) return { kind: "cursor" };
  const index = traversal.branches.indexOf(branch);
  // Worked out last, like every column: a sort by a `@cypher` field follows arguments that may be selected later.
  const slots = branch.row.share(traversal, "cursor", () => {
    let last: Value[] | undefined;
    return traversal
      .sortValues(index)
      .map((first, key) => branch.row.add(() => (last ??= traversal.sortValues(index))[key] ?? first));
  });
  return { kind: "keyset", part: "cursor", signature: traversal.keyset.signature, slots };
}

function planEdge(statement: StatementContext, traversal: Traversal, branch: Branch, edge: Selection): Shape {
  const { type, row } = branch;
  return planObject(statement, edge, returnedType(edge), (selection, meaning) => {
    if (meaning.kind !== "part") return planField(statement, row, selection, meaning);
    if (meaning.part === "node") return planFields(statement, row, selection, objectType(selection, type.name));
    if (meaning.part === "cursor") return planCursor(traversal, branch);
    if (meaning.part === "score" || meaning.part === "hops")
      return { kind: "column", slot: row.column(meaning.part, { kind: meaning.part }), codec: "json" };
    const declared = getNamedType(selection.definition.type);
    const properties = isObjectType(declared)
      ? declared
      : selection.document.schema.getType(row.position.edge?.name ?? "");
    return isObjectType(properties)
      ? planFields(statement, row, selection, properties)
      : { kind: "constant", value: null };
  });
}

/** A list of objects that each hold a node: a connection's edges, or the results of a search. */
export function planEdges(
  statement: StatementContext,
  traversal: Traversal,
  selection: Selection,
  slot = traversal.rows(),
): Shape {
  const branches = traversal.branches.map((branch) => planEdge(statement, traversal, branch, selection));
  return { kind: "rows", slot, list: true, offset: traversal.page.offset, branches };
}

/** Each group is a row whose one column holds the rows in it. Groups are made of all the nodes, whatever the page. */
function planGroups(statement: StatementContext, connection: Traversal, groups: Selection): Shape {
  const traversal = connection.again({ groupBy: new Arguments(groups).get("fields") });
  const group = planObject(statement, groups, returnedType(groups), (edges) =>
    planEdges(statement, traversal, edges, 0),
  );
  return { kind: "rows", slot: traversal.rows(), list: true, branches: [group] };
}

export function planConnection(statement: StatementContext, traversal: Traversal, connection: Selection): Shape {
  const type = returnedType(connection);
  const selected = [...selectionsOn(connection.document, type, connection.nodes).values()];
  const meanings = selected.map((each) => each && outputMeaning(each.definition));
  const has = (part: string): boolean => meanings.some((meaning) => meaning?.kind === "part" && meaning.part === part);
  const { page, keyset } = traversal;
  // Where every edge is fetched anyway, the database need not count them.
  const whole = has("edges") && !page.offset && page.limit === undefined && !keyset?.isResumed;
  const count = (atMost?: number): Shape =>
    whole
      ? { kind: "length", slot: traversal.rows() }
      : { kind: "column", slot: traversal.count(atMost), codec: "json", otherwise: 0 };

  let width: number | undefined;
  const pageInfo = (): Shape => {
    if (keyset) {
      const { signature, isResumed } = keyset;
      return {
        kind: "keyset",
        part: "pageInfo",
        signature,
        isResumed,
        limit: page.limit,
        slot: traversal.boundaries(),
        width: (width ??= traversal.sortValues(0).length),
      };
    }
    const isCounted = has("totalCount") && !traversal.isOpenEnded;
    const enough = isCounted || page.limit === undefined ? undefined : (page.offset ?? 0) + page.limit + 1;
    return { kind: "pageInfo", count: count(enough), page };
  };

  return planObject(statement, connection, type, (selection, meaning) => {
    switch (meaning.kind === "part" && meaning.part) {
      case "edges":
        return planEdges(statement, traversal, selection);
      case "totalCount":
        return count();
      case "aggregate":
        return planAggregate(
          statement,
          traversal.again({ operation: "AGGREGATE", measuresNodesOnce: true }),
          selection,
        );
      case "groups":
        return planGroups(statement, traversal, selection);
      default:
        return withCompletion(selection, pageInfo());
    }
  });
}
