import { cypher, join, list, literal, type Cypher } from "../cypher/text.js";
import type { BuiltIn } from "../scalars/built-in.js";

/** How the values of one scalar or enum are stored. Neither expression may raise an error, whatever the value. */
export interface ValueType {
  readonly accepts: (value: Cypher) => Cypher;
  /** The same value in the right type. It is null where that would take a guess, or lose part of the value. */
  readonly convert?: (value: Cypher) => Cypher;
  /** What `convert` assumes. */
  readonly assumption?: string;
  /** What `accepts` asks beyond the stored type. */
  readonly limits?: string;
}

// Neo4j raises an error for a day that does not exist, so the pattern knows the calendar.
const LEAP_YEAR = "([0-9]{2}(0[48]|[2468][048]|[13579][26])|([02468][048]|[13579][26])00)";
const DAY_OF_YEAR = "((0[1-9]|1[0-2])-(0[1-9]|1[0-9]|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31)";
const DAY = `([0-9]{4}-${DAY_OF_YEAR}|${LEAP_YEAR}-02-29)`;
const CLOCK = "([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9]([.][0-9]{1,9})?)?";
const OFFSET = "(Z|[+-](0[0-9]|1[0-7]):[0-5][0-9])";
const amounts = (units: string): string => [...units].map((unit) => `([0-9]{1,9}${unit})?`).join("");
const DURATION = `P(?=.)${amounts("YMWD")}(T(?=.)${amounts("HM")}([0-9]{1,9}([.][0-9]{1,9})?S)?)?`;

const is = (type: Cypher) => (value: Cypher) => cypher`${value} IS :: ${type}`;

/** Text in the given form, read by `parse`. */
const fromText = (form: string, parse: (text: Cypher) => Cypher) => (value: Cypher) =>
  cypher`CASE WHEN ${value} IS :: STRING AND ${value} =~ ${literal(form)} THEN ${parse(value)} END`;

/** Drivers for JavaScript store every number as a float, and a whole one reads and compares as an integer does. */
const isWhole = (value: Cypher): Cypher =>
  cypher`(${value} IS :: INTEGER OR CASE WHEN ${value} IS :: FLOAT THEN abs(${value}) < 1e15 AND ${value} = floor(${value}) ELSE false END)`;

/** A leading zero is part of a code such as `007`, so such text is no integer. */
const integerOfText = fromText("0|-?[1-9][0-9]{0,17}", (text) => cypher`toInteger(${text})`);
const fitsInt = (value: Cypher): Cypher => cypher`-2147483648 <= ${value} <= 2147483647`;
const withT = (text: Cypher): Cypher => cypher`replace(${text}, " ", "T")`;

const pointIn = (...systems: number[]): ValueType => ({
  accepts: (value) =>
    cypher`CASE WHEN ${value} IS :: POINT THEN ${value}.srid IN ${list(systems.map(literal))} ELSE false END`,
  limits: "A Point lies on the globe, and a CartesianPoint does not.",
});

export const BUILT_IN_TYPES: Readonly<Record<BuiltIn, ValueType>> = {
  ID: { accepts: (value) => cypher`(${value} IS :: STRING OR ${isWhole(value)})` },
  String: { accepts: is(cypher`STRING`), convert: (value) => cypher`toStringOrNull(${value})` },
  Boolean: {
    accepts: is(cypher`BOOLEAN`),
    convert: (value) =>
      cypher`CASE toLower(toStringOrNull(${value})) WHEN "true", "1" THEN true WHEN "false", "0" THEN false END`,
  },
  Int: {
    accepts: (value) => cypher`(${isWhole(value)} AND ${fitsInt(value)})`,
    convert: (value) => cypher`[number IN [${integerOfText(value)}] WHERE ${fitsInt(cypher`number`)}][0]`,
    limits: "An Int is whole and has 32 bits. BigInt and Float hold more.",
  },
  BigInt: { accepts: isWhole, convert: integerOfText },
  Float: {
    accepts: (value) => cypher`CASE WHEN ${value} IS :: INTEGER | FLOAT THEN ${value} - ${value} = 0 ELSE false END`,
    // A float holds 15 digits exactly.
    convert: fromText("-?(?=.{1,15}$)(0|[1-9][0-9]*)([.][0-9]+)?", (text) => cypher`toFloat(${text})`),
    limits: "A Float is finite.",
  },
  DateTime: {
    accepts: is(cypher`ZONED DATETIME`),
    convert: (value) =>
      fromText(
        `${DAY}([T ]${CLOCK}${OFFSET}?)?`,
        (text) =>
          cypher`datetime(${withT(text)} + CASE WHEN size(${text}) = 10 THEN "T00:00Z" WHEN ${text} =~ ${literal(`.*${OFFSET}`)} THEN "" ELSE "Z" END)`,
      )(cypher`toStringOrNull(${value})`),
    assumption: "A time with no zone is taken as UTC.",
  },
  Date: {
    accepts: is(cypher`DATE`),
    convert: (value) =>
      fromText(
        `${DAY}([T ]00:00(:00([.]0+)?)?Z?)?`,
        (text) => cypher`date(left(${text}, 10))`,
      )(cypher`toStringOrNull(${value})`),
  },
  LocalDateTime: {
    accepts: is(cypher`LOCAL DATETIME`),
    convert: fromText(`${DAY}[T ]${CLOCK}`, (text) => cypher`localdatetime(${withT(text)})`),
  },
  Time: { accepts: is(cypher`ZONED TIME`), convert: fromText(CLOCK + OFFSET, (text) => cypher`time(${text})`) },
  LocalTime: { accepts: is(cypher`LOCAL TIME`), convert: fromText(CLOCK, (text) => cypher`localtime(${text})`) },
  Duration: { accepts: is(cypher`DURATION`), convert: fromText(DURATION, (text) => cypher`duration(${text})`) },
  Point: pointIn(4326, 4979),
  CartesianPoint: pointIn(7203, 9157),
};

/** `members` maps each name to what is stored for it. Text such as `in stock` converts to `IN_STOCK`. */
export function enumType(members: ReadonlyMap<string, string | number | boolean>): ValueType {
  const byName = [...members].map(([name, stored]) => [name.toUpperCase(), stored] as const);
  const cases = byName
    .filter(([name]) => byName.filter(([other]) => other === name).length === 1)
    .map(([name, stored]) => cypher`WHEN ${literal(name)} THEN ${literal(stored)}`);
  const convert = (value: Cypher): Cypher =>
    cypher`CASE replace(replace(toUpper(trim(toStringOrNull(${value}))), " ", "_"), "-", "_") ${join(cases, cypher` `)} END`;
  return {
    accepts: (value) => cypher`${value} IN ${list([...members.values()].map(literal))}`,
    convert: cases.length > 0 ? convert : undefined,
  };
}
