// A proxy in front of the test database that fails as the members of a cluster do. The statements run on the real server.
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { onTestFinished } from "vitest";
import { uri } from "./database.js";

const REQUESTS = { 0x0f: "RESET", 0x10: "RUN", 0x11: "BEGIN", 0x12: "COMMIT", 0x13: "ROLLBACK", 0x66: "ROUTE" };
const [SUCCESS, RECORD, IGNORED, FAILURE] = [0x70, 0x71, 0x7e, 0x7f];
/** The client's magic number and four versions. */
const HANDSHAKE_BYTES = 20;
/** Bolt 5.4, which both drivers speak, and whose handshake and failures are the simplest. */
const HANDSHAKE = Buffer.from("6060b017" + "00000405" + "0".repeat(24), "hex");

/** PackStream, for small numbers, strings, lists and maps. */
function pack(value) {
  if (typeof value === "number") return Buffer.from([value]);
  if (typeof value === "string") return Buffer.concat([Buffer.from([0xd0, value.length]), Buffer.from(value)]);
  const [marker, items] = Array.isArray(value)
    ? [0x90 + value.length, value]
    : [0xa0 + Object.keys(value).length, Object.entries(value).flat()];
  return Buffer.concat([Buffer.from([marker]), ...items.map(pack)]);
}

function response(tag, ...fields) {
  const body = Buffer.concat([Buffer.from([0xb0 + fields.length, tag]), ...fields.map(pack)]);
  return Buffer.concat([Buffer.from([body.length >> 8, body.length & 0xff]), body, Buffer.alloc(2)]);
}

/** Calls `onHandshake` with a socket's first bytes, and `onMessage` with each whole message after them and its tag. */
function readMessages(socket, handshakeBytes, onHandshake, onMessage) {
  let buffer = Buffer.alloc(0);
  let hasShaken = false;
  socket.on("data", (bytes) => {
    buffer = Buffer.concat([buffer, bytes]);
    if (!hasShaken) {
      if (buffer.length < handshakeBytes) return;
      hasShaken = true;
      onHandshake(buffer.subarray(0, handshakeBytes));
      buffer = buffer.subarray(handshakeBytes);
    }
    // A message is chunks with a length before each, and ends at an empty one. An empty one alone is a keep-alive.
    for (let end = 0; end + 2 <= buffer.length;) {
      const size = buffer.readUInt16BE(end);
      end += 2 + size;
      if (size > 0) continue;
      const message = buffer.subarray(0, end);
      [buffer, end] = [buffer.subarray(end), 0];
      if (message.length > 2) onMessage(message, message[3]);
    }
  });
}

/**
 * `proxy.fail(request, fault, times)` spoils the next requests of one kind, such as "COMMIT". A fault is a Neo4j code to
 * answer with, "drop" to break the connection instead of passing the request on, "drop answer" to break it once the
 * server has answered, "stall" to pass on nothing more of that connection, or, for "ROUTE", "no writer".
 * Its routing table names only itself.
 */
export async function boltProxy() {
  const target = new URL(uri);
  const sockets = new Set();
  const requests = [];
  let faults = [];

  function takeFault(request) {
    const found = faults.find((each) => each.request === request && each.times > 0);
    if (found) found.times--;
    return found?.fault;
  }

  function routingTable(fault) {
    const roles = fault === "no writer" ? ["ROUTE", "READ"] : ["ROUTE", "READ", "WRITE"];
    const servers = roles.map((role) => ({ role, addresses: [address] }));
    return response(SUCCESS, { rt: { ttl: 100, db: "neo4j", servers } });
  }

  const server = createServer({ noDelay: true }, (client) => {
    const neo4j = connect({ port: Number(target.port), host: target.hostname, noDelay: true });
    const drop = () => [client, neo4j].forEach((socket) => socket.destroy());
    for (const socket of [client, neo4j]) sockets.add(socket.on("error", drop).on("close", drop));

    // Answers go back in the order of the requests, so ours wait here behind those that the server still owes.
    const owed = [];
    let hasFailed = false;
    let isStalled = false;
    const flush = () => {
      while (owed[0]?.answer) client.write(owed.shift().answer);
    };
    const answer = (message) => (owed.push({ answer: message }), flush());

    const onRequest = (message, tag) => {
      const request = REQUESTS[tag];
      requests.push(request);
      if (request === "RESET") hasFailed = false;
      if (hasFailed) return answer(response(IGNORED));
      const fault = takeFault(request);
      if (fault === "drop") return drop();
      if ((isStalled ||= fault === "stall")) return;
      hasFailed = fault?.startsWith("Neo.") ?? false;
      if (hasFailed) return answer(response(FAILURE, { code: fault, message: "Injected by the proxy." }));
      if (request === "ROUTE") return answer(routingTable(fault));
      owed.push({ fault });
      neo4j.write(message);
    };
    const onResponse = (message, tag) => {
      if (owed[0]?.fault === "drop answer") return drop();
      client.write(message);
      if (tag !== RECORD) owed.shift();
      flush();
    };
    readMessages(client, HANDSHAKE_BYTES, () => neo4j.write(HANDSHAKE), onRequest);
    readMessages(neo4j, 4, (version) => client.write(version), onResponse);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  const address = `127.0.0.1:${port}`;

  /** Breaks every connection, and refuses new ones. */
  function stop() {
    server.close();
    for (const socket of sockets) socket.destroy();
  }
  onTestFinished(stop);
  return {
    address,
    fail: (request, fault, times = 1) => void faults.push({ request, fault, times }),
    mend: () => void (faults = []),
    /** How many requests of a kind have arrived. */
    count: (request) => requests.filter((each) => each === request).length,
    stop,
    restart: () => once(server.listen(port, "127.0.0.1"), "listening"),
  };
}
