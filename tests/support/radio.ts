// A hand-written subgraph for testing the servers. It needs no database, and is served by the same code as a generated one.
import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { createClient } from "graphql-sse";
import { afterAll, onTestFinished } from "vitest";
import { ROOT, project } from "./cli.js";

const SCHEMA = `extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@key"])
  enum Band { AM FM }
  type Query {
    header(name: String!): String  tuned(band: Band): Band  noise(length: Int!): String  listeners: Int
    broken: String  refused: String  held: String  plays: Int
  }
  type Mutation { say(text: String!): Boolean  release: Boolean }
  type Subscription { heard: String  closed: String }`;

const RESOLVERS = `const { EventEmitter, on, once } = require("node:events");
  const { GraphQLError } = require(${JSON.stringify(join(ROOT, "node_modules/graphql"))});
  const air = new EventEmitter().setMaxListeners(0);
  let plays = 0;
  module.exports = {
    Query: {
      header: (_, { name }, { headers }) => headers[name],
      tuned: (_, { band }) => band,
      plays: () => ++plays,
      noise: (_, { length }) => "茶".repeat(length),
      listeners: () => air.listenerCount("said"),
      broken() { throw new Error("The password is hunter2.") },
      refused() { throw new GraphQLError("Off the air.", { extensions: { code: "OFF_AIR" } }) },
      held(_, __, { signal }) {
        console.log("holding");
        signal.addEventListener("abort", () => console.log("abandoned"));
        return once(air, "release").then(() => "released");
      },
    },
    Mutation: {
      say: (_, { text }) => air.emit(text === "fail" ? "error" : "said", text === "fail" ? new Error("hunter2 failed.") : text),
      release: () => air.emit("release"),
    },
    Subscription: {
      heard: {
        subscribe: () => on(air, "said", { close: ["over"] }),
        resolve([text]) {
          if (text === "static") throw new Error("The password is hunter2.");
          if (text === "over") air.emit("over");
          return text;
        },
      },
      closed: { subscribe() { throw new GraphQLError("Forbidden", { extensions: { code: "FORBIDDEN" } }) } },
    },
  };`;

export function radioProject(files = {}) {
  const folder = project({ "radio/radio.graphql": SCHEMA, "radio/resolvers.cjs": RESOLVERS, ...files });
  const launch = async (args, env) => {
    const process = folder.start([...args, "--port", "0"], env);
    return { ...process, url: await process.address() };
  };
  return {
    ...folder,
    serve: (flags = [], env = {}) => launch(["serve", "radio/radio.graphql", "--hand-written", ...flags], env),
    gateway: (flags = [], env = {}) => launch(["gateway", ...flags], env),
    /** Writes a supergraph.yaml with the subgraph at `url`. */
    route(url) {
      const radio = { routing_url: url, schema: { sdl: SCHEMA } };
      folder.write({ "supergraph.yaml": JSON.stringify({ subgraphs: { radio } }) });
    },
  };
}

/** The next JSON line of a server's log that holds `part`. */
export async function logged(server, part) {
  const escaped = part.replace(/[^\w ]/g, "\\$&");
  return JSON.parse((await server.printed(new RegExp(`^\\{.*${escaped}.*\\n`, "m")))[0]);
}

export function send(url, body, { headers = {}, signal = undefined } = {}) {
  const init = { method: "POST", body: JSON.stringify(body), signal };
  return fetch(url, { ...init, headers: { "content-type": "application/json", ...headers } });
}

/** The reference client of GraphQL over SSE. */
export function sseClient(url, headers = {}) {
  const client = createClient({ url, headers, retryAttempts: 0 });
  onTestFinished(() => client.dispose());
  return client;
}

const listeners = [];
afterAll(() => listeners.forEach((server) => server.close().closeAllConnections()));

/** An HTTP server on loopback. `answer` gets each request with its JSON. */
export async function listener(answer) {
  const server = createServer(async (request, response) => answer(request, JSON.parse(await text(request)), response));
  listeners.push(server);
  await once(server.listen(0, "127.0.0.1"), "listening");
  return `http://127.0.0.1:${server.address().port}`;
}
