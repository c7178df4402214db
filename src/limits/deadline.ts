import type { GraphQLError } from "graphql";
import { limitExceeded } from "./check-limit.js";

/** Node runs a timer of more than this many milliseconds at once. */
export const LONGEST_TIMER = 2 ** 31 - 1;

export function timedOut(): GraphQLError {
  return limitExceeded("timeout", 'The request exceeds the limit "timeout".');
}

/**
 * A moment by which work must be done. It ends the waiting and not the work, so whatever has an effect asks
 * `throwIfPassed` first. Its timer runs only while something is waited for, so it needs no cleaning up.
 */
export class Deadline {
  static readonly NEVER = new Deadline(Infinity);

  readonly #end: number;
  readonly #waiting = new Set<(error: Error) => void>();
  #timer: NodeJS.Timeout | undefined;
  #error: Error | undefined;

  /** As in Neo4j, a timeout of 0 is none. */
  constructor(
    timeout: number,
    private readonly makeError: () => Error = timedOut,
  ) {
    this.#end = timeout > 0 && timeout <= LONGEST_TIMER ? performance.now() + timeout : Infinity;
  }

  get isFinite(): boolean {
    return this.#end !== Infinity;
  }

  /** Whole milliseconds. */
  get remaining(): number {
    return this.#error ? 0 : Math.max(0, Math.ceil(this.#end - performance.now()));
  }

  throwIfPassed(): void {
    if (this.remaining === 0) throw (this.#error ??= this.makeError());
  }

  /** Settles as `work` does, or rejects when the deadline passes. */
  race<T>(work: PromiseLike<T>): PromiseLike<T> {
    if (!this.isFinite) return work;
    return new Promise((resolve, reject) => {
      this.#waiting.add(reject);
      this.#timer ??= setTimeout(() => this.#pass(), this.remaining);
      const stopWaiting = (): void => {
        this.#waiting.delete(reject);
        if (this.#waiting.size > 0) return;
        clearTimeout(this.#timer);
        this.#timer = undefined;
      };
      void Promise.resolve(work).then(resolve, reject).then(stopWaiting);
    });
  }

  #pass(): void {
    this.#error ??= this.makeError();
    this.#timer = undefined;
    for (const reject of this.#waiting) reject(this.#error);
    this.#waiting.clear();
  }
}
