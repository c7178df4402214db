// Reads the changes to nodes out of Neo4j's Change Data Capture, and keeps its place between reads.
import type { Driver, QueryConfig, Session } from "neo4j-driver";
import { CURRENT_CHANGE, printChanges } from "../cypher/changes.js";
import { losesIntegers } from "../internals/lossy-driver.js";
import { withPlainIntegers } from "../scalars/json.js";
import { codeOf } from "./failures.js";
import { isStaleBookmark } from "./retry-policy.js";

export interface NodeState {
  readonly labels: readonly string[];
  readonly properties: Record<string, unknown>;
}

/** What one transaction did to one node. A new node has no `before`, and a deleted one no `after`. */
export interface NodeChange {
  readonly elementId: string;
  readonly timestamp: number;
  readonly before?: NodeState;
  readonly after?: NodeState;
  /** The states hold only what differs between them, as for an update under `txLogEnrichment: "DIFF"`. */
  readonly isPartial: boolean;
}

/** The nodes that have all of `labels`, before or after the change. */
export interface Selector {
  readonly select: "n";
  readonly labels: readonly string[];
  readonly txMetadata?: Readonly<Record<string, string>>;
}

type StateRow = readonly [labels: string[], properties: [string, unknown][]] | null;

interface Row {
  readonly id: string;
  readonly txId: number;
  readonly seq: number;
  readonly timestamp: number;
  readonly captureMode: string;
  readonly elementId: string;
  readonly before: StateRow;
  readonly after: StateRow;
}

function changeIn({ elementId, timestamp, captureMode, before, after }: Row): NodeChange {
  const state = (row: StateRow): NodeState | undefined =>
    row ? { labels: row[0], properties: Object.fromEntries(row[1]) } : undefined;
  const isPartial = captureMode === "DIFF" && before !== null && after !== null;
  return { elementId, timestamp, before: state(before), after: state(after), isPartial };
}

/** The log has been pruned past the reader's place, or the database restored. */
export function isPlaceLost(error: unknown): boolean {
  return /\.ChangeDataCapture\.(InvalidIdentifier|ScanFailure)$/.test(codeOf(error));
}

export class ChangeLog {
  /** Everything up to the end of this identifier's transaction has been given. */
  #cursor: string | undefined;
  /** The last change that was given. A read that broke off within a transaction meets its first changes again. */
  #last: Pick<Row, "txId" | "seq"> | undefined;
  /** Keep a read on a cluster from going to a member that is behind the one before. */
  #bookmarks: string[] = [];

  constructor(
    private readonly driver: Driver,
    private readonly config: QueryConfig,
  ) {}

  /** The changes since the last read, each once. They are streamed, so a long backlog is never held whole. */
  async *read(selectors: readonly Selector[]): AsyncGenerator<NodeChange> {
    const { database, impersonatedUser, auth, routing, bookmarkManager } = this.config;
    const session = this.driver.session({
      database,
      impersonatedUser,
      auth,
      defaultAccessMode: routing,
      bookmarkManager: bookmarkManager ?? undefined,
      bookmarks: this.#bookmarks,
    });
    try {
      yield* this.#readIn(session, selectors);
      this.#bookmarks = session.lastBookmarks();
    } catch (error) {
      if (isStaleBookmark(error)) this.#bookmarks = [];
      throw error;
    } finally {
      await session.close().catch(() => undefined);
    }
  }

  async *#readIn(session: Session, selectors: readonly Selector[]): AsyncGenerator<NodeChange> {
    const { transactionConfig } = this.config;
    // It is asked for first, so that whatever commits during the query comes after it.
    const { records } = await session.run<{ id: string }>(CURRENT_CHANGE, {}, transactionConfig);
    const current = records[0]?.get("id");
    if (current === this.#cursor) return;
    this.#cursor ??= current;

    const statement = printChanges({ driverLosesIntegers: losesIntegers(this.driver) });
    let previous: Row | undefined;
    try {
      for await (const record of session.run(statement, { from: this.#cursor, selectors }, transactionConfig)) {
        const row = withPlainIntegers(record.toObject()) as Row;
        // An identifier may stand for its whole transaction, so the cursor moves only between two.
        if (previous && previous.txId !== row.txId) this.#cursor = previous.id;
        previous = row;
        if (row.txId === this.#last?.txId && row.seq <= this.#last.seq) continue;
        this.#last = { txId: row.txId, seq: row.seq };
        yield changeIn(row);
      }
    } catch (error) {
      if (isPlaceLost(error)) [this.#cursor, this.#last] = [current, undefined];
      throw error;
    }
    // Where nothing matched the cursor moves too, or the log would in time be pruned past it.
    this.#cursor = previous?.id ?? current;
  }
}
