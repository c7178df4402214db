// Prints each kind of `Value` as an expression.
import { int } from "neo4j-driver";
import { defined } from "../errors.js";
import { startsAtZero } from "../model/meaning.js";
import type { Field } from "../model/model.js";
import { upperFirst } from "../model/names.js";
import { coordinate } from "../model/navigate.js";
import type { Match, Measurement, Value } from "../plan/data/read.js";
import { printCall } from "./call.js";
import { printListOfLists } from "./cypher-results.js";
import { printMatch, printRowsOnly, separately } from "./match.js";
import { Projection } from "./projection.js";
import { printRows } from "./rows.js";
import { bound, failUnless, type Scope } from "./scope.js";
import { block, clauses, cypher, hint, join, list, name, type Cypher } from "./text.js";

/** Makes an expression of a subquery: in place, or as `Projection` does. A body with an `item` has no `RETURN` of its own. */
type Embed = (keyword: Cypher, body: Cypher, item?: Cypher) => Cypher;

const COLLECT = cypher`COLLECT`;
const COUNT = cypher`COUNT`;
const FUNCTIONS = { min: cypher`min`, max: cypher`max`, sum: cypher`sum`, avg: cypher`avg`, any: cypher`collect` };

export const subquery: Embed = (keyword, body, item) => block(keyword, body, item && cypher`RETURN ${item}`);

function printCount(match: Match, atMost: number | undefined, scope: Scope, embed: Embed): Cypher {
  if (atMost !== undefined)
    return embed(
      COUNT,
      clauses(printMatch(match, scope).text, cypher`RETURN 1`, cypher`LIMIT ${scope.send(int(atMost))}`),
    );
  const counts = separately(match).map((each) => embed(COUNT, printRowsOnly(each, scope)));
  return counts.length > 1 ? cypher`(${join(counts, cypher` + `)})` : (counts[0] ?? cypher`0`);
}

/** A stored value that is to be added up. Neo4j's own error for one of another type names no field, and quotes its internals. */
function printSummand(value: Cypher, field: Field, scope: Scope): Cypher {
  const [type, expected] =
    field.builtIn === "Duration" ? [cypher`DURATION`, "duration"] : [cypher`INTEGER | FLOAT`, "number"];
  const fits = cypher`${value} IS :: ${type}`;
  const message = `${coordinate(field)} cannot be aggregated, since a stored value of it is no ${expected}.`;
  const refusal = failUnless(scope, fits, { code: "CONSTRAINT_VIOLATION", message });
  return cypher`CASE WHEN ${fits} THEN ${value} ELSE ${refusal} END`;
}

function printMeasure({ measure, values, field }: Measurement, projection: Projection, scope: Scope): Cypher {
  const { fn, length } = measure;
  if (fn === "count") return cypher`count(*)`;
  const own = projection.perBranch(values);
  const isSummed = field && (fn === "sum" || fn === "avg");
  const value = length ? cypher`size(toStringOrNull(${own}))` : isSummed ? printSummand(own, field, scope) : own;
  if (fn !== "shortest" && fn !== "longest") return cypher`${FUNCTIONS[fn]}(${value})`;
  return cypher`collect(toStringOrNull(${value}))`;
}

/** Neo4j has no aggregate for the shortest or longest string, so those are picked from the list of all. */
function finishMeasure({ measure: { fn } }: Measurement, result: Cypher, scope: Scope): Cypher {
  if (fn !== "shortest" && fn !== "longest") return result;
  const [best, text] = [scope.variable(cypher`best`), scope.variable(cypher`x`)];
  const beats = cypher`size(${text}) ${fn === "longest" ? cypher`>` : cypher`<=`} size(${best})`;
  return cypher`reduce(${best} = null, ${text} IN ${result} | CASE WHEN ${best} IS NULL OR ${beats} THEN ${text} ELSE ${best} END)`;
}

/**     head(COLLECT { <match> WITH count(*) AS count_1, max(tea_1.price) AS max_1 RETURN [count_1, max_1] }) */
function printAggregate(
  { match, measures, only }: Extract<Value, { kind: "aggregate" }>,
  outer: Scope,
  embed: Embed,
): Cypher {
  if (measures.every(({ measure }) => measure.fn === "count")) {
    const count = printCount(match, undefined, outer, embed);
    return list(measures.map(() => count));
  }
  const { text, scope } = printMatch(match, outer);
  const projection = new Projection(scope);
  const parts = measures.map((measure) => {
    const result = scope.variable(hint(measure.measure.fn));
    return {
      item: cypher`${printMeasure(measure, projection, scope)} AS ${result}`,
      result: finishMeasure(measure, result, scope),
    };
  });
  const results = parts.map(({ result }) => result);
  const body = clauses(
    text,
    projection.ahead,
    cypher`WITH ${join(parts.map(({ item }) => item))}`,
    cypher`RETURN ${only ? join(results) : list(results)}`,
  );
  // Neo4j groups a subquery's aggregates by the outer variables, so over no nodes it may give no row at all.
  const fallbacks = measures.map(({ measure }) =>
    startsAtZero(measure) ? cypher`0` : measure.fn === "any" && cypher`[]`,
  );
  const first = cypher`head(${embed(COLLECT, body)})`;
  if (!fallbacks.some(Boolean)) return first;
  const ofNothing = fallbacks.map((fallback) => fallback || cypher`null`);
  return cypher`coalesce(${first}, ${only ? join(ofNothing) : list(ofNothing)})`;
}

function printCypher(value: Extract<Value, { kind: "cypher" }>, scope: Scope, embed: Embed): Cypher {
  const { call, list: isList } = value;
  if (call.listDepth > 1) {
    const { text, item } = printListOfLists(value, scope);
    return embed(COLLECT, text, item);
  }
  const result = scope.variable(cypher`result`);
  const run = printCall(call, scope, result);
  if (!isList) return cypher`head(${embed(COLLECT, run, result)})`;
  // A list may come as one row or as a row for each item. As in 5.12, only a root field keeps null items.
  const item = scope.variable(cypher`x`);
  const present = call.side && cypher`WITH * WHERE ${item} IS NOT NULL`;
  return embed(COLLECT, clauses(run, cypher`UNWIND ${result} AS ${item}`, present), item);
}

export function printValue(value: Value, scope: Scope, embed = subquery): Cypher {
  switch (value.kind) {
    case "null":
      return cypher`null`;
    case "property": {
      const stored = cypher`${bound(scope, value.side)}.${name(value.key)}`;
      return value.fallback === undefined ? stored : cypher`coalesce(${stored}, ${scope.send(value.fallback)})`;
    }
    case "elementId": {
      const node = bound(scope, value.side ?? "node");
      return value.mayBeMap
        ? cypher`CASE WHEN ${node} IS :: NODE THEN elementId(${node}) END`
        : cypher`elementId(${node})`;
    }
    case "score":
    case "isFarther":
    case "hops":
    case "map":
    case "isNew":
      return defined(scope[value.kind], value.kind);
    case "cypher":
      return printCypher(value, scope, embed);
    case "count":
      return printCount(value.match, value.atMost, scope, embed);
    case "aggregate":
      return printAggregate(value, scope, embed);
    case "rows": {
      const { text, row } = printRows(value, scope);
      return embed(COLLECT, text, row);
    }
  }
}

/** What a variable that holds the value is named after: its property or its field. */
export function hintFor(value: Value): Cypher {
  if (value.kind === "property") return hint(value.key);
  if (value.kind === "cypher") return hint(value.call.name);
  if (!("match" in value) || value.match.name === undefined) return hint(value.kind);
  return hint(value.kind === "rows" ? value.match.name : value.match.name + upperFirst(value.kind));
}
