import { EventEmitter } from "node:events";
import { setTimeout as delay } from "node:timers/promises";
import type * as Redis from "redis";
import type { Neo4jGraphQLSubscriptionsEngine, SubscriptionsEvent } from "../options.js";
import { toExactJson } from "../scalars/json.js";
import { RedisOutbox } from "./redis-outbox.js";

/** The options of `RedisSubscriptionsEngine`. */
export interface RedisSubscriptionsEngineOptions {
  /** Such as `redis://user:password@host:6379`. */
  url: string;
  /** The key of the Redis stream. The replicas of one subgraph share it, and different subgraphs should not. */
  stream?: string;
  /** About how many events Redis keeps for a replica to catch up on, and how many wait here while it is away. */
  backlog?: number;
  /** Is told once of each outage. By default it is a process warning. */
  onError?: (error: Error) => void;
}

type Client = Pick<ReturnType<typeof Redis.createClient>, "sendCommand" | "isOpen" | "destroy">;
type Entry = [id: string, fields: [name: string, json: string]];

function loadRedis(): typeof Redis {
  try {
    // An optional peer, and not loaded with import(), which Jest cannot run.
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    return require("redis") as typeof Redis;
  } catch (cause) {
    throw new Error('RedisSubscriptionsEngine needs the package "redis". Run: npm install redis', { cause });
  }
}

/**
 * Carries events between replicas through a Redis stream. Unlike a channel, a stream lets a replica that lost its
 * connection go on from the last event that it saw.
 *
 * ```ts
 * const subscriptions = new RedisSubscriptionsEngine({ url: "redis://localhost:6379" });
 * const library = new Neo4jGraphQL({ typeDefs, driver, features: { subscriptions } });
 * ```
 */
export class RedisSubscriptionsEngine implements Neo4jGraphQLSubscriptionsEngine {
  readonly events = new EventEmitter();
  readonly #options: Required<RedisSubscriptionsEngineOptions>;
  readonly #outbox: RedisOutbox;
  #writer: Client | undefined;
  #reader: Client | undefined;
  #started: Promise<void> | undefined;
  #startedBlind = false;
  #failing = false;
  #closed = false;

  constructor({
    url,
    stream = "neo4j-subgraph-kit:events",
    backlog = 10_000,
    onError = (error) => process.emitWarning(`Redis cannot carry events: ${error.message || String(error)}`),
  }: RedisSubscriptionsEngineOptions) {
    this.#options = { url, stream, backlog, onError };
    this.#outbox = new RedisOutbox({
      send: (command) => (this.#writer ??= this.#connect()).sendCommand(command),
      capacity: backlog,
      onPostponed: (error) => this.#report(error),
    });
  }

  #report(error: Error): void {
    if (!this.#failing && !this.#closed) this.#options.onError(error);
    this.#failing = true;
  }

  /** Commands wait in the client's queue until it is connected. */
  #connect(onError?: () => void): Client {
    const client = loadRedis().createClient({
      url: this.#options.url,
      // Version 6 of the client would use RESP3, whose replies have other shapes, and drop a command after 5 s in its queue.
      RESP: 2,
      commandOptions: { timeout: 0 },
      socket: { reconnectStrategy: (tries) => Math.min(50 * 2 ** tries, 1000) },
    });
    client.on("ready", () => (this.#failing = false));
    client.on("error", (error: Error) => {
      this.#report(error);
      onError?.();
    });
    client.connect().catch((error: Error) => this.#report(error));
    return client;
  }

  /** Resolves once it listens, or has found Redis away: queries can be served while it keeps trying. */
  init(): Promise<void> {
    return (this.#started ??= new Promise((resolve) => {
      if (this.#closed) return resolve();
      this.#reader = this.#connect(() => {
        this.#startedBlind = true;
        resolve();
      });
      void this.#follow(this.#reader, resolve);
    }));
  }

  async #follow(reader: Client, onStart: () => void): Promise<void> {
    const { stream } = this.#options;
    // Where Redis cannot be asked for its last event at once, this clock says where ours begin.
    const startedAt = `${Date.now()}-0`;
    let last: string | undefined;
    while (!this.#closed) {
      try {
        if (last === undefined) {
          const [newest] = await reader.sendCommand<Entry[]>(["XREVRANGE", stream, "+", "-", "COUNT", "1"]);
          last = this.#startedBlind ? startedAt : (newest?.[0] ?? "0");
        }
        onStart();
        const command = ["XREAD", "COUNT", "100", "BLOCK", "10000", "STREAMS", stream, last];
        const reply = await reader.sendCommand<[key: string, entries: Entry[]][] | null>(command);
        for (const [id, [, json]] of reply?.[0]?.[1] ?? []) {
          last = id;
          const event = JSON.parse(json) as SubscriptionsEvent;
          this.events.emit(event.event, event);
        }
        this.#failing = false;
      } catch (error) {
        this.#report(error as Error);
        this.#startedBlind = true;
        onStart();
        await delay(100);
      }
    }
  }

  async publish(event: SubscriptionsEvent): Promise<void> {
    const { stream, backlog } = this.#options;
    if (this.#closed) throw new Error("The Redis engine has been closed.");
    const json = JSON.stringify(toExactJson(event));
    await this.#outbox.add(["XADD", stream, "MAXLEN", "~", String(backlog), "*", "event", json]);
  }

  /** Sends what is waiting, if Redis is there, and lets the process end. */
  async close(): Promise<void> {
    if (this.#closed) return;
    this.#closed = true;
    if (this.#reader?.isOpen) this.#reader.destroy();
    const writer = this.#writer;
    if (!writer?.isOpen) return;
    await Promise.race([this.#outbox.emptied, delay(this.#failing ? 0 : 2000, undefined, { ref: false })]);
    writer.destroy();
  }
}
