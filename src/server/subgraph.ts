import { ApolloServerPluginCacheControlDisabled } from "@apollo/server/plugin/disabled";
import { ApolloServerPluginInlineTrace } from "@apollo/server/plugin/inlineTrace";
import { OperationTypeNode } from "graphql";
import type { Driver } from "neo4j-driver";
import { DEFAULT_LIMITS } from "../model/settings.js";
import type { Neo4jGraphQLContext } from "../options.js";
import { checkRequest } from "../plan/limits/check-request.js";
import type { RunningSubgraph } from "../project/running.js";
import { toJson } from "../scalars/json.js";
import { BOOKMARKS, WANT_BOOKMARKS, latestBookmarks, parseBookmarks } from "./bookmarks.js";
import { createEndpoint, type Endpoint } from "./endpoint.js";
import { adviceOnNull } from "./null-advice.js";
import type { Service } from "./operations.js";
import { baseContext, type HttpContext } from "./request.js";
import type { EndpointSettings } from "./settings.js";

export interface SubgraphSettings extends EndpointSettings {
  readonly driver?: Driver;
  /** A bookmark that is ahead of the database makes a request wait, so they are taken only from trusted callers. */
  readonly acceptBookmarks?: boolean;
}

function subgraphService(subgraph: RunningSubgraph, { driver, acceptBookmarks, log }: SubgraphSettings): Service {
  const limits = subgraph.library?.context.settings.limits ?? DEFAULT_LIMITS;
  return {
    hasSubscriptions: true,
    checkLimits: (request) => checkRequest(limits, subgraph.schema, request),
    contextOf(request) {
      const { headers, statements } = request;
      const context: HttpContext & Neo4jGraphQLContext = {
        ...subgraph.context,
        ...baseContext(request),
        token: request.token ?? headers.authorization,
        onStatement:
          statements && (({ text, parameters }) => statements.push({ text, parameters: toJson(parameters) })),
      };
      if (acceptBookmarks && headers[BOOKMARKS])
        context.sessionConfig = { ...context.sessionConfig, bookmarks: parseBookmarks(headers[BOOKMARKS]) };
      return context;
    },
    responseHeaders({ headers, operation, ids }) {
      if (!driver || !headers[WANT_BOOKMARKS] || operation?.operation !== OperationTypeNode.MUTATION) return undefined;
      return latestBookmarks(driver).then(
        (bookmarks) => ({ [BOOKMARKS]: bookmarks.join(",") }),
        (err: unknown) => {
          // The write is done, and its client must be told so.
          log.warn({ ...ids, err }, "A mutation is answered without its bookmark.");
          return {};
        },
      );
    },
  };
}

/** One subgraph, over HTTP, WebSockets, SSE and callbacks. */
export async function subgraphEndpoint(subgraph: RunningSubgraph, settings: SubgraphSettings): Promise<Endpoint> {
  const { schema } = subgraph;
  // The cache-control plugin runs for every field of every row.
  const caching = schema.getDirective("cacheControl") ? [] : [ApolloServerPluginCacheControlDisabled()];
  const plugins = [ApolloServerPluginInlineTrace(), ...caching];
  const endpoint = await createEndpoint({ schema, plugins }, subgraphService(subgraph, settings), {
    ...settings,
    adviceOn: (error) => adviceOnNull(schema, error),
  });
  return {
    ...endpoint,
    async stop() {
      await endpoint.stop();
      await subgraph.close();
    },
  };
}
