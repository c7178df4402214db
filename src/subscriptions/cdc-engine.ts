import { EventEmitter } from "node:events";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Driver, QueryConfig } from "neo4j-driver";
import { DEBUG_NAMESPACE } from "../context/library.js";
import { ChangeLog, isPlaceLost, type Selector } from "../database/change-log.js";
import { codeOf, isConnectionLost } from "../database/failures.js";
import { patienceFor } from "../database/retry-policy.js";
import { asError } from "../errors.js";
import { Deadline } from "../limits/deadline.js";
import { isPlaceholder } from "../model/placeholder.js";
import type { Neo4jGraphQLSubscriptionsEngine, SubscribedType, SubscriptionsEngineContext } from "../options.js";
import { eventsOfChange } from "./change-events.js";
import { BURST } from "./publishing.js";

/** Milliseconds. A read may never end, if the database has stopped answering or the driver was closed under it. */
const CLOSE_PATIENCE = 2000;

/** The options of `Neo4jGraphQLSubscriptionsCDCEngine`. */
export interface Neo4jGraphQLSubscriptionsCDCEngineOptions {
  /** Its user needs the right to run `db.cdc.query`. */
  driver: Driver;
  /** Milliseconds from the end of one read of the changes to the next. The default is 1000. */
  pollTime?: number;
  /** The `database` and the rest, as for `driver.executeQuery`. */
  queryConfig?: QueryConfig;
  /** Reports only the transactions that the kit began, in this process or another. */
  onlyGraphQLEvents?: boolean;
  /** Is told once of each outage, and whenever changes go unreported. By default it is a process warning. */
  onError?: (error: Error) => void;
}

const SWITCH_ON = 'Run: ALTER DATABASE <name> SET OPTION txLogEnrichment "FULL"';

/** What a failed read means for subscribers, and what to do about it. */
function explain(cause: unknown): Error {
  const say = (message: string): Error => new Error(message, { cause });
  const code = codeOf(cause);
  if (code.endsWith(".ProcedureNotFound"))
    return say(
      "This server has no Change Data Capture, which needs Neo4j Enterprise or Aura. `subscriptions: true` works without it.",
    );
  if (code.endsWith(".ChangeDataCapture.Disabled"))
    return say(`Change Data Capture is off in this database. ${SWITCH_ON}`);
  if (isPlaceLost(cause))
    return say(
      "Subscribers have missed some changes, which are no longer in the database's log. Later ones will arrive.",
    );
  return say(`The database's changes cannot be read: ${asError(cause).message}`);
}

/**
 * Gives subscribers the writes of any program, from Neo4j's Change Data Capture. After a lost connection it goes on
 * from the last change that it saw.
 *
 * ```ts
 * const subscriptions = new Neo4jGraphQLSubscriptionsCDCEngine({ driver });
 * const library = new Neo4jGraphQL({ typeDefs, driver, features: { subscriptions } });
 * ```
 */
export class Neo4jGraphQLSubscriptionsCDCEngine implements Neo4jGraphQLSubscriptionsEngine {
  readonly events = new EventEmitter();
  readonly followsDatabase = true;
  readonly #options: Required<Neo4jGraphQLSubscriptionsCDCEngineOptions>;
  /** By name, since the libraries that share an engine may share types too. */
  readonly #types = new Map<string, SubscribedType>();
  #started: Promise<void> | undefined;
  #reading: Promise<void> | undefined;
  #timer: NodeJS.Timeout | undefined;
  /** The code of the failure that `onError` has been told of, until a read succeeds. */
  #failure: string | undefined;
  #isSkippingUpdates = false;
  #closed = false;

  constructor({
    driver,
    pollTime = 1000,
    queryConfig = {},
    onlyGraphQLEvents = false,
    onError = (error) => process.emitWarning(error.message),
  }: Neo4jGraphQLSubscriptionsCDCEngineOptions) {
    if (!driver) throw new Error("Neo4jGraphQLSubscriptionsCDCEngine needs a driver.");
    if (!(Number.isFinite(pollTime) && pollTime >= 0))
      throw new Error(`pollTime must be a number of milliseconds, and is ${String(pollTime)}.`);
    this.#options = { driver, pollTime, queryConfig, onlyGraphQLEvents, onError };
  }

  /** Does nothing: the kit's own writes are read from the database like any other. */
  publish(): void {}

  /**
   * Resolves once it has its place in the log, or has found the database away and will keep trying. It rejects where
   * waiting would not help, as when Change Data Capture is off.
   */
  init({ types, database }: SubscriptionsEngineContext = { types: [] }): Promise<void> {
    for (const type of types) {
      if (!type.labels.some(isPlaceholder)) this.#types.set(type.name, type);
      // Its fixed labels alone could fit the nodes of another type, whose rules would then not be asked.
      else
        this.#tell(
          new Error(`${type.name} gets no events from Change Data Capture: its labels depend on the request.`),
        );
    }
    if (this.#closed || this.#types.size === 0) return Promise.resolve();
    const { driver, queryConfig } = this.#options;
    return (this.#started ??= this.#start(new ChangeLog(driver, { database, ...queryConfig })));
  }

  async #start(log: ChangeLog): Promise<void> {
    try {
      await this.#read(log);
    } catch (error) {
      if (!isConnectionLost(error) && patienceFor(error) === undefined) {
        this.#started = undefined;
        throw explain(error);
      }
      this.#fail(error);
    }
    this.#readLater(log);
  }

  #readLater(log: ChangeLog): void {
    if (this.#closed) return;
    this.#timer = setTimeout(() => {
      this.#reading = this.#read(log)
        .catch((error: unknown) => this.#fail(error))
        .finally(() => this.#readLater(log));
    }, this.#options.pollTime);
  }

  async #read(log: ChangeLog): Promise<void> {
    const types = [...this.#types.values()];
    const ours = this.#options.onlyGraphQLEvents && { txMetadata: { app: DEBUG_NAMESPACE } };
    let count = 0;
    for await (const change of log.read(types.map(({ labels }): Selector => ({ select: "n", labels, ...ours })))) {
      if (++count % BURST === 0) await nextTurn();
      if (this.#closed) return;
      if (change.before && change.after) this.#noteUpdate(change);
      if (change.isPartial) continue;
      for (const event of eventsOfChange(change, types)) {
        try {
          this.events.emit(event.event, event);
        } catch (error) {
          this.#tell(asError(error));
        }
      }
    }
    this.#failure = undefined;
  }

  /** Filters and rules cannot be decided on a part of a node, so such an update is left out. */
  #noteUpdate({ isPartial }: { isPartial: boolean }): void {
    if (isPartial && !this.#isSkippingUpdates)
      this.#tell(new Error(`Updates are not reported, since Change Data Capture is in DIFF mode. ${SWITCH_ON}`));
    this.#isSkippingUpdates = isPartial;
  }

  #fail(error: unknown): void {
    // Whoever has closed the driver wants the process to end.
    if (/^Pool is closed/.test(asError(error).message)) this.#closed = true;
    const failure = isConnectionLost(error) ? "lost" : codeOf(error);
    if (failure !== this.#failure || isPlaceLost(error)) this.#tell(explain(error));
    this.#failure = failure;
  }

  #tell(error: Error): void {
    if (!this.#closed) this.#options.onError(error);
  }

  /** No event is emitted after this call. It waits a short while for a read that is under way, and leaves the driver open. */
  async close(): Promise<void> {
    this.#closed = true;
    clearTimeout(this.#timer);
    const ended = Promise.allSettled([this.#started, this.#reading]);
    await new Deadline(CLOSE_PATIENCE).race(ended).then(undefined, () => undefined);
  }
}
