import { print } from "graphql";
import { clauses, cypher, name, type Cypher } from "../cypher/text.js";
import type { Property } from "../model/model.js";
import { VALUE, inBatches, type Probe, type Subject } from "./probe.js";
import type { StoredValues } from "./stored-values.js";
import type { ValueType } from "./value-types.js";

const ITEM = cypher`item`;

const isList = (value: Cypher): Cypher => cypher`${value} IS :: LIST<ANY>`;
const asList = (value: Cypher): Cypher => cypher`CASE WHEN ${isList(value)} THEN ${value} ELSE [${value}] END`;
const sentences = (...texts: (string | undefined)[]): string => texts.filter(Boolean).join(" ");

/** One way to mend a value that loses nothing of it. `mended` is null for a `VALUE` that it cannot mend. */
interface Conversion {
  readonly mended: Cypher;
  readonly fix: string;
}

function conversions(property: Property, { accepts, convert, assumption }: ValueType): Conversion[] {
  if (property.list) {
    const item = cypher`CASE WHEN ${accepts(ITEM)} THEN item ELSE ${convert?.(ITEM) ?? cypher`null`} END`;
    const mended = cypher`[items IN [[item IN ${asList(VALUE)} | ${item}]] WHERE all(item IN items WHERE item IS NOT NULL)][0]`;
    return [{ mended, fix: sentences(`Convert each to a list of ${property.typeName}.`, assumption) }];
  }
  const unwrapping = {
    mended: cypher`CASE WHEN ${isList(VALUE)} THEN [item IN ${VALUE} WHERE size(${VALUE}) = 1 AND ${accepts(ITEM)}][0] END`,
    fix: "Each is a list of one value. Store that value alone.",
  };
  if (!convert) return [unwrapping];
  return [{ mended: convert(VALUE), fix: sentences(`Convert each to ${property.typeName}.`, assumption) }, unwrapping];
}

/** Looks for values that are not of the property's type, and sorts out those that a statement can convert. */
export function valueProbes(property: Property, { variable, pattern }: Subject, values: StoredValues): Probe[] {
  const type = values.typeOf(property);
  if (!type) return [];
  const value = cypher`${variable}.${name(property.key)}`;
  const isRight = property.list
    ? cypher`CASE WHEN ${isList(value)} THEN all(item IN ${value} WHERE ${type.accepts(ITEM)}) ELSE false END`
    : type.accepts(value);
  const condition = cypher`${value} IS NOT NULL AND NOT ${isRight}`;
  const cases = conversions(property, type).map(({ mended, fix }) => ({
    when: cypher`${mended} IS NOT NULL`,
    fix,
    statement: inBatches(
      pattern,
      clauses(
        condition,
        cypher`WITH ${variable}, ${value} AS ${VALUE}`,
        cypher`WITH ${variable}, ${mended} AS mended`,
        cypher`WHERE mended IS NOT NULL`,
      ),
      cypher`${variable}, mended`,
      cypher`SET ${value} = mended`,
    ),
  }));

  const isEnum = values.members(property) !== undefined;
  const storedType = cypher`replace(valueType(${VALUE}), " NOT NULL", "")`;
  const stranger = cypher`[item IN ${asList(VALUE)} WHERE NOT ${type.accepts(ITEM)} | toStringOrNull(item)][0]`;
  const detail = isEnum ? cypher`coalesce('"' + left(${stranger}, 40) + '"', ${storedType})` : storedType;
  const expected = print(property.definition.type).replaceAll("!", "");
  return [
    {
      kind: isEnum ? "outside-enum" : "wrong-type",
      field: property,
      condition,
      triage: { value, detail, cases },
      message: (matches, details) => `is no ${expected} on ${matches} (found ${details.join(", ")}).`,
      fix: isEnum
        ? `Add the values to ${property.typeName}, or replace them.`
        : sentences("These do not convert without loss. Correct them, or change the field's type.", type.limits),
    },
  ];
}
