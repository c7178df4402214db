import { print } from "graphql";
import { cypher, join, name, type Cypher } from "../cypher/text.js";
import type { Property } from "../model/model.js";
import { inBatches, type Probe, type Subject } from "./probe.js";
import type { StoredValues } from "./stored-values.js";
import type { ValueType } from "./value-types.js";

const ITEM = cypher`item`;

const isList = (value: Cypher): Cypher => cypher`${value} IS :: LIST<ANY>`;
const asList = (value: Cypher): Cypher => cypher`CASE WHEN ${isList(value)} THEN ${value} ELSE [${value}] END`;
const sentences = (...texts: (string | undefined)[]): string => texts.filter(Boolean).join(" ");

/** One way to mend a value that loses nothing of it. `mended` is null for a value that it cannot mend. */
interface Conversion {
  readonly mended: Cypher;
  readonly fix: string;
}

function conversions(property: Property, { accepts, convert, assumption }: ValueType, value: Cypher): Conversion[] {
  if (property.list) {
    const item = cypher`CASE WHEN ${accepts(ITEM)} THEN item ELSE ${convert?.(ITEM) ?? cypher`null`} END`;
    const mended = cypher`[items IN [[item IN ${asList(value)} | ${item}]] WHERE all(item IN items WHERE item IS NOT NULL)][0]`;
    return [{ mended, fix: sentences(`Convert each to a list of ${property.typeName}.`, assumption) }];
  }
  const unwrapping = {
    mended: cypher`CASE WHEN ${isList(value)} THEN [item IN ${value} WHERE size(${value}) = 1 AND ${accepts(ITEM)}][0] END`,
    fix: "Each is a list of one value. Store that value alone.",
  };
  if (!convert) return [unwrapping];
  return [{ mended: convert(value), fix: sentences(`Convert each to ${property.typeName}.`, assumption) }, unwrapping];
}

/** Looks for values that are not of the property's type: those that a statement can convert, and the rest. */
export function valueProbes(property: Property, { variable, pattern }: Subject, values: StoredValues): Probe[] {
  const type = values.typeOf(property);
  if (!type) return [];
  const value = cypher`${variable}.${name(property.key)}`;
  const isRight = property.list
    ? cypher`CASE WHEN ${isList(value)} THEN all(item IN ${value} WHERE ${type.accepts(ITEM)}) ELSE false END`
    : type.accepts(value);
  const isWrong = cypher`${value} IS NOT NULL AND NOT ${isRight}`;

  const isEnum = values.members(property) !== undefined;
  const storedType = cypher`replace(valueType(${value}), " NOT NULL", "")`;
  const stranger = cypher`[item IN ${asList(value)} WHERE NOT ${type.accepts(ITEM)} | toStringOrNull(item)][0]`;
  const expected = print(property.definition.type).replaceAll("!", "");
  const common = {
    field: property,
    kind: isEnum ? "outside-enum" : "wrong-type",
    detail: isEnum ? cypher`coalesce('"' + left(${stranger}, 40) + '"', ${storedType})` : storedType,
    message: (matches: string, details: readonly string[]) =>
      `is no ${expected} on ${matches} (found ${details.join(", ")}).`,
  } as const;

  const ways = conversions(property, type, value);
  const convertible = ways.map(({ mended, fix }): Probe => {
    const mending = cypher`${isWrong}\nWITH ${variable}, ${mended} AS mended\nWHERE mended IS NOT NULL`;
    return {
      ...common,
      condition: cypher`CASE WHEN ${isWrong} THEN ${mended} IS NOT NULL END`,
      fix,
      statement: inBatches(pattern, mending, cypher`${variable}, mended`, cypher`SET ${value} = mended`),
    };
  });
  const inconvertible: Probe = {
    ...common,
    condition: cypher`CASE WHEN ${isWrong} THEN coalesce(${join(ways.map(({ mended }) => mended))}) IS NULL END`,
    fix: isEnum
      ? `Add the values to ${property.typeName}, or replace them.`
      : sentences("These do not convert without loss. Correct them, or change the field's type.", type.limits),
  };
  return [...convertible, inconvertible];
}
