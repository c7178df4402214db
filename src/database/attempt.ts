import createDebug from "debug";
import type { Result } from "neo4j-driver";
import { DEBUG_NAMESPACE } from "../context/library.js";
import { joinSlices } from "../cypher/answer.js";
import type { Statement } from "../cypher/printer.js";
import { refusal } from "../errors.js";
import { untraced } from "../internals/untraced.js";
import { Deadline } from "../limits/deadline.js";
import { translate } from "./failures.js";
import { receive } from "./records.js";
import { tuneDriver, type RunOptions, type Runner } from "./session.js";
import { published } from "./statement-channel.js";
import { inStatementSpan } from "./statement-span.js";
import { transactionTimeout } from "./transaction-config.js";

const debug = createDebug(`${DEBUG_NAMESPACE}:cypher`);

/** A statement's row, and what it changed. */
export interface Answer {
  readonly row: readonly unknown[];
  readonly counters: () => Readonly<Record<string, number>>;
  /** The transaction's bookmark, once we have committed it. */
  readonly bookmark: () => string | undefined;
}

export type Run = (statement: Statement) => Promise<Answer>;

/** Milliseconds past the deadline for a commit that had been sent before it. */
const COMMIT_GRACE = 1000;

function prefix({ settings, context }: RunOptions): string {
  const { addVersionPrefix, ...options } = { ...settings.queryOptions, ...context.cypherQueryOptions };
  const words = Object.entries(options).flatMap(([key, value]) =>
    value === undefined ? [] : ` ${key}=${String(value)}`,
  );
  if (words.some((word) => !/^ \w+=[\w-]+$/.test(word)))
    throw new Error("Each of cypherQueryOptions must be one word.");
  if (addVersionPrefix !== false || !settings.dialect.canDropVersionPrefix) words.unshift(" 5");
  return words.length > 0 ? `CYPHER${words.join("")}\n` : "";
}

/** One try at a read or a transaction. */
export class Attempt {
  /** From here on a lost connection leaves it unknown whether the write was applied. */
  committing = false;
  /** Another try has taken its place, so it must not go on to commit. */
  isSuperseded = false;
  bookmark: string | undefined;
  readonly deadline: Deadline;
  readonly #timesOutAt: number;
  #last: Statement | undefined;
  #valuesReceived = 0;

  constructor(private readonly options: RunOptions) {
    this.deadline = options.deadline ?? Deadline.NEVER;
    this.#timesOutAt = performance.now() + Math.min(this.deadline.remaining - 1, transactionTimeout(options));
  }

  /** Whether a statement has been sent. */
  get hasStarted(): boolean {
    return this.#last !== undefined;
  }

  /** Throws if nobody waits for the outcome any more. */
  throwIfAbandoned(): void {
    this.options.context.signal?.throwIfAborted();
    this.deadline.throwIfPassed();
    if (this.isSuperseded) throw new Error("The transaction has been started again.");
  }

  /** Waits until the deadline. A commit that is under way cannot be taken back, so it is never said to have timed out. */
  readonly wait = async <T>(work: Promise<T>): Promise<T> => {
    try {
      return await this.deadline.race(work);
    } catch (error) {
      if (!this.committing) throw error;
      return new Deadline(COMMIT_GRACE, () => refusal("DATABASE_UNAVAILABLE", "The database is unavailable.")).race(
        work,
      );
    }
  };

  async run(statement: Statement, send: (text: string, parameters: object) => Result): Promise<Answer> {
    const { context, received } = this.options;
    this.throwIfAbandoned();
    this.#last = statement;
    tuneDriver(this.options);
    const { parameters } = statement;
    const text = prefix(this.options) + statement.text;
    debug("%s\n%O", text, parameters);
    context.onStatement?.({ text, parameters });
    const { records, summary } = await published({ ...statement, text }, context, () =>
      inStatementSpan(text, this.options, () =>
        receive(
          untraced(() => send(text, parameters)),
          received && this,
        ),
      ),
    );
    // A statement that was ended may answer with no record and no error.
    context.signal?.throwIfAborted();
    return {
      row: joinSlices(
        statement,
        records.map((record) => record.get(0) as unknown[]),
      ),
      counters: () => summary.counters.updates(),
      bookmark: () => this.bookmark,
    };
  }

  on(runner: Runner): Run {
    return (statement) => this.run(statement, (text, parameters) => runner.run(text, parameters));
  }

  /** Charges the request for values that have arrived. */
  spend(values: number): void {
    this.#valuesReceived += values;
    this.options.received?.spend(values);
  }

  /** Takes those charges back, since the next try will receive the same values. */
  refund(): void {
    this.options.received?.spend(-this.#valuesReceived);
  }

  /** What a client may be told of this try's failure. */
  translate(error: unknown): unknown {
    const overdue = performance.now() >= this.#timesOutAt;
    return translate(error, { statement: this.#last, uncheckedInputs: this.options.uncheckedInputs, overdue });
  }
}
