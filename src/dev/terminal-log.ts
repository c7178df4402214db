import { dirname, sep } from "node:path";
import { pino, type Logger } from "pino";

const OUR_FOLDER = dirname(__dirname) + sep;
/** How many frames are shown of an error that passed through none of the user's code. */
const FALLBACK_FRAMES = 3;

const isFrame = (line: string): boolean => /^\s+at /.test(line);

function isUsers(frame: string): boolean {
  const hasFile = /:\d+:\d+\)?$/.test(frame) && !/[( ]node:/.test(frame);
  return hasFile && !frame.includes(OUR_FOLDER) && !/[\\/]node_modules[\\/]/.test(frame);
}

/** Leaves out the frames of the kit, of other packages and of Node. */
function trimStack(stack: string): string {
  const lines = stack.split("\n");
  const frames = lines.filter(isFrame);
  const kept = frames.some(isUsers) ? frames.filter(isUsers) : frames.slice(0, FALLBACK_FRAMES);
  return lines.filter((line) => !isFrame(line) || kept.includes(line)).join("\n");
}

/** Warnings and errors as plain text. With `DEBUG` set, a stack is whole. */
export function terminalLog(): Logger {
  const write = (line: string): void => {
    const { msg, err } = JSON.parse(line) as { msg: string; err?: { stack?: string } };
    if (!err?.stack) return console.error(msg);
    const stack = process.env.DEBUG ? err.stack : trimStack(err.stack);
    console.error(stack.includes(msg) ? stack : `${msg}\n${stack}`);
  };
  return pino({ level: "warn" }, { write });
}
