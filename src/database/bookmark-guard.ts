// Every session shares the driver's bookmarks. After a backup is restored they are ahead of the store, and Neo4j makes
// each transaction wait for writes that will never come. This file notices that, and replaces them.
import { setTimeout as delay } from "node:timers/promises";
import type { Driver, SessionConfig } from "neo4j-driver";
import { isStaleBookmark } from "./retry-policy.js";

/** Milliseconds for which a transaction may run before its bookmarks are doubted, and the writer may take to accept them. */
const PATIENCE = 1500;

interface Watched {
  readonly since: number;
  readonly config: () => SessionConfig;
  readonly onReplaced: () => void;
  isChecked?: boolean;
}

const guards = new WeakMap<Driver, BookmarkGuard>();

export class BookmarkGuard {
  /** A restore takes the database away, so after an outage the bookmarks are checked before requests fill the pool. */
  hasSeenOutage = false;
  readonly #watched = new Set<Watched>();
  #timer: NodeJS.Timeout | undefined;
  #checking: Promise<boolean> | undefined;

  private constructor(private readonly driver: Driver) {}

  static of(driver: Driver): BookmarkGuard {
    let guard = guards.get(driver);
    if (!guard) guards.set(driver, (guard = new BookmarkGuard(driver)));
    return guard;
  }

  /** Has the bookmarks checked if a transaction takes long. Gives the function to call when it has ended. */
  watch(config: () => SessionConfig, onReplaced: () => void): () => void {
    const watched = { since: performance.now(), config, onReplaced };
    this.#watched.add(watched);
    // One timer serves all transactions, which is cheaper than one for each.
    this.#timer ??= setInterval(() => this.#checkOverdue(), PATIENCE / 3).unref();
    return () => this.#watched.delete(watched);
  }

  #checkOverdue(): void {
    if (this.#watched.size === 0) {
      clearInterval(this.#timer);
      this.#timer = undefined;
    }
    if (this.#checking) return;
    const unchecked = [...this.#watched].filter(({ isChecked }) => !isChecked);
    const [oldest] = unchecked;
    if (!oldest || performance.now() - oldest.since < PATIENCE) return;
    const config = oldest.config();
    for (const watched of unchecked) watched.isChecked = watched.config().database === config.database;
    void this.check(config);
  }

  /** Replaces the bookmarks if they are ahead of the store, and says whether it did. It waits only so long for the writer. */
  check(config: SessionConfig): Promise<boolean> {
    this.#checking ??= this.#replaceIfAhead(config)
      .catch(() => false)
      .finally(() => (this.#checking = undefined));
    return Promise.race([this.#checking, delay(2 * PATIENCE, false, { ref: false })]);
  }

  /**
   * A reader may be behind, but the writer has every write. So bookmarks are ahead of the store if the writer answers
   * without them and not with them. Its own bookmark takes their place, and stands for every write that it has.
   */
  async #replaceIfAhead(config: SessionConfig): Promise<boolean> {
    const manager = this.driver.executeQueryBookmarkManager;
    const shared = [...(await manager.getBookmarks())];
    if (shared.length === 0) return false;
    const isRefused = this.#askWriter(config, shared).then(() => false, isStaleBookmark);
    const fresh = await this.#askWriter(config, []);
    if (!(await Promise.race([isRefused, delay(PATIENCE, true, { ref: false })]))) return false;

    await manager.updateBookmarks(shared, fresh);
    process.emitWarning(
      "The driver's bookmarks were ahead of the database, as after a restore, and have been replaced.",
    );
    for (const { onReplaced } of this.#watched) onReplaced();
    return true;
  }

  async #askWriter(config: SessionConfig, bookmarks: string[]): Promise<string[]> {
    const session = this.driver.session({
      ...config,
      bookmarks,
      bookmarkManager: undefined,
      defaultAccessMode: "WRITE",
    });
    try {
      await session.run("RETURN 1");
      return session.lastBookmarks();
    } finally {
      await session.close();
    }
  }
}
