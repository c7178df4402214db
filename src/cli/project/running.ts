import { parse, type GraphQLSchema } from "graphql";
import type { Driver } from "neo4j-driver";
import { Neo4jGraphQL } from "../../library.js";
import type { Features } from "../../options.js";
import { authorizationFromEnvironment, sessionFromEnvironment } from "../environment.js";
import { loadExport } from "./modules.js";
import { readFeatures, type LocalSubgraph, type SchemaFlags } from "./subgraph.js";

/** A subgraph with its resolvers, ready for a server. */
export interface RunningSubgraph {
  readonly schema: GraphQLSchema;
  /** What each request's context starts from. */
  readonly context: object;
  readonly library?: Neo4jGraphQL;
  readonly close: () => Promise<void>;
}

interface Surroundings extends SchemaFlags {
  readonly driver?: Driver;
  readonly timeout?: number;
  readonly warn: (message: string) => void;
}

async function handWritten({ sources }: LocalSubgraph, resolvers: object): Promise<GraphQLSchema> {
  const { buildSubgraphSchema } = await import("@apollo/subgraph");
  return buildSubgraphSchema(
    sources.map((source, index) => ({ typeDefs: parse(source), resolvers: (index === 0 ? resolvers : {}) as never })),
  );
}

export async function runSubgraph(subgraph: LocalSubgraph, surroundings: Surroundings): Promise<RunningSubgraph> {
  const { driver, timeout, warn } = surroundings;
  const resolvers = subgraph.resolvers ? await loadExport(subgraph.resolvers, "resolvers") : {};
  const context = { driver, sessionConfig: sessionFromEnvironment() };
  if (subgraph.kind === "hand-written")
    return { schema: await handWritten(subgraph, resolvers), context, close: async () => {} };

  const given = await readFeatures(subgraph, surroundings);
  const features: Features = {
    ...given,
    authorization: given.authorization ?? authorizationFromEnvironment(),
    limits: { timeout, ...given.limits },
  };
  const guarded = subgraph.sources.find(({ body }) => /^[^#]*@(authentication|\w*[aA]uthorization)\b/m.test(body));
  if (guarded && !features.authorization)
    warn(`${guarded.name} has access rules, and no token is accepted until JWT_SECRET or JWT_JWKS_URL is set.`);
  const library = new Neo4jGraphQL({
    typeDefs: subgraph.sources,
    resolvers,
    driver,
    features,
    config: { driverConfig: context.sessionConfig },
  });
  const schema = await library.getSubgraphSchema({ name: subgraph.name });
  const engine = typeof features.subscriptions === "object" ? features.subscriptions : undefined;
  return { schema, context, library, close: async () => engine?.close?.() };
}
