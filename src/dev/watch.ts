import { watch, type FSWatcher } from "node:fs";
import { isFolder } from "../project/text.js";

/** A file that a project is made of, or a name with no extension, which may be a folder of them. */
const MATTERS = /^[^.]+$|^[^.].*\.(graphqls?|gql|ya?ml|[cm]?[jt]s|json)$/i;

/** Watches folders and not files, since editors save by replacing a file. One `reload` runs at a time. */
export class Watcher {
  readonly #watchers = new Map<string, FSWatcher>();
  #timer: NodeJS.Timeout | undefined;
  #queue = Promise.resolve();
  #closed = false;

  constructor(private readonly reload: () => Promise<void>) {}

  add(folders: readonly string[]): void {
    for (const folder of new Set(folders)) {
      if (this.#closed || !isFolder(folder)) continue;
      // A folder of this name may have been deleted and made again, as by a change of branch.
      const earlier = this.#watchers.get(folder);
      const watcher = watch(folder, (_event, name) => MATTERS.test(name ?? "any") && this.#changed());
      this.#watchers.set(
        folder,
        watcher.on("error", () => watcher.close()),
      );
      earlier?.close();
    }
  }

  #changed(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => void (this.#queue = this.#queue.then(this.reload)), 100);
  }

  close(): void {
    this.#closed = true;
    clearTimeout(this.#timer);
    for (const watcher of this.#watchers.values()) watcher.close();
  }
}
