import { spawn } from "node:child_process";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, expect } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

const children = new Set();
const folders = [];

afterAll(async () => {
  await Promise.all([...children].map((child) => child.stop()));
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

/** A new folder, with a space in its name, that holds the given files and is deleted after the tests. */
export function project(files = {}) {
  const path = realpathSync(mkdtempSync(join(tmpdir(), "subgraph kit ")));
  folders.push(path);
  const write = (more) => {
    for (const [name, content] of Object.entries(more)) {
      mkdirSync(dirname(join(path, name)), { recursive: true });
      writeFileSync(join(path, name), content);
    }
  };
  write(files);
  return {
    path,
    write,
    read: (name) => readFileSync(join(path, name), "utf8"),
    /** Starts the built command line here. */
    start: (args, env = {}) => launch(process.execPath, [join(ROOT, "dist/cli/main.js"), ...args], path, env),
    /** Runs it to its end, and gives `{ code, stdout, stderr }`. */
    run(args, env = {}) {
      return this.start(args, env).ended;
    },
  };
}

/** A copy of `supergraph/` without the data or settings of `npm start`. */
export function exampleProject() {
  const copy = project();
  const filter = (path) => !basename(path).startsWith(".");
  cpSync(join(ROOT, "supergraph"), copy.path, { recursive: true, filter });
  symlinkSync(join(ROOT, "node_modules"), join(copy.path, "node_modules"), "junction");
  return copy;
}

/** Starts a process that sees none of the developer's own database, keys or port. */
export function launch(command, args, cwd, env = {}) {
  const foreign =
    /^(NEO4J_(URI|USER|USERNAME|PASSWORD|DATABASE)|JWT_.*|OTEL_.*|REDIS_URL|PORT|LOG_LEVEL|DEBUG|APOLLO_.*|NODE_ENV)$/;
  const inherited = Object.entries(process.env).filter(([name]) => !foreign.test(name));
  const child = spawn(command, args, { cwd, env: { ...Object.fromEntries(inherited), ...env }, stdio: "pipe" });
  const output = { stdout: "", stderr: "", unread: "" };
  let changed = () => {};
  for (const name of ["stdout", "stderr"])
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
      output.unread += text;
      changed();
    });
  const ended = new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (code) => resolve({ code, stdout: output.stdout, stderr: output.stderr }));
  }).finally(() => children.delete(running));

  const running = {
    ended,
    output,
    /** Waits for the next output that matches. */
    printed: (pattern) =>
      new Promise((resolve, reject) => {
        changed = () => {
          const match = pattern.exec(output.unread);
          if (!match) return;
          output.unread = output.unread.slice(match.index + match[0].length);
          changed = () => {};
          resolve(match);
        };
        changed();
        ended.then(() => reject(new Error(`It ended before it printed ${pattern}:\n${output.unread}`)), reject);
      }),
    /** The address that `dev`, `serve` or `gateway` announces. */
    address: async () => (await running.printed(/(?:Ready at |"url":")(http[^\s"]+graphql)/))[1],
    stop(signal = "SIGTERM") {
      child.kill(signal);
      return ended;
    },
  };
  children.add(running);
  return running;
}

export async function post(url, query, { variables = undefined, headers = {} } = {}) {
  const body = JSON.stringify({ query, variables });
  const response = await fetch(url, {
    method: "POST",
    headers: { "content-type": "application/json", ...headers },
    body,
  });
  return response.json();
}

/** The data of an operation that must succeed. */
export async function dataFrom(...args) {
  const { data, errors } = await post(...args);
  expect(errors).toBeUndefined();
  return data;
}
