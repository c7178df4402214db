import { setTimeout as delay } from "node:timers/promises";

/** Redis has not run the command, and will take it in a while: it is reading its data, or running a long script. */
const NOT_NOW = /^(LOADING|BUSY|TRYAGAIN|MASTERDOWN) /;
const PAUSE = 100;

interface Waiting {
  readonly command: string[];
  readonly resolve: () => void;
  readonly reject: (error: Error) => void;
}

interface OutboxOptions {
  /** Waits for a connection, and rejects once the client is closed. */
  readonly send: (command: string[]) => Promise<unknown>;
  readonly capacity: number;
  readonly onPostponed: (error: Error) => void;
}

/** Sends commands in order, and keeps those that Redis cannot take yet. One that Redis may have run is never repeated. */
export class RedisOutbox {
  readonly #waiting = new Set<Waiting>();
  /** Settles when nothing is waiting. */
  emptied: Promise<void> | undefined;

  constructor(private readonly options: OutboxOptions) {}

  add(command: string[]): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.#waiting.size >= this.options.capacity) throw new Error("Too many events are waiting for Redis.");
      this.#waiting.add({ command, resolve, reject });
      this.emptied ??= this.#empty();
    });
  }

  async #empty(): Promise<void> {
    for (const first of this.#waiting) {
      // The first goes alone. If all went together, Redis could finish loading halfway and take the later ones first.
      while (!(await this.#send(first))) await delay(PAUSE);
      await Promise.all([...this.#waiting].map((each) => this.#send(each)));
    }
    this.emptied = undefined;
  }

  /** Says whether the command has left the outbox. */
  async #send(waiting: Waiting): Promise<boolean> {
    try {
      await this.options.send(waiting.command);
      waiting.resolve();
    } catch (error) {
      if (NOT_NOW.test((error as Error).message)) {
        this.options.onPostponed(error as Error);
        return false;
      }
      waiting.reject(error as Error);
    }
    return this.#waiting.delete(waiting);
  }
}
