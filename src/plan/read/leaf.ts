// Plans a field whose value is one column of its row.
import type { StatementContext } from "../../context/statement.js";
import type { Field, Property } from "../../model/model.js";
import { codecOf } from "../../scalars/json.js";
import { hasWireForm } from "../../scalars/wire-forms.js";
import type { Value } from "../data/read.js";
import type { Selection } from "../data/shape.js";
import { coalescedValue, fieldValue } from "./field-value.js";
import type { Row } from "./row.js";
import { withCompletion, type PlannedField } from "./selection.js";

export function leaf(selection: Selection, field: Field, slot: number): PlannedField {
  return withCompletion(selection, { kind: "column", slot, codec: codecOf(field) });
}

/** Notes that the row reads a property, and gives its value. */
function readProperty(statement: StatementContext, row: Row, property: Property): Value {
  row.fields.add(property);
  return (statement.settings.dialect.coalescesSelections ? coalescedValue : fieldValue)(statement, property);
}

/** The slot of a property as it is stored. */
export function propertySlot(statement: StatementContext, row: Row, property: Property): number {
  return row.column(property, readProperty(statement, row, property));
}

export function planProperty(
  statement: StatementContext,
  row: Row,
  selection: Selection,
  property: Property,
): PlannedField {
  const { builtIn: type, list } = property;
  const value = readProperty(statement, row, property);
  if (!hasWireForm(type) || value.kind !== "property") return leaf(selection, property, row.column(property, value));
  const slot = row.share(property, "temporal", () => row.add(() => ({ ...value, temporal: { type, list } })));
  return withCompletion(selection, { kind: "temporal", slot });
}
