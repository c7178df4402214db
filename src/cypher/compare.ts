// Prints one comparison of a value with an operand.
import { isDateTime } from "neo4j-driver";
import { defined } from "../errors.js";
import type { Operator } from "../model/meaning.js";
import type { Compare } from "../plan/data/read.js";
import { parseInteger } from "../scalars/big-int.js";
import { isPointType } from "../scalars/built-in.js";
import { dateTimeAt, epochMillis } from "../scalars/instant.js";
import type { Scope } from "./scope.js";
import { cypher, type Cypher } from "./text.js";

const SYMBOLS: Record<Exclude<Operator, "includes">, Cypher> = {
  eq: cypher`=`,
  distance: cypher`=`,
  lt: cypher`<`,
  lte: cypher`<=`,
  gt: cypher`>`,
  gte: cypher`>=`,
  in: cypher`IN`,
  contains: cypher`CONTAINS`,
  startsWith: cypher`STARTS WITH`,
  endsWith: cypher`ENDS WITH`,
  matches: cypher`=~`,
};

/** Sends the operand, in the form that `encode` gives it. */
type Send = (encode?: (operand: unknown) => unknown) => Cypher;

const items = (operand: unknown): unknown[] => [operand].flat();

/** An ID may be stored as a string or as the integer that it spells. */
function storedForms(id: unknown): unknown[] {
  const integer = typeof id === "string" ? parseInteger(id) : undefined;
  return integer && integer.toString() === id ? [id, integer] : [id];
}

function compareId({ operator, list }: Compare, value: Cypher, send: Send, item: () => Cypher): Cypher | undefined {
  const forms = (): Cypher => send((operand) => items(operand).flatMap(storedForms));
  if (operator === "in" || (operator === "eq" && !list)) return cypher`${value} IN ${forms()}`;
  if (operator !== "eq" && operator !== "includes") return undefined;
  const id = item();
  return operator === "eq"
    ? cypher`[${id} IN ${value} | toString(${id})] = ${send()}`
    : cypher`any(${id} IN ${forms()} WHERE ${id} IN ${value})`;
}

// Neo4j orders equal instants by their offset, so these two enclose one instant in every zone.
const earliest = (operand: unknown, later = 0): unknown => dateTimeAt(epochMillis(operand) + later, -18 * 3600);
const latest = (operand: unknown): unknown => dateTimeAt(epochMillis(operand), 18 * 3600);

/** The API gives an instant to the millisecond, so equality is the range of that millisecond, which an index can serve. */
function compareInstant(
  { operator, list }: Compare,
  value: Cypher,
  send: Send,
  item: () => Cypher,
): Cypher | undefined {
  // A value of another type is unequal, where the range alone would give null.
  const between = (from: Cypher, instant: Cypher, to: Cypher): Cypher =>
    cypher`(${from} <= ${instant} < ${to} AND ${instant} IS :: ZONED DATETIME)`;
  const during = (instant: Cypher): Cypher =>
    between(
      send((operand) => earliest(operand)),
      instant,
      send((operand) => earliest(operand, 1)),
    );
  if (operator === "lt" || operator === "gte")
    return cypher`${value} ${SYMBOLS[operator]} ${send((operand) => earliest(operand))}`;
  if (operator === "gt" || operator === "lte") return cypher`${value} ${SYMBOLS[operator]} ${send(latest)}`;
  if (operator === "eq" && !list) return during(value);
  const each = item();
  if (operator === "includes") return cypher`any(${each} IN ${value} WHERE ${during(each)})`;
  if (operator === "eq")
    return cypher`[${each} IN ${value} | ${each}.epochMillis] = ${send((operand) => items(operand).map(epochMillis))}`;
  const ranges = send((operand) =>
    items(operand).map((instant) => (instant === null ? [] : [earliest(instant), earliest(instant, 1)])),
  );
  return cypher`any(${each} IN ${ranges} WHERE ${between(cypher`${each}[0]`, value, cypher`${each}[1]`)})`;
}

export function printCompare(compare: Compare, value: Cypher, scope: Scope): Cypher {
  const { type, operator, operand, repeated } = compare;
  const item = (): Cypher => scope.variable(cypher`x`);
  if (compare.caseInsensitive)
    return printCompare({ ...compare, caseInsensitive: false }, cypher`toLower(${value})`, scope);
  if (compare.any) {
    const each = item();
    return cypher`any(${each} IN ${value} WHERE ${printCompare({ ...compare, any: false }, each, scope)})`;
  }
  const send: Send = (encode = (same) => same) =>
    repeated
      ? cypher`${scope.send((operand as unknown[]).map((each) => encode(each)))}[${defined(scope.index, "the representation")}]`
      : scope.send(encode(operand));

  // A DateTime scalar of the user's own may parse to something else, which is then compared as it is.
  const isInstant =
    type === "DateTime" && [operand].flat(2).every((each) => each === null || isDateTime(each as object));
  const special =
    type === "ID"
      ? compareId(compare, value, send, item)
      : isInstant
        ? compareInstant(compare, value, send, item)
        : undefined;
  if (special) return special;
  if (operator === "includes") return cypher`${send()} IN ${value}`;

  const symbol = SYMBOLS[operator];
  if (operator === "eq" || operator === "in") return cypher`${value} ${symbol} ${send()}`;
  if (isPointType(type))
    return cypher`point.distance(${value}, ${send((pair) => items(pair)[0])}) ${symbol} ${send((pair) => items(pair)[1])}`;
  // Durations have no order of their own, since months differ in length.
  if (type === "Duration") return cypher`datetime() + ${value} ${symbol} datetime() + ${send()}`;
  return cypher`${value} ${symbol} ${send()}`;
}
