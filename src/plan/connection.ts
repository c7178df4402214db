import { isObjectType, getNamedType } from "graphql";
import { outputMeaning } from "../model/meaning.js";
import { planField, planFields } from "./fields.js";
import type { Request } from "./request.js";
import { objectType, planObject, returnedType, selectionsOn, unfinished } from "./selection.js";
import type { Selection, Shape } from "./shape.js";
import type { Branch, Traversal } from "./traversal.js";

function planEdge(request: Request, { type, row }: Branch, edge: Selection): Shape {
  return planObject(request, edge, returnedType(edge), (selection, meaning) => {
    if (meaning.kind !== "part") return planField(request, row, selection, meaning);
    if (meaning.part === "node") return planFields(request, row, selection, objectType(selection, type.name));
    if (meaning.part === "cursor") return { kind: "cursor" };
    if (meaning.part === "score")
      return { kind: "column", slot: row.column("score", { kind: "score" }), codec: "json" };
    const declared = getNamedType(selection.definition.type);
    const properties = isObjectType(declared)
      ? declared
      : selection.document.schema.getType(row.position.edge?.name ?? "");
    return isObjectType(properties)
      ? planFields(request, row, selection, properties)
      : { kind: "constant", value: null };
  });
}

/** A list of objects that each hold a node: a connection's edges, or the results of a search. */
export function planEdges(request: Request, traversal: Traversal, selection: Selection): Shape {
  const branches = traversal.branches.map((branch) => planEdge(request, branch, selection));
  return { kind: "rows", slot: traversal.rows(), list: true, offset: traversal.page.offset, branches };
}

export function planConnection(request: Request, traversal: Traversal, connection: Selection): Shape {
  const type = returnedType(connection);
  const meanings = [...selectionsOn(connection.document, type, connection.nodes).values()].map(
    (each) => each && outputMeaning(each.definition),
  );
  const has = (part: string): boolean => meanings.some((meaning) => meaning?.kind === "part" && meaning.part === part);
  const { page } = traversal;
  // Where every edge is fetched anyway, the database need not count them.
  const whole = has("edges") && !page.offset && page.limit === undefined;
  const count = (atMost?: number): Shape =>
    whole
      ? { kind: "length", slot: traversal.rows() }
      : { kind: "column", slot: traversal.count(atMost), codec: "json", otherwise: 0 };

  return planObject(request, connection, type, (selection, meaning) => {
    if (meaning.kind === "part" && meaning.part === "edges") return planEdges(request, traversal, selection);
    if (meaning.kind === "part" && meaning.part === "totalCount") return count();
    const enough = has("totalCount") || page.limit === undefined ? undefined : (page.offset ?? 0) + page.limit + 1;
    return unfinished(selection, { kind: "pageInfo", count: count(enough), page });
  });
}
