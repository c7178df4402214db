import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo, Socket } from "node:net";
import type { Duplex } from "node:stream";
import { setTimeout as delay } from "node:timers/promises";
import type { Logger } from "pino";

/** What answers at one path. */
export interface Handler {
  readonly handle: (request: IncomingMessage, response: ServerResponse) => Promise<void> | void;
  readonly upgrade?: (request: IncomingMessage, socket: Duplex, head: Buffer) => void;
}

export interface ServerFlags {
  readonly port: number;
  readonly host: string;
  /** The origins of the web pages that may call this server. */
  readonly cors?: readonly string[];
  /** What sets the port, where that is not `--port`. */
  readonly portFlag?: string;
}

export interface Server {
  /** Where this machine reaches it. */
  readonly origin: string;
  /** Takes no more connections, and waits for the open requests for at most `patience` milliseconds. */
  readonly drain: (patience: number) => Promise<void>;
}

export function sendJson(response: ServerResponse, status: number, body: object): void {
  response.writeHead(status, { "content-type": "application/json; charset=utf-8" }).end(JSON.stringify(body));
}

export function sendError(response: ServerResponse, status: number, code: string, message: string): void {
  sendJson(response, status, { errors: [{ message, extensions: { code } }] });
}

function listenFailure({ code, message }: NodeJS.ErrnoException, { port, host, portFlag }: ServerFlags): string {
  if (code === "EADDRINUSE")
    return `Port ${port} is taken. Stop what uses it, or choose another with ${portFlag ?? "--port or PORT"}.`;
  return `Cannot listen on ${host}:${port} (${code ?? message}). Check --host and ${portFlag ?? "--port"}.`;
}

/** The request's head as it was sent, but for its `Upgrade` header. */
function headWithoutUpgrade({ method, url, httpVersion, headersDistinct }: IncomingMessage): Buffer {
  const { upgrade: _upgrade, ...headers } = headersDistinct;
  const lines = Object.entries(headers).flatMap(([name, values = []]) => values.map((value) => `${name}: ${value}`));
  return Buffer.from([`${method} ${url} HTTP/${httpVersion}`, ...lines, "", ""].join("\r\n"), "latin1");
}

export async function listen(
  flags: ServerFlags,
  log: Logger,
  handlerAt: (path: string) => Handler | undefined | Promise<Handler | undefined>,
): Promise<Server> {
  const find = async ({ url = "/" }: IncomingMessage): Promise<Handler | undefined> =>
    handlerAt(url.replace(/\/?(\?.*)?$/, "") || "/");
  const isListed = (origin: string): boolean => flags.cors?.some((each) => each === "*" || each === origin) ?? false;
  const open = new Set<ServerResponse>();

  const answer = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    const { origin, "access-control-request-headers": asked } = request.headers;
    if (flags.cors) response.setHeader("vary", "origin");
    if (origin && isListed(origin)) {
      response.setHeader("access-control-allow-origin", origin);
      if (request.method === "OPTIONS")
        return void response.writeHead(204, { "access-control-allow-headers": asked ?? "" }).end();
    }
    const handler = await find(request);
    if (handler) await handler.handle(request, response);
    else sendError(response, 404, "NOT_FOUND", "Nothing is here. GraphQL is served at /graphql.");
  };

  const server = createServer((request, response) => {
    if (!server.listening) response.setHeader("connection", "close");
    open.add(response.once("close", () => open.delete(response)));
    answer(request, response).catch((err: unknown) => {
      if (response.destroyed) return;
      log.error({ err }, "A request failed.");
      if (response.headersSent) response.destroy();
      else sendError(response, 500, "INTERNAL_SERVER_ERROR", "Internal server error");
    });
  });
  // Longer than the minute after which load balancers drop an idle connection, so that they close it first.
  server.keepAliveTimeout = 65_000;
  const sockets = new Set<Socket>();
  server.on("connection", (socket) => {
    if (!sockets.has(socket)) sockets.add(socket.once("close", () => sockets.delete(socket)));
  });

  server.on("upgrade", (request: IncomingMessage, socket: Duplex, head: Buffer) => {
    // Java's client and curl offer HTTP/2 with `Upgrade: h2c`. Node has stopped reading the connection as HTTP/1.1 by
    // now, so the offer is declined by handing it back.
    if (request.headers.upgrade?.toLowerCase() !== "websocket") {
      socket.unshift(Buffer.concat([headWithoutUpgrade(request), head]));
      return void server.emit("connection", socket);
    }
    socket.on("error", () => socket.destroy());
    // Browsers apply no CORS to WebSockets, so the server must.
    const { origin, host } = request.headers;
    const isAllowed = !origin || origin.replace(/^\w+:\/\//, "") === host || isListed(origin);
    void find(request).then((handler) => {
      if (isAllowed && handler?.upgrade) handler.upgrade(request, socket, head);
      else socket.end(`HTTP/1.1 ${isAllowed ? "404 Not Found" : "403 Forbidden"}\r\nconnection: close\r\n\r\n`);
    });
  });

  await once(server.listen(flags.port, flags.host), "listening").catch((error: NodeJS.ErrnoException) => {
    throw new Error(listenFailure(error, flags));
  });
  const { address, port } = server.address() as AddressInfo;
  const host = { "0.0.0.0": "127.0.0.1", "::": "[::1]" }[address] ?? (address.includes(":") ? `[${address}]` : address);
  return {
    origin: `http://${host}:${port}`,
    async drain(patience) {
      for (const response of open) if (!response.headersSent) response.setHeader("connection", "close");
      // Node closes idle connections, but waits for one that a client's pool has opened and not yet used.
      for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
      await Promise.race([once(server.close(), "close"), delay(patience, undefined, { ref: false })]);
      server.closeAllConnections();
    },
  };
}
