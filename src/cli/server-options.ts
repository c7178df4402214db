// The options of `dev`, `serve` and `gateway`.
import { InvalidArgumentError, Option } from "commander";
import { LONGEST_TIMER } from "../limits/deadline.js";

export function whole(least: number, most = Infinity): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(
      `It must be a whole number from ${least}${most < Infinity ? ` to ${most}` : " up"}.`,
    );
  };
}

/** For an option that takes values with commas between, and may be repeated. */
function listOf(parse: (text: string) => string): (text: string, earlier?: string[]) => string[] {
  return (text, earlier = []) => [...earlier, ...text.split(",").map((each) => parse(each.trim()))];
}

function origin(text: string): string {
  const url = /^https?:\/\/[^*]+$/i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
  if (url && url.href === `${url.origin}/`) return url.origin;
  throw new InvalidArgumentError("It must be an origin such as http://router:4000, with no path or wildcard.");
}

/** These describe the client's own connection or body, or are the gateway's to set. */
const NOT_FORWARDED =
  /^(host|connection|keep-alive|upgrade|expect|te|trailer|transfer-encoding|accept|accept-encoding|content-(type|length|encoding)|x-(want-)?neo4j-bookmarks)$/;

function headerName(text: string): string {
  const name = text.toLowerCase();
  if (!/^[\w.-]+$/.test(name)) throw new InvalidArgumentError("It must be the name of a header, such as x-tenant.");
  if (NOT_FORWARDED.test(name)) throw new InvalidArgumentError(`The gateway never passes on a client's ${name}.`);
  return name;
}

export const port = new Option("--port <port>", "the port, or 0 for a free one (default: PORT or 4000)").argParser(
  whole(0, 65535),
);

const listening = [
  port,
  new Option("--host <host>", "the address to listen on; 0.0.0.0 is every one").default("127.0.0.1"),
  new Option("--cors <origins>", "web origins that may call it, with commas between").argParser(listOf(String)),
  new Option("--max-body <bytes>", "the largest request").argParser(whole(1)).default(2_097_152),
  new Option("--max-nesting <levels>", "the deepest request").argParser(whole(1, 1000)).default(128),
];

const production = [
  new Option("--public", "harden it: --mask-errors, --no-introspection, and JWT_AUDIENCE with JWT_JWKS_URL"),
  new Option("--mask-errors", "keep the message of an unexpected error from clients"),
  new Option("--no-introspection", 'refuse introspection, and hide "Did you mean"'),
  new Option("--trusted-documents <file>", "run only the operations in this manifest"),
  new Option("--no-compression", "never gzip a response"),
  new Option("--metrics-port <port>", "serve Prometheus metrics there, at /metrics").argParser(whole(0, 65535)),
];

const callbackOrigin = new Option(
  "--callback-origin <origins>",
  "routers that subscriptions may call back, with commas between",
).argParser(listOf(origin));

const forwardHeader = new Option(
  "--forward-header <names>",
  "headers to pass to subgraphs beside Authorization, with commas between",
).argParser(listOf(headerName));

export const devOptions = [...listening, callbackOrigin, forwardHeader];

export const serveOptions = [
  ...listening,
  ...production,
  callbackOrigin,
  new Option("--timeout <ms>", "the deadline for each root field").argParser(whole(1)).default(30_000),
  new Option("--slow-statement <ms>", "log a statement that takes this long").argParser(whole(0)).default(1000),
  new Option("--accept-bookmarks", "wait for the writes that the gateway names, before reading"),
];

export const gatewayOptions = [
  ...listening,
  ...production,
  forwardHeader,
  new Option("--timeout <ms>", "the time that a subgraph has to answer (default: no limit)").argParser(
    whole(1, LONGEST_TIMER),
  ),
];
