import { randomBytes } from "node:crypto";
import { defined } from "../errors.js";
import type { Failure, Side } from "../plan/data/read.js";
import { clauses, cypher, mayAggregate, ordinal, type Cypher } from "./text.js";

/** What is sent to the database. */
export interface Statement {
  readonly text: string;
  readonly parameters: Readonly<Record<string, unknown>>;
  /** Which columns of the answer are lists that go on in the next record. */
  readonly sliced: readonly number[];
  /** The refusal that an error from the database stands for, if it stands for one. */
  failureIn(message: string): Failure | undefined;
}

/** Random, so that no stored value or input can pass for a refusal. */
const MARK = `refused-${randomBytes(9).toString("hex")}-`;

export interface PrintOptions {
  /** The statement is for a driver made with `disableLosslessIntegers`. */
  readonly driverLosesIntegers?: boolean;
  /** The limit `values`, past which the statement stops building its answer. */
  readonly maxValues?: number;
}

/** Collects the parameters of one statement while it is printed. */
export class Printer {
  readonly #parameters: Record<string, unknown> = {};
  readonly #shared = new Map<object, Map<string, Cypher>>();
  readonly #failures = new Map<string, { index: number; failure: Failure }>();
  #count = 0;

  constructor(readonly options: PrintOptions = {}) {}

  parameter(value: unknown): Cypher {
    const key = cypher`p${ordinal(this.#count++)}`;
    this.#parameters[key] = value;
    return cypher`$${key}`;
  }

  /** Makes a piece of text once for a subject and key, however often it is asked for. */
  once(subject: object, key: string, make: () => Cypher): Cypher {
    const known = this.#shared.get(subject) ?? new Map<string, Cypher>();
    const text = known.get(key) ?? make();
    this.#shared.set(subject, known.set(key, text));
    return text;
  }

  marker(failure: Failure): string {
    const known = this.#failures.get(failure.message) ?? { index: this.#failures.size, failure };
    this.#failures.set(failure.message, known);
    return `${MARK}${known.index}`;
  }

  statement(text: Cypher, sliced: readonly number[]): Statement {
    const failureIn = (message: string): Failure | undefined => {
      const [, rest] = message.split(MARK);
      return rest === undefined ? undefined : [...this.#failures.values()][parseInt(rest)]?.failure;
    };
    return { text, parameters: this.#parameters, sliced, failureIn };
  }
}

/** What a piece of a statement can refer to. */
export interface Scope {
  readonly printer: Printer;
  /** Sends a value: as a parameter, or in a write as part of the current row. */
  readonly send: (value: unknown) => Cypher;
  readonly variable: (hint: Cypher) => Cypher;
  /** Variables that every subquery must import. */
  readonly carried: readonly Cypher[];
  readonly node?: Cypher;
  readonly edge?: Cypher;
  readonly score?: Cypher;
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

/** The underscore keeps our variables apart from those in a `@cypher` statement. */
export function variables(suffix = cypher``): Scope["variable"] {
  let count = 0;
  return (hint) => cypher`_${hint}${ordinal(count++)}${suffix}`;
}

export function newScope(printer: Printer): Scope {
  return { printer, send: (value) => printer.parameter(value), variable: variables(), carried: [] };
}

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
    const test = cypher`EXISTS { WITH 1 AS ${scope.variable(cypher`x`)} WHERE ${condition} RETURN 1 }`;
    return clauses(cypher`WITH *, ${test} AS ${holds}`, printAssertion(scope, holds, failure));
  }
  // UNWIND, and not WHERE: the planner may move a predicate ahead of those that narrow its rows, but not a clause.
  return cypher`UNWIND [${failUnless(scope, condition, failure)}] AS ${scope.variable(cypher`ok`)}`;
}
