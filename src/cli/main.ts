#!/usr/bin/env node
import { messageOf } from "../project/error-message.js";
import { program } from "./program.js";

/** A user's module may hold a timer or a socket, so the process is ended, once its output has gone out. */
function exit(code: number): void {
  process.stdout.write("", () => process.stderr.write("", () => process.exit(code)));
}

// A reader such as `head` may close the pipe early.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);

program.parseAsync().then(
  () => exit(0),
  (error: unknown) => {
    console.error(process.env.DEBUG ? error : messageOf(error));
    exit(1);
  },
);
