// The variables that a piece of a statement can use, and how it raises an error.
import { defined } from "../errors.js";
import type { Failure, Side } from "../plan/data/read.js";
import type { Printer } from "./printer.js";
import { block, clauses, cypher, mayAggregate, ordinal, type Cypher } from "./text.js";

/** What a piece of a statement can refer to. */
export interface Scope {
  readonly printer: Printer;
  /** Sends a value: as a parameter, or in a write as part of the current row. */
  readonly send: (value: unknown) => Cypher;
  /** Gives a new variable. */
  readonly variable: (hint: Cypher) => Cypher;
  /** Variables that every subquery must import. */
  readonly imports: readonly Cypher[];
  readonly node?: Cypher;
  readonly edge?: Cypher;
  readonly score?: Cypher;
  readonly isFarther?: Cypher;
  readonly hops?: Cypher;
  /** What a `@cypher` statement has returned, where that may be a map in place of the node. */
  readonly map?: Cypher;
  readonly isNew?: Cypher;
  /** Which branch bound the node, where there are several. */
  readonly branch?: Cypher;
  /** Which representation is being looked up. */
  readonly index?: Cypher;
  /** The element ids that the statement's writes have named. */
  readonly written?: Cypher;
  /** What has been run once ahead of the columns, and the variable that holds its result. */
  readonly ahead?: ReadonlyMap<object, Cypher>;
}

/** Names variables by their hint and a count, as `movie_1` and `movie_2`. Those of a write's steps have their `depth` too. */
export function variables(printer: Printer, depth?: number): Scope["variable"] {
  const counts = new Map<Cypher, number>();
  const infix = depth === undefined ? cypher`_` : cypher`_${ordinal(depth)}_`;
  return (hint) => {
    const count = (counts.get(hint) ?? 0) + 1;
    counts.set(hint, count);
    return printer.variable(cypher`${hint}${infix}${ordinal(count)}`);
  };
}

export function newScope(printer: Printer): Scope {
  return { printer, send: (value) => printer.parameter(value), variable: variables(printer), imports: [] };
}

/** The variable of the node or the relationship in scope. */
export function bound(scope: Scope, side: Side): Cypher {
  return defined(scope[side], `the ${side} in scope`);
}

/** Null if the condition holds, and otherwise an error. With no plugin to raise one, `date` is given text that is no date. */
export function failUnless(scope: Scope, condition: Cypher, failure: Failure): Cypher {
  return cypher`date(CASE WHEN ${condition} THEN null ELSE ${scope.send(scope.printer.marker(failure))} END)`;
}

/** A clause that raises an error unless the condition holds. */
export function printAssertion(scope: Scope, condition: Cypher, failure: Failure): Cypher {
  if (mayAggregate(condition)) {
    const holds = scope.variable(cypher`holds`);
    const test = block(
      cypher`EXISTS`,
      cypher`WITH 1 AS ${scope.variable(cypher`x`)}`,
      cypher`WHERE ${condition}`,
      cypher`RETURN 1`,
    );
    return clauses(cypher`WITH *, ${test} AS ${holds}`, printAssertion(scope, holds, failure));
  }
  // UNWIND, and not WHERE: the planner may move a predicate ahead of those that narrow its rows, but not a clause.
  return cypher`UNWIND [${failUnless(scope, condition, failure)}] AS ${scope.variable(cypher`ok`)}`;
}
