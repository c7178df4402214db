import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative, sep } from "node:path";
import { isFolder, shown } from "../project/text.js";

/** Type definitions, a supergraph.yaml, and the code that a features file may import. */
const NEEDED = /\.(graphqls?|gql|ya?ml|[cm]?[jt]s|json)$/i;

function git(cwd: string, args: readonly string[], { index, input }: { index?: string; input?: string } = {}): string {
  const env = index ? { ...process.env, GIT_INDEX_FILE: index } : process.env;
  return execFileSync("git", args, { cwd, env, input, encoding: "utf8", stdio: "pipe", maxBuffer: Infinity });
}

function findCommit(folder: string, revision: string): { root: string; commit: string } {
  let reason = `${shown(folder)} is in no git repository`;
  try {
    const root = realpathSync(git(folder, ["rev-parse", "--show-toplevel"]).trim());
    reason = "git has no such revision. A shallow clone may need `git fetch` first";
    return { root, commit: git(root, ["rev-parse", "--verify", "--end-of-options", `${revision}^{commit}`]).trim() };
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") reason = "git is not installed";
    throw new Error(`--against ${revision} is no file, and ${reason}.`, { cause: error });
  }
}

/**
 * Gives `work` a temporary copy of `given` as it was at a git revision, among the other files of that time. The copy is
 * made through an index of its own, so the repository and its working tree are left as they are.
 */
export async function atRevision<T>(
  given: string,
  revision: string,
  work: (path: string, root: string) => Promise<T>,
): Promise<T> {
  const path = realpathSync(given);
  const folder = isFolder(path) ? path : dirname(path);
  const { root, commit } = findCommit(folder, revision);
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "subgraph-kit-")));
  const [copy, index] = [join(scratch, "files"), join(scratch, "index")];
  const copyOf = (original: string): string => join(copy, relative(root, original));
  try {
    git(root, ["read-tree", commit], { index });
    const files = git(root, ["ls-files", "-z"], { index })
      .split("\0")
      .filter((file) => join(root, file) === path || (NEEDED.test(file) && !/(^|\/)node_modules\//.test(file)));
    const checkout = ["checkout-index", "-z", "--stdin", `--prefix=${copy}/`];
    git(root, checkout, { index, input: files.map((file) => `${file}\0`).join("") });
    if (!existsSync(copyOf(path))) throw new Error(`${shown(path)} did not exist at ${revision}.`);

    // Its code finds the packages that are installed today.
    for (const each of new Set([root, ...files.map((file) => dirname(join(root, file)))])) {
      const packages = join(each, "node_modules");
      if (!isFolder(packages)) continue;
      mkdirSync(copyOf(each), { recursive: true });
      symlinkSync(packages, copyOf(packages), "junction");
    }
    return await work(copyOf(path), copy + sep);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
