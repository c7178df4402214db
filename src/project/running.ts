import { parse, type GraphQLSchema } from "graphql";
import type { Driver } from "neo4j-driver";
import type { Neo4jGraphQL } from "../library.js";
import type { Diagnostic } from "../model/diagnostic.js";
import type { Features } from "../options.js";
import { RedisSubscriptionsEngine } from "../subscriptions/redis-engine.js";
import { formatDiagnostic } from "./diagnostics.js";
import { authorizationFromEnvironment, sessionFromEnvironment } from "./environment.js";
import { messageOf } from "./error-message.js";
import { loadExport } from "./modules.js";
import { build, readFeatures, type LocalSubgraph, type SchemaFlags } from "./subgraph.js";

/** A subgraph with its resolvers, ready for a server. */
export interface RunningSubgraph {
  readonly schema: GraphQLSchema;
  /** What each request's context starts from. */
  readonly context: object;
  readonly library?: Neo4jGraphQL;
  /** Those of its build, which `warn` has been told. */
  readonly warnings?: readonly Diagnostic[];
  readonly close: () => Promise<void>;
}

interface RunSettings extends SchemaFlags {
  readonly driver?: Driver;
  readonly timeout?: number;
  readonly redisUrl?: string;
  /** Verifies tokens where neither the features nor the environment have a key. */
  readonly fallbackSecret?: string;
  readonly warn: (message: string) => void;
}

async function handWritten({ sources }: LocalSubgraph, resolvers: object): Promise<GraphQLSchema> {
  const { buildSubgraphSchema } = await import("@apollo/subgraph");
  return buildSubgraphSchema(
    sources.map((source, index) => ({ typeDefs: parse(source), resolvers: (index === 0 ? resolvers : {}) as never })),
  );
}

/** Hosts set REDIS_URL for their own reasons, so it never switches subscriptions on. */
function engineFor(
  { name }: LocalSubgraph,
  { subscriptions }: Features,
  { redisUrl, warn }: RunSettings,
): Features["subscriptions"] {
  if (!redisUrl) return subscriptions;
  if (subscriptions !== true) {
    warn(
      `REDIS_URL is not used: ${subscriptions ? "the features give an engine" : "add --subscriptions to generate subscriptions"}.`,
    );
    return subscriptions;
  }
  if (!/^rediss?:\/\//.test(redisUrl))
    throw new Error("REDIS_URL must be like redis://host:6379 or rediss://host:6379.");
  return new RedisSubscriptionsEngine({
    url: redisUrl,
    stream: `neo4j-subgraph-kit:${name ?? "events"}`,
    onError: (error) => warn(`Redis cannot carry events: ${messageOf(error)}`),
  });
}

export async function runSubgraph(subgraph: LocalSubgraph, settings: RunSettings): Promise<RunningSubgraph> {
  const { driver, timeout, warn } = settings;
  const resolvers = subgraph.resolvers ? await loadExport(subgraph.resolvers, "resolvers") : {};
  const context = { driver, sessionConfig: sessionFromEnvironment() };
  if (subgraph.kind === "hand-written")
    return { schema: await handWritten(subgraph, resolvers), context, close: async () => {} };

  const given = await readFeatures(subgraph, settings);
  const features: Features = {
    ...given,
    authorization: given.authorization ?? authorizationFromEnvironment(settings.fallbackSecret),
    limits: { timeout, ...given.limits },
    subscriptions: engineFor(subgraph, given, settings),
  };
  const guarded = subgraph.sources.find(({ body }) =>
    /^[^#\n]*@(auth\s*\(\s*rules|authentication|\w*[aA]uthorization)\b/m.test(body),
  );
  if (guarded && !features.authorization)
    warn(`${guarded.name} has access rules, and no token is accepted until JWT_SECRET or JWT_JWKS_URL is set.`);
  const options = {
    typeDefs: subgraph.sources,
    api: settings.api,
    resolvers,
    driver,
    features,
    config: { driverConfig: context.sessionConfig },
  };
  const { library, schema, warnings } = await build(options, subgraph.name);
  for (const warning of warnings) warn(formatDiagnostic(warning));
  const engine = typeof features.subscriptions === "object" ? features.subscriptions : undefined;
  return {
    schema,
    context: { ...context, ogm: library.ogm() },
    library,
    warnings,
    close: async () => engine?.close?.(),
  };
}
