import { DIGITS_KEY } from "../scalars/large-integers.js";
import type { Scope } from "./scope.js";
import { cypher, name, ordinal, type Cypher } from "./text.js";

const SAFE = ordinal(Number.MAX_SAFE_INTEGER);

const isLarge = (value: Cypher): Cypher => cypher`${value} IS :: INTEGER AND NOT -${SAFE} <= ${value} <= ${SAFE}`;

const asDigits = (value: Cypher): Cypher =>
  cypher`CASE WHEN ${isLarge(value)} THEN {${name(DIGITS_KEY)}: toString(${value})} ELSE ${value} END`;

/** A value or list on its way to the driver. One that loses large integers gets each as a map of its digits. */
export function keepingDigits(expression: Cypher, { printer, variable }: Scope): Cypher {
  if (!printer.options.driverLosesIntegers) return expression;
  const [value, item] = [variable(cypher`value`), variable(cypher`x`)];
  const single = cypher`WHEN NOT ${value} IS :: LIST<ANY> THEN ${asDigits(value)}`;
  const several = cypher`WHEN any(${item} IN ${value} WHERE ${isLarge(item)}) THEN [${item} IN ${value} | ${asDigits(item)}]`;
  // Going through a map hides the expression's type, for which Neo4j would refuse one of the cases as a mismatch.
  return cypher`[${value} IN [{v: ${expression}}.v] | CASE ${single} ${several} ELSE ${value} END][0]`;
}
