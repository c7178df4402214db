// Prints one comparison of a value with an operand.
import { isDateTime } from "neo4j-driver";
import { defined } from "../errors.js";
import type { Operator } from "../model/meaning.js";
import type { Compare } from "../plan/data/read.js";
import { parseInteger } from "../scalars/big-int.js";
import { isPointType } from "../scalars/built-in.js";
import { spanOf } from "../scalars/instant-span.js";
import { MAX_OFFSET_SECONDS, dateTimeAt } from "../scalars/instant.js";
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

/** The bounds of what an operand stands for. Neo4j orders equal instants by their offset, so they have the lowest. */
function boundsOf(operand: unknown): unknown[] {
  if (operand === null) return [];
  const { from, until } = spanOf(operand);
  return [from, until].map((bound) => dateTimeAt({ ...bound, offsetSeconds: -MAX_OFFSET_SECONDS }));
}

/** An instant is compared with the operand's span, in whatever zone it is stored. An index can serve such a range. */
function compareInstant({ operator, list }: Compare, value: Cypher, send: Send, item: () => Cypher): Cypher {
  const from = (): Cypher => send((operand) => boundsOf(operand)[0]);
  const until = (): Cypher => send((operand) => boundsOf(operand)[1]);
  // A value of another type is unequal, where the range alone would give null.
  const between = (lower: Cypher, instant: Cypher, upper: Cypher): Cypher =>
    cypher`(${lower} <= ${instant} < ${upper} AND ${instant} IS :: ZONED DATETIME)`;
  if (operator === "lt" || operator === "gte") return cypher`${value} ${SYMBOLS[operator]} ${from()}`;
  if (operator === "gt") return cypher`${value} >= ${until()}`;
  if (operator === "lte") return cypher`${value} < ${until()}`;
  if (operator === "eq" && !list) return between(from(), value, until());
  const each = item();
  if (operator === "includes") return cypher`any(${each} IN ${value} WHERE ${between(from(), each, until())})`;
  const spans = send((operand) => items(operand).map(boundsOf));
  const within = (span: Cypher, instant: Cypher): Cypher => between(cypher`${span}[0]`, instant, cypher`${span}[1]`);
  if (operator === "in") return cypher`any(${each} IN ${spans} WHERE ${within(each, value)})`;
  const pairwise = within(cypher`${spans}[${each}]`, cypher`${value}[${each}]`);
  return cypher`(size(${value}) = size(${spans}) AND all(${each} IN range(0, size(${spans}) - 1) WHERE ${pairwise}))`;
}

/** Text without its case. Σ is the one letter whose lower case depends on its place in a word, so its two forms become one. */
const foldCase = (text: Cypher): Cypher => cypher`replace(toLower(${text}), 'ς', 'σ')`;

/** Neo4j folds the operand too, since its Java may know other letters than Node does. `toLower` fails on what is no text. */
function compareIgnoringCase({ operator, operand }: Compare, value: Cypher, scope: Scope): Cypher {
  const [folded, given] = [foldCase(cypher`toStringOrNull(${value})`), scope.send(operand)];
  if (operator === "includes") throw new Error("A list has no filter that ignores case.");
  if (operator !== "in") return cypher`${folded} ${SYMBOLS[operator]} ${foldCase(given)}`;
  const each = scope.variable(cypher`x`);
  return cypher`${folded} IN [${each} IN ${given} | ${foldCase(each)}]`;
}

/** Neo4j lets no aggregate stand within a list predicate, so such a value is named first. */
export function hasSubqueryInListPredicate({ any, list, type, operator, value }: Compare): boolean {
  const isInInstants = type === "DateTime" && operator === "in";
  return Boolean(any || (list && value.kind === "cypher") || (isInInstants && value.kind !== "property"));
}

export function printCompare(compare: Compare, value: Cypher, scope: Scope): Cypher {
  const { type, operator, operand, repeated } = compare;
  const item = (): Cypher => scope.variable(cypher`x`);
  if (compare.caseInsensitive) return compareIgnoringCase(compare, value, scope);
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
