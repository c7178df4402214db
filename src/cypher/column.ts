// Gives a column of an answer the form in which it travels to the driver.
import type { Value } from "../plan/data/read.js";
import type { Temporal } from "../scalars/wire-forms.js";
import { keepingDigits } from "./large-integers.js";
import type { Scope } from "./scope.js";
import { cypher, type Cypher } from "./text.js";

const CYPHER_TYPES: Readonly<Record<Temporal, Cypher>> = {
  DateTime: cypher`ZONED DATETIME`,
  Date: cypher`DATE`,
  LocalDateTime: cypher`LOCAL DATETIME`,
  Time: cypher`ZONED TIME`,
  LocalTime: cypher`LOCAL TIME`,
};

/**
 * The form that `scalars/wire-forms.ts` reads. A value of another type is sent as it is, and so is an instant that may
 * be beyond JavaScript's range.
 *
 *     CASE WHEN tea_1.picked IS :: DATE THEN toString(tea_1.picked) ELSE {stored: tea_1.picked} END
 */
function printTemporal(value: Cypher, type: Temporal, scope: Scope): Cypher {
  const asStored = cypher`{stored: ${keepingDigits(value, scope)}}`;
  const fits = cypher`${value} IS :: ${CYPHER_TYPES[type]}`;
  return type === "DateTime"
    ? cypher`CASE WHEN NOT ${fits} OR abs(${value}.year) > 9999 THEN ${asStored} ELSE ${value}.epochMillis END`
    : cypher`CASE WHEN ${fits} THEN toString(${value}) ELSE ${asStored} END`;
}

function printTemporals(values: Cypher, type: Temporal, scope: Scope): Cypher {
  const item = scope.variable(cypher`x`);
  const items = cypher`[${item} IN ${values} | ${printTemporal(item, type, scope)}]`;
  return cypher`CASE WHEN ${values} IS :: LIST<ANY> THEN ${items} ELSE {stored: ${keepingDigits(values, scope)}} END`;
}

/** The rows in a column have had their own columns seen to. */
export function printColumn(column: Value, text: Cypher, scope: Scope): Cypher {
  if (column.kind === "property" && column.temporal)
    return (column.temporal.list ? printTemporals : printTemporal)(text, column.temporal.type, scope);
  const isStored = column.kind === "property" || column.kind === "cypher" || column.kind === "aggregate";
  return isStored ? keepingDigits(text, scope) : text;
}
