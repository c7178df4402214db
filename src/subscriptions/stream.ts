import { refusal } from "../errors.js";
import { limitExceeded } from "../limits/check-limit.js";
import { LONGEST_TIMER } from "../limits/deadline.js";

export interface StreamLimits {
  readonly capacity: number;
  /** Milliseconds since 1970. */
  readonly expires?: number;
}

/**
 * One subscriber's queue. A reason to end it is its last item and is not thrown, so that the client gets it as an
 * error in a result, over whatever transport.
 */
export class Stream<T extends object> implements AsyncIterableIterator<T | Error> {
  readonly #items: (() => T | Error)[] = [];
  readonly #readers: ((result: IteratorResult<T | Error>) => void)[] = [];
  #timer: NodeJS.Timeout | undefined;
  #stop: (() => void) | undefined;

  /** `start` begins to push, and gives the way to stop. */
  constructor(
    private readonly limits: StreamLimits,
    start: (stream: Stream<T>) => () => void,
  ) {
    this.#stop = start(this);
    this.#watchExpiry();
  }

  #watchExpiry(): void {
    const { expires } = this.limits;
    if (expires === undefined || this.#endIfExpired()) return;
    this.#timer = setTimeout(() => this.#watchExpiry(), Math.min(expires - Date.now(), LONGEST_TIMER)).unref();
  }

  #endIfExpired(): boolean {
    if (Date.now() < (this.limits.expires ?? Infinity)) return false;
    this.end(refusal("UNAUTHENTICATED", "The token has expired. Subscribe again with a new one."));
    return true;
  }

  #give(make: () => T | Error): void {
    const reader = this.#readers[0];
    if (!reader) return void this.#items.push(make);
    reader({ value: make(), done: false });
    this.#readers.shift();
  }

  /** An item is made when it is read, so a full queue holds little but events that all subscribers share. */
  push(item: () => T): void {
    const { capacity } = this.limits;
    if (!this.#stop || this.#endIfExpired()) return;
    if (this.#items.length < capacity) return this.#give(item);
    const message = `The subscriber fell more than ${capacity} events behind, and has missed some. Subscribe again.`;
    this.end(limitExceeded("subscriptionBuffer", message));
  }

  /** What is in the queue can still be read. */
  end(reason?: Error): void {
    if (!this.#stop) return;
    this.#stop();
    this.#stop = undefined;
    clearTimeout(this.#timer);
    if (reason) this.#give(() => reason);
    for (const reader of this.#readers.splice(0)) reader({ value: undefined, done: true });
  }

  next(): Promise<IteratorResult<T | Error>> {
    const make = this.#items.shift();
    if (make) return Promise.resolve({ value: make(), done: false });
    return this.#stop ? new Promise((resolve) => this.#readers.push(resolve)) : this.return();
  }

  return(): Promise<IteratorResult<T | Error>> {
    this.end();
    this.#items.length = 0;
    return Promise.resolve({ value: undefined, done: true });
  }

  [Symbol.asyncIterator](): this {
    return this;
  }
}
