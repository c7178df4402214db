import { watch, type FSWatcher } from "node:fs";
import { join } from "node:path";
import { isFolder } from "../project/text.js";

/** A file that a project is made of, or a name with no extension, which may be a folder of them. */
const MATTERS = /^[^.]+$|^[^.].*\.(graphqls?|gql|ya?ml|[cm]?[jt]s|json)$/i;

/** Watches folders and not files, since editors save by replacing a file. One `reload` runs at a time. */
export class Watcher {
  readonly #watchers = new Map<string, FSWatcher>();
  readonly #ignored = new Set<string>();
  #timer: NodeJS.Timeout | undefined;
  #queue = Promise.resolve();
  #closed = false;

  constructor(private readonly reload: () => Promise<void>) {}

  add(folders: readonly string[]): void {
    for (const folder of new Set(folders)) {
      if (this.#closed || !isFolder(folder)) continue;
      // A folder of this name may have been deleted and made again, as by a change of branch.
      const earlier = this.#watchers.get(folder);
      const watcher = watch(folder, (_event, name) => {
        if (name === null || (MATTERS.test(name) && !this.#ignored.has(join(folder, name)))) this.#changed();
      });
      this.#watchers.set(
        folder,
        watcher.on("error", () => watcher.close()),
      );
      earlier?.close();
    }
  }

  /** For a file that `dev` itself writes. */
  ignore(file: string): void {
    this.#ignored.add(file);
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
