import { Kind, type FieldNode, type GraphQLObjectType } from "graphql";
import { nameNode } from "../model/definitions.js";
import type { OutputMeaning } from "../model/meaning.js";
import type { ComputedField, CypherField, Field, Property } from "../model/model.js";
import { coordinate, fieldsOf } from "../model/navigate.js";
import { codecOf } from "../scalars/json.js";
import { planAggregate } from "./aggregate.js";
import { planConnection } from "./connection.js";
import { coalescedValue, cypherCall, fieldValue } from "./field-value.js";
import { globalIdPrefix } from "./global-id.js";
import { Arguments } from "./input.js";
import { connectionPaging, limited, listPaging } from "./paging.js";
import type { CypherCall } from "./plan.js";
import type { Request } from "./request.js";
import { along, namedMembers } from "./route.js";
import type { Row } from "./row.js";
import { objectType, planObject, unfinished, type Planned } from "./selection.js";
import type { Computation, Document, ObjectShape, Selection, Shape } from "./shape.js";
import { Traversal, type Reach } from "./traversal.js";

type Beneath = Pick<Selection, "document" | "nodes">;

function leaf(selection: Selection, field: Field, slot: number): Planned {
  return unfinished(selection, { kind: "column", slot, codec: codecOf(field) });
}

function propertySlot(request: Request, row: Row, property: Property): number {
  row.fields.add(property);
  return row.column(
    property,
    (request.settings.dialect.coalescesSelections ? coalescedValue : fieldValue)(request, property),
  );
}

/** The selection on a node or on a relationship's properties, out of the row that binds it. */
export function planFields(
  request: Request,
  row: Row,
  beneath: Beneath,
  type: GraphQLObjectType,
  identify = beneath.document.identify,
): ObjectShape {
  const shape = planObject(request, beneath, type, (selection, meaning) => planField(request, row, selection, meaning));
  if (beneath.document.requiredBy?.terminating) return { ...shape, named: true };
  if (!identify || type.name !== row.position.type?.name) return shape;
  return { ...shape, identity: row.column("elementId", { kind: "elementId", mayBeMap: row.position.mayBeMap }) };
}

export function planNodes(
  request: Request,
  traversal: Traversal,
  beneath: Beneath,
  list: boolean,
  identify?: boolean,
): Shape {
  const branches = traversal.branches.map(({ type, row }) =>
    planFields(request, row, beneath, objectType(beneath, type.name), identify),
  );
  return { kind: "rows", slot: traversal.rows(), list, branches };
}

/** Two selections share a fetch when field, arguments and rights are equal. A field's own rule changes the rights. */
function traverse(request: Request, row: Row, selection: Selection, args: Arguments, reach: Reach): Traversal {
  const make = (): Traversal => new Traversal(request, row, reach);
  const dependsOnSelection = reach.route.entity.members.some((type) =>
    fieldsOf(type).some(({ access }) => access.rules.length > 0),
  );
  if (dependsOnSelection) return make();
  return row.share(
    `${selection.parent.name}.${selection.definition.name}`,
    [{ ...args.values }, reach.page?.limit],
    make,
  );
}

export function planCypher(
  request: Request,
  row: Row,
  selection: Selection,
  field: CypherField,
  args: Arguments,
  call: CypherCall,
): Planned {
  const { target, list } = field;
  if (!target)
    return leaf(
      selection,
      field,
      row.share(field, args.values, () => row.add(() => ({ kind: "cypher", call, list }))),
    );
  const unlimited = request.settings.features.cypherDirective?.disableGeneratedLimit;
  const page = !list ? { limit: 1 } : unlimited ? {} : limited(target, selection.document, {});
  const traversal = traverse(request, row, selection, args, {
    route: { entity: target, feed: { kind: "cypher", call } },
    page,
  });
  return { shape: planNodes(request, traversal, selection, list) };
}

function planComputation(request: Request, row: Row, selection: Selection, field: ComputedField): Computation {
  const args = new Arguments(selection).values;
  const computation = row.share(field, args, (): Computation => {
    const sets = [field.requirement?.selectionSet, field.requires].filter((set) => set !== undefined);
    const fault = request.internal.faults.get(coordinate(field));
    const planned = fault ? [] : sets;
    const nodes = planned.map((selectionSet): FieldNode => ({
      kind: Kind.FIELD,
      name: nameNode(field.name),
      selectionSet,
    }));
    const document: Document = {
      schema: nodes.length > 0 ? request.internal.schema() : selection.document.schema,
      fragments: field.requirement?.fragments ?? {},
      variables: args,
      requiredBy: field,
      identify: !field.terminating && request.model.entities.has(field.typeName),
    };
    const type = objectType({ document }, selection.parent.name);
    return { field, args, required: planFields(request, row, { document, nodes }, type), shared: false };
  });
  if (selection.document.requiredBy) computation.shared = true;
  return computation;
}

function planDeclared(request: Request, row: Row, selection: Selection, field: Field): Planned {
  const { document } = selection;
  switch (field.kind) {
    case "property":
      return leaf(selection, field, propertySlot(request, row, field));
    case "globalId":
      return { shape: { kind: "globalId", slot: propertySlot(request, row, field.of), prefix: globalIdPrefix(field) } };
    case "external":
      return unfinished(selection, { kind: "constant", value: null });
    case "computed":
      if (field.stored && document.requiredBy === field)
        return leaf(selection, field, propertySlot(request, row, field.stored));
      return unfinished(selection, { kind: "computed", computation: planComputation(request, row, selection, field) });
    case "cypher": {
      const args = new Arguments(selection);
      const invocation = { definition: selection.definition, args: args.values };
      if (!document.requiredBy && !row.invocations.has(field)) row.invocations.set(field, invocation);
      return planCypher(
        request,
        row,
        selection,
        field,
        args,
        cypherCall(request, field, invocation, row.position.path),
      );
    }
    case "relationship": {
      const args = new Arguments(selection);
      const { path } = row.position;
      const route = along(request, field, args.get("directed")?.value as boolean | undefined);
      const where = args.get("where");
      const traversal = traverse(request, row, selection, args, {
        route,
        where,
        ...listPaging(args, document, field.list ? field.target : undefined),
        // In every dialect, a list of several types has each node once.
        distinct: request.settings.dialect.relatedNodesAreDistinct || namedMembers(route, where).length > 1,
        path: path && !field.list ? [...path, field.name] : undefined,
      });
      return { shape: planNodes(request, traversal, selection, field.list) };
    }
  }
}

export function planField(request: Request, row: Row, selection: Selection, meaning: OutputMeaning): Planned {
  if (meaning.kind !== "field" && meaning.kind !== "connection" && meaning.kind !== "aggregate")
    throw new Error(`${selection.definition.name} is no field of a node, and cannot be planned.`);
  const { field } = meaning;
  row.fields.add(field);
  if (meaning.kind === "field") {
    const { shape, finish } = planDeclared(request, row, selection, field);
    return { shape, finish, field };
  }

  const args = new Arguments(selection);
  const route = along(request, meaning.field, args.get("directed")?.value as boolean | undefined);
  const where = args.get("where");
  if (meaning.kind === "aggregate") {
    const traversal = traverse(request, row, selection, args, { route, where, operation: "AGGREGATE" });
    return { shape: planAggregate(request, traversal, selection) };
  }
  const paging = connectionPaging(args, selection.document, route.entity, request.settings.features.keysetCursors);
  const traversal = traverse(request, row, selection, args, { route, where, ...paging });
  return { shape: planConnection(request, traversal, selection) };
}
