import { randomBytes } from "node:crypto";
import type { Failure } from "../plan/data/read.js";
import { clauses, cypher, indented, ordinal, type Cypher } from "./text.js";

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
  /** The names that `@cypher` statements use, which no variable of ours may have. */
  readonly reservedNames?: ReadonlySet<string>;
  /** The regular expressions in the request. */
  readonly patterns?: readonly unknown[];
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

  /** The variable of this name, or with underscores added if a `@cypher` statement has the name. */
  variable(wanted: Cypher): Cypher {
    return this.options.reservedNames?.has(wanted) ? this.variable(cypher`${wanted}_`) : wanted;
  }

  /** Makes a piece of text once for a subject and key, however often it is asked for. */
  once(subject: object, key: string, make: () => Cypher): Cypher {
    const known = this.#shared.get(subject) ?? new Map<string, Cypher>();
    const text = known.get(key) ?? make();
    this.#shared.set(subject, known.set(key, text));
    return text;
  }

  /** The text by which `failureIn` knows this failure in an error from the database. */
  marker(failure: Failure): string {
    const known = this.#failures.get(failure.message) ?? { index: this.#failures.size, failure };
    this.#failures.set(failure.message, known);
    return `${MARK}${known.index}`;
  }

  /**
   * Neo4j reads a regular expression only when a node comes to be matched against it. Trying each first gives a bad one
   * the same answer whatever is stored, hidden nodes included.
   */
  #tryPatterns(): Cypher | undefined {
    const { patterns = [] } = this.options;
    if (patterns.length === 0) return undefined;
    const [pattern, tried] = [this.variable(cypher`pattern_0`), this.variable(cypher`tried_0`)];
    return cypher`UNWIND [[${pattern} IN ${this.parameter([...new Set(patterns)])} | '' =~ ${pattern}]] AS ${tried}`;
  }

  statement(body: Cypher, sliced: readonly number[]): Statement {
    const failureIn = (message: string): Failure | undefined => {
      const [, rest] = message.split(MARK);
      return rest === undefined ? undefined : [...this.#failures.values()][parseInt(rest)]?.failure;
    };
    const text = indented(clauses(this.#tryPatterns(), body));
    return { text, parameters: this.#parameters, sliced, failureIn };
  }
}
