import type { CypherCall, PerBranch, Value } from "../plan/data/read.js";
import type { Scope } from "./scope.js";
import { block, clauses, cypher, join, onlyIf, ordinal, type Cypher } from "./text.js";
import { hintFor, printValue, subquery } from "./value.js";

/** Neo4j takes twice as long to plan each further level of nested `COLLECT`, so higher ones are written as `CALL`. */
const MOST_NESTED = 4;

function isHigherThan(levels: number, value: Value): boolean {
  if (value.kind !== "rows") return false;
  return levels === 0 || value.columns.some((all) => all.some((column) => isHigherThan(levels - 1, column)));
}

/** Whether a value has a `@cypher` field that may write, as in a mutation's response. A `COLLECT` cannot hold one. */
function mayWrite(value: Value, scope: Scope): boolean {
  const writes = (call: CypherCall): boolean => call.statement.mayWrite && !scope.ahead?.has(call);
  if (value.kind === "cypher") return writes(value.call) || (value.rows !== undefined && mayWrite(value.rows, scope));
  if (value.kind !== "rows") return false;
  const { feed } = value.match;
  return (
    (feed?.kind === "cypher" && writes(feed.call)) ||
    value.columns.some((all) => all.some((column) => mayWrite(column, scope)))
  );
}

/**
 * Prints values for a `WITH` or `RETURN`. Neo4j takes an aggregate inside a subquery for one of the projection's own,
 * unless the subquery is a whole item. So each subquery is made an item of a clause that goes first.
 *
 *     WITH *, COLLECT { … } AS director_1
 *     RETURN [movie_1.title, head(director_1)]
 */
export class Projection {
  readonly #items: Cypher[] = [];
  readonly #calls: Cypher[] = [];

  constructor(private readonly scope: Scope) {}

  /** The value for the rows of one branch. Its subqueries find nothing on the rows of the others. */
  value(value: Value, branch = 0): Cypher {
    const { scope } = this;
    const chosen = (): Cypher | undefined =>
      scope.branch && onlyIf(cypher`${scope.branch} = ${ordinal(branch)}`, scope.variable(cypher`x`));
    const asClause = isHigherThan(MOST_NESTED, value) || mayWrite(value, scope);
    return printValue(value, scope, (keyword, body, item) => {
      const variable = scope.variable(hintFor(value));
      if (asClause && item)
        this.#calls.push(block(cypher`CALL (*)`, chosen(), body, cypher`RETURN collect(${item}) AS ${variable}`));
      else this.#items.push(cypher`${subquery(keyword, clauses(chosen(), body), item)} AS ${variable}`);
      return variable;
    });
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

  /** The clauses that must come before the one that uses the values. */
  get ahead(): Cypher {
    return clauses(...this.#calls, this.#items.length > 0 && cypher`WITH *, ${join(this.#items)}`);
  }
}
