import { defined } from "../errors.js";
import type { CypherCall } from "../plan/data/read.js";
import { bound, type Scope } from "./scope.js";
import { NOTHING, authored, clauses, cypher, join, name, type Cypher } from "./text.js";

/** The closing brace always has a line of its own, since the author's text may end in a comment. */
function subquery(imports: readonly Cypher[], body: Cypher): Cypher {
  return clauses(cypher`CALL (${join(imports)}) {`, body, cypher`}`);
}

/**
 * Runs a `@cypher` statement, and leaves each of its results in `into`.
 *
 *     CALL (movie_1) { WITH movie_1 AS this <statement> } WITH column AS result_1
 */
export function printCall(call: CypherCall, scope: Scope, into: Cypher): Cypher {
  const done = scope.ahead?.get(call);
  if (done) return cypher`UNWIND ${done} AS ${into}`;

  const { statement, side, parameters, external } = call;
  const { printer, index } = scope;
  // Real parameters, even in a write: SKIP and LIMIT take nothing else.
  const parameter = (key: string): Cypher =>
    printer.once(call.hasArguments ? call : statement, key, () => printer.parameter(parameters.get(key)));
  const text = join(
    statement.parts.map((part) => (typeof part === "string" ? authored(part) : parameter(part.parameter))),
    NOTHING,
  );
  const column = name(defined(statement.column, "the column of a @cypher statement: give it a columnName"));

  const given: [Cypher, Cypher][] = side ? [[bound(scope, side), cypher`this`]] : [];
  if (external)
    given.push([
      external.length > 0 && index ? cypher`${printer.parameter(external)}[${index}]` : cypher`{}`,
      cypher`external`,
    ]);
  const imports = [...(side ? [bound(scope, side)] : []), ...(external && index ? [index] : [])];
  const names =
    given.length > 0 && cypher`WITH ${join(given.map(([value, variable]) => cypher`${value} AS ${variable}`))}`;
  // Only a scope clause makes `this` known in every part of a UNION.
  const body =
    statement.hasUnion && names
      ? clauses(
          subquery(
            given.map(([, variable]) => variable),
            text,
          ),
          cypher`RETURN ${column}`,
        )
      : text;
  return clauses(subquery(imports, clauses(names, body)), cypher`WITH ${column} AS ${into}`);
}
