import { int } from "neo4j-driver";
import { defined } from "../errors.js";
import { hasChecks } from "../plan/data/logic.js";
import type { Filter } from "../plan/data/read.js";
import { hasSubqueryInListPredicate, printCompare } from "./compare.js";
import { printRowsOnly, separately } from "./match.js";
import { Projection } from "./projection.js";
import type { Scope } from "./scope.js";
import { printSortsAfter } from "./sorts-after.js";
import { block, cypher, join, type Cypher } from "./text.js";
import { printValue } from "./value.js";

export function printFilter(filter: Filter, scope: Scope): Cypher {
  switch (filter.kind) {
    case "constant":
      return filter.value ? cypher`true` : cypher`false`;
    case "missing":
      return cypher`null`;
    case "isNull":
      return cypher`${printValue(filter.value, scope)} IS NULL`;
    case "compare": {
      if (!hasSubqueryInListPredicate(filter)) return printCompare(filter, printValue(filter.value, scope), scope);
      const projection = new Projection({ ...scope, branch: undefined });
      const comparison = printCompare(filter, projection.value(filter.value), scope);
      return cypher`head(${block(cypher`COLLECT`, projection.ahead, cypher`RETURN ${comparison}`)})`;
    }
    case "sortsAfter":
      return printSortsAfter(filter.keys, scope);
    case "and":
    case "or":
      return cypher`(${join(
        filter.of.map((each) => printFilter(each, scope)),
        filter.kind === "and" ? cypher` AND ` : cypher` OR `,
      )})`;
    case "not":
      // Only this spelling lets the planner use an index.
      if (filter.of.kind === "isNull") return cypher`${printValue(filter.of.value, scope)} IS NOT NULL`;
      return cypher`NOT (${printFilter(filter.of, scope)})`;
    case "fails":
      return cypher`NOT coalesce(${printFilter(filter.of, scope)}, false)`;
    case "someItem": {
      const positions = scope.send(filter.positions.map((list) => list.map((position) => int(position))));
      const index = scope.variable(cypher`item`);
      const condition = printFilter(filter.of, { ...scope, index, imports: [...scope.imports, index] });
      const items = cypher`UNWIND ${positions}[${defined(scope.index, "the representation")}] AS ${index}`;
      return block(cypher`EXISTS`, items, cypher`WITH * WHERE ${condition}`, cypher`RETURN 1`);
    }
    case "related": {
      const { match, exactlyOne } = filter;
      // EXISTS stops at the first node, and a check must be made on every one.
      if (exactlyOne || hasChecks(match))
        return cypher`${printValue({ kind: "count", match }, scope)} ${exactlyOne ? cypher`= 1` : cypher`> 0`}`;
      const tests = separately(match).map((each) => block(cypher`EXISTS`, printRowsOnly(each, scope)));
      return tests.length === 1 ? join(tests) : cypher`(${join(tests, cypher` OR `)})`;
    }
  }
}
