import type { IncomingMessage } from "node:http";
import type { Driver } from "neo4j-driver";
import { messageOf } from "../project/error-message.js";
import { isRecord } from "../scalars/json.js";
import { readBody, type BodyLimits } from "../server/body.js";
import { RefusedRequest } from "../server/errors.js";
import { sendError, sendJson, type Handler } from "../server/server.js";
import type { Generation } from "./generation.js";
import { countNodes } from "./map/counts.js";
import { isLocal, isOwnOrigin } from "./origin.js";
import { profile } from "./profile.js";
import { API_PATH, type Api } from "./protocol.js";
import type { StatusFeed } from "./status-feed.js";
import { signToken, tokenStatus } from "./tokens.js";
import type { Tracer } from "./tracer.js";

export interface ApiServices extends BodyLimits {
  readonly driver: Driver;
  readonly tracer: Tracer;
  readonly status: StatusFeed;
}

type Handlers = {
  readonly [Name in keyof Api]: (
    input: Record<string, unknown>,
  ) => ReturnType<Api[Name]> | Promise<ReturnType<Api[Name]>>;
};

/** What a page on another machine may have too: the schema, and what its own requests ran. */
const ALLOWED_REMOTELY: ReadonlySet<string> = new Set<keyof Api>(["map", "trace"]);

function kept<T>(found: T | undefined): T {
  if (found) return found;
  throw new Error("That request is no longer kept. Run it again.");
}

function handlersOf(generation: Generation, { driver, tracer }: ApiServices): Handlers {
  const libraries = generation.parts.flatMap(({ library }) => library ?? []);
  const models = libraries.map(({ context }) => context.model);
  return {
    map: () => generation.map(),
    counts: () => countNodes(driver, models),
    trace: ({ id }) => kept(tracer.trace(String(id))),
    // The page names a statement that has run, and never sends Cypher.
    profile: ({ id }) => profile(driver, kept(tracer.statement(String(id))), models),
    sign: async ({ claims, expiresIn }) => ({
      token: await signToken(await generation.authorization(), claims, String(expiresIn)),
    }),
    verify: async ({ token }) => tokenStatus(await generation.authorization(), String(token)),
  };
}

/** The routes behind the dev page. */
export function apiHandler(path: string, generation: Generation, services: ApiServices): Handler | undefined {
  if (!path.startsWith(`${API_PATH}/`)) return undefined;
  const name = path.slice(API_PATH.length + 1);
  const isAllowed = (request: IncomingMessage): boolean =>
    isOwnOrigin(request) && (ALLOWED_REMOTELY.has(name) || isLocal(request));
  const handlers = handlersOf(generation, services);
  return {
    async handle(request, response) {
      if (request.method !== "POST" || !isAllowed(request))
        return sendError(response, 403, "FORBIDDEN", "Only the dev page, opened on this machine, may ask this.");
      if (!Object.hasOwn(handlers, name)) return sendError(response, 404, "NOT_FOUND", "Nothing is here.");
      try {
        const input = await readBody(request, "", services);
        sendJson(response, 200, await handlers[name as keyof Api](isRecord(input) ? input : {}));
      } catch (error) {
        sendError(response, error instanceof RefusedRequest ? error.status : 400, "BAD_REQUEST", messageOf(error));
      }
    },
    upgrade(request, socket, head) {
      if (name === "status" && isAllowed(request)) services.status.upgrade(request, socket, head);
      else socket.end("HTTP/1.1 403 Forbidden\r\nconnection: close\r\n\r\n");
    },
  };
}
