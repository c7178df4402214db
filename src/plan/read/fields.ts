// Plans the fields that are selected on a node: each becomes a column of its row, and a shape that reads it back.
import { Kind, type FieldNode, type GraphQLObjectType } from "graphql";
import type { StatementContext } from "../../context/statement.js";
import { nameNode } from "../../model/definitions.js";
import type { Document } from "../../model/document.js";
import type { OutputMeaning } from "../../model/meaning.js";
import type { ComputedField, Field } from "../../model/model.js";
import { coordinate, fieldsOf } from "../../model/navigate.js";
import { isPartOfKey } from "../../model/ownership.js";
import type { Computation, ObjectShape, Selection, Shape } from "../data/shape.js";
import { globalIdPrefix } from "../inputs/global-id.js";
import { Arguments } from "../inputs/input.js";
import { connectionPaging, listPaging } from "../paging/page.js";
import { planAggregate } from "./aggregate.js";
import { planConnection } from "./connection.js";
import { planCypher } from "./cypher-field.js";
import { cypherCall } from "./field-value.js";
import { planProperty, propertySlot } from "./leaf.js";
import { following, namedMembers } from "./route.js";
import type { Row } from "./row.js";
import { objectType, planObject, withCompletion, type PlannedField } from "./selection.js";
import { Traversal, type TraversalOptions } from "./traversal.js";

type Beneath = Pick<Selection, "document" | "nodes">;

function directionIn(args: Arguments): { directed?: boolean } {
  return { directed: args.get("directed")?.value as boolean | undefined };
}

/** The selection on a node or on a relationship's properties, out of the row that binds it. */
export function planFields(
  statement: StatementContext,
  row: Row,
  beneath: Beneath,
  type: GraphQLObjectType,
  identify = beneath.document.identify,
): ObjectShape {
  const shape = planObject(statement, beneath, type, (selection, meaning) =>
    planField(statement, row, selection, meaning),
  );
  if (beneath.document.requiredBy?.terminating) return { ...shape, named: true };
  if (!identify || type.name !== row.position.type?.name) return shape;
  return { ...shape, identity: row.column("elementId", { kind: "elementId", mayBeMap: row.position.mayBeMap }) };
}

/** The selection on the nodes of a traversal. With `identify`, each carries its element id. */
export function planNodes(
  statement: StatementContext,
  traversal: Traversal,
  beneath: Beneath,
  { list, identify }: { list: boolean; identify?: boolean },
): Shape {
  const branches: Shape[] = traversal.branches.map(({ type, row }) =>
    planFields(statement, row, beneath, objectType(beneath, type.name), identify),
  );
  if (traversal.hasMaps) branches.push({ kind: "map", slot: 0 });
  return { kind: "rows", slot: traversal.rows(), list, branches };
}

/** Two selections share a fetch when field, arguments and rights are equal. A field's own rule changes the rights. */
export function traverse(
  statement: StatementContext,
  row: Row,
  selection: Selection,
  args: Arguments,
  options: TraversalOptions,
): Traversal {
  const make = (): Traversal => new Traversal(statement, row, options);
  const dependsOnSelection = options.route.entity.members.some((type) =>
    fieldsOf(type).some(({ access }) => access.rules.length > 0),
  );
  if (dependsOnSelection) return make();
  return row.share(
    `${selection.parent.name}.${selection.definition.name}`,
    [{ ...args.values }, options.page?.limit],
    make,
  );
}

function planComputation(
  statement: StatementContext,
  row: Row,
  selection: Selection,
  field: ComputedField,
): Computation {
  const args = new Arguments(selection).values;
  const computation = row.share(field, args, (): Computation => {
    const sets = [field.requirement?.selectionSet, field.requires].filter((set) => set !== undefined);
    const fault = statement.internal.faults.get(coordinate(field));
    const planned = fault ? [] : sets;
    const nodes = planned.map((selectionSet): FieldNode => ({
      kind: Kind.FIELD,
      name: nameNode(field.name),
      selectionSet,
    }));
    const document: Document = {
      schema: nodes.length > 0 ? statement.internal.schema() : selection.document.schema,
      fragments: field.requirement?.fragments ?? {},
      variables: args,
      requiredBy: field,
      identify: !field.terminating && statement.model.entities.has(field.typeName),
    };
    const type = objectType({ document }, selection.parent.name);
    return { field, args, required: planFields(statement, row, { document, nodes }, type), shared: false };
  });
  if (selection.document.requiredBy) computation.shared = true;
  return computation;
}

function planDeclared(statement: StatementContext, row: Row, selection: Selection, field: Field): PlannedField {
  const { document } = selection;
  switch (field.kind) {
    case "property":
      return planProperty(statement, row, selection, field);
    case "globalId":
      return {
        shape: { kind: "globalId", slot: propertySlot(statement, row, field.of), prefix: globalIdPrefix(field) },
      };
    case "external":
      return withCompletion(selection, { kind: "constant", value: null });
    case "computed":
      if (field.stored && document.requiredBy === field) return planProperty(statement, row, selection, field.stored);
      return withCompletion(selection, {
        kind: "computed",
        computation: planComputation(statement, row, selection, field),
      });
    case "cypher": {
      const args = new Arguments(selection);
      const invocation = { definition: selection.definition, args: args.values };
      if (!document.requiredBy && !row.invocations.has(field)) row.invocations.set(field, invocation);
      return planCypher(
        statement,
        row,
        selection,
        field,
        args,
        cypherCall(statement, field, invocation, row.position.path),
      );
    }
    case "relationship": {
      const args = new Arguments(selection);
      const { path } = row.position;
      // A key that `@limit` had cut would not find its node again.
      const isWholeKey = isPartOfKey(field) && selection.definition.args.length === 0;
      const route = following(statement, field, directionIn(args));
      const where = args.get("where");
      const traversal = traverse(statement, row, selection, args, {
        route,
        where,
        ...listPaging(args, document, field.list && !isWholeKey ? field.target : undefined),
        // In every dialect, a list of several types has each node once.
        distinct: statement.settings.dialect.relatedNodesAreDistinct || namedMembers(route, where).length > 1,
        path: path && !field.list ? [...path, field.name] : undefined,
      });
      return { shape: planNodes(statement, traversal, selection, { list: field.list }) };
    }
  }
}

export function planField(
  statement: StatementContext,
  row: Row,
  selection: Selection,
  meaning: OutputMeaning,
): PlannedField {
  if (meaning.kind !== "field" && meaning.kind !== "connection" && meaning.kind !== "aggregate")
    throw new Error(`${selection.definition.name} is no field of a node, and cannot be planned.`);
  const { field } = meaning;
  row.fields.add(field);
  if (meaning.kind === "field") {
    // Written out, since a spread here shows in the profile of every request.
    const { shape, finish } = planDeclared(statement, row, selection, field);
    return { shape, finish, field };
  }

  const args = new Arguments(selection);
  const route = following(statement, meaning.field, directionIn(args));
  const where = args.get("where");
  if (meaning.kind === "aggregate") {
    const traversal = traverse(statement, row, selection, args, { route, where, operation: "AGGREGATE" });
    return { shape: planAggregate(statement, traversal, selection) };
  }
  const paging = connectionPaging(args, selection.document, route.entity, statement.settings.features.keysetCursors);
  const traversal = traverse(statement, row, selection, args, { route, where, ...paging });
  return { shape: planConnection(statement, traversal, selection) };
}
