import type { PerBranch, Value } from "../plan/plan.js";
import type { Scope } from "./scope.js";
import { clauses, cypher, join, onlyIf, ordinal, type Cypher } from "./text.js";
import { printValue } from "./value.js";

/**
 * Prints values for a `WITH` or `RETURN`. Neo4j takes an aggregate inside a subquery for one of the projection's own,
 * unless the subquery is a whole item. So each subquery is made an item of a clause that goes first.
 *
 *     WITH *, COLLECT { … } AS _c1
 *     RETURN [_n0.name, head(_c1)]
 */
export class Projection {
  readonly #items: Cypher[] = [];

  constructor(private readonly scope: Scope) {}

  /** The value for the rows of one branch. Its subqueries find nothing on the rows of the others. */
  value(value: Value, branch = 0): Cypher {
    const { scope } = this;
    const hoist = (keyword: Cypher, body: Cypher): Cypher => {
      const chosen = scope.branch && onlyIf(cypher`${scope.branch} = ${ordinal(branch)}`, scope.variable(cypher`x`));
      const variable = scope.variable(cypher`c`);
      this.#items.push(cypher`${keyword} { ${clauses(chosen, body)} } AS ${variable}`);
      return variable;
    };
    return printValue(value, scope, hoist);
  }

  /** Picks, for each row, the expression of the branch that bound it. */
  choose(expressions: readonly Cypher[]): Cypher {
    const { branch } = this.scope;
    const [first = cypher`null`] = expressions;
    if (!branch || expressions.every((expression) => expression === first)) return first;
    return cypher`CASE ${branch} ${join(
      expressions.map((each, index) => cypher`WHEN ${ordinal(index)} THEN ${each}`),
      cypher` `,
    )} END`;
  }

  perBranch(values: PerBranch): Cypher {
    return this.choose(values.map((value, branch) => this.value(value, branch)));
  }

  /** The clause that must come before the one that uses the values. */
  get ahead(): Cypher | false {
    return this.#items.length > 0 && cypher`WITH *, ${join(this.#items, cypher`,\n`)}`;
  }
}
