// Which requests come from the dev page itself. `--cors` has no say in this.
import type { IncomingMessage } from "node:http";

const LOOPBACK_ADDRESS = /^(::1|(::ffff:)?127(\.\d+){3})$/;
const LOOPBACK_HOST = /^(([\w-]+\.)*localhost|127(\.\d+){3}|\[::1\])(:\d+)?$/i;
const PROXY_HEADERS = ["forwarded", "x-forwarded-for", "x-forwarded-host"];

/** A browser sends `Origin` with every POST and WebSocket, and no page can change it. */
export function isOwnOrigin({ headers: { origin, host } }: IncomingMessage): boolean {
  return host !== undefined && (origin === `http://${host}` || origin === `https://${host}`);
}

/**
 * Whether the request was made on this machine and addressed to it. The address alone would not do: a web page can
 * point its own name at 127.0.0.1, which shows in `Host`, and a tunnel connects from loopback for anyone.
 */
export function isLocal({ socket, headers }: IncomingMessage): boolean {
  return (
    LOOPBACK_ADDRESS.test(socket.remoteAddress ?? "") &&
    LOOPBACK_HOST.test(headers.host ?? "") &&
    !PROXY_HEADERS.some((name) => name in headers)
  );
}
