// Three slow spots in the driver's connections, for which it has no options. If its internals change, they are left alone.
import type { Socket } from "node:net";
import type { Driver } from "neo4j-driver";

/** A message as it was received: one piece, or several. */
interface Message {
  readonly _buffer?: Buffer;
  readonly _buffers?: readonly Message[];
}

interface Connection {
  readonly _ch?: { readonly _conn?: Partial<Socket> };
  readonly _protocol?: { unpack?: (message: Message) => unknown };
}

interface Internals {
  readonly _connectionProvider?: { readonly _openConnections?: Record<string, Connection> };
}

/** The driver writes each message on its own, in pieces of 1,400 bytes. This sends a turn's writes in one system call. */
function batchWrites(socket: Socket): void {
  const write = socket.write.bind(socket);
  const uncork = (): void => socket.uncork();
  socket.write = (...args: unknown[]) => {
    if (socket.writableCorked === 0) {
      socket.cork();
      process.nextTick(uncork);
    }
    return write(...(args as Parameters<typeof write>));
  };
}

/** The driver searches a message's pieces anew for each byte, so its time grows with the square of a record's length. */
function joined(message: Message): Message {
  const pieces = message._buffers;
  if (!pieces?.[0]?._buffer) return message;
  const Piece = pieces[0].constructor as new (bytes: Buffer) => Message;
  return new Piece(Buffer.concat(pieces.map(({ _buffer }) => _buffer as Buffer)));
}

function tune({ _ch: channel, _protocol: protocol }: Connection): void {
  const socket = channel?._conn;
  if (socket?.setNoDelay) {
    // Under Nagle's algorithm, a long statement can wait 40 ms for a delayed acknowledgement.
    socket.setNoDelay(true);
    batchWrites(socket as Socket);
  }
  const unpack = protocol?.unpack?.bind(protocol);
  if (protocol && unpack) protocol.unpack = (message) => unpack(joined(message));
}

const tuned = new WeakSet<Connection>();

/** Tunes those of the driver's connections that have been opened since the last call. */
export function tuneConnections(driver: Driver): void {
  const connections = (driver as unknown as Internals)._connectionProvider?._openConnections ?? {};
  for (const connection of Object.values(connections)) {
    if (tuned.has(connection)) continue;
    tuned.add(connection);
    tune(connection);
  }
}
