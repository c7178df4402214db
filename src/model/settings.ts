import { getHeapStatistics } from "node:v8";
import { isType } from "graphql";
import type { Driver } from "neo4j-driver";
import type {
  Features,
  Limits,
  LegacyConfig,
  Neo4jGraphQLAuthPlugin,
  Neo4jGraphQLConstructor,
  Neo4jGraphQLSubscriptionsEngine,
  ResolverMaps,
  SessionSettings,
} from "../options.js";
import { Neo4jGraphQLSubscriptionsSingleInstancePlugin } from "../version-3.js";
import { dialectOf, type ApiVersion, type Dialect } from "./dialect.js";
import type { Generate } from "./generate.js";

export type ResolverMap = Readonly<Record<string, Readonly<Record<string, unknown>> | undefined>>;

/** The constructor's options, with defaults filled in and the older spellings gone. */
export interface Settings {
  /** For messages. What a version does is in `dialect`. */
  readonly api: ApiVersion;
  /** The `api` option, if one was given. */
  readonly givenApi?: ApiVersion;
  readonly dialect: Dialect;
  readonly driver?: Driver;
  readonly session?: SessionSettings;
  readonly queryOptions?: LegacyConfig["queryOptions"];
  readonly resolvers: ResolverMap;
  readonly features: Omit<Features, "subscriptions" | "limits">;
  readonly engine?: Neo4jGraphQLSubscriptionsEngine;
  readonly limits: Required<Limits>;
  readonly checks: { readonly typeDefs: boolean; readonly resolvers: boolean };
  /** With `validate: false`, a missing resolver is a warning, as in 5.12. */
  readonly warnsOfResolvers: boolean;
  readonly authPlugin?: Neo4jGraphQLAuthPlugin;
  readonly debug: boolean;
}

/** The heap that one value takes between the driver's record and the response's JSON, with room for the server itself. */
const BYTES_FOR_A_VALUE = 140;

export const DEFAULT_LIMITS: Required<Limits> = {
  depth: 16,
  inputDepth: 100,
  fields: 10_000,
  representations: 100_000,
  values: Math.floor(getHeapStatistics().heap_size_limit / BYTES_FOR_A_VALUE),
  timeout: Infinity,
  subscriptionBuffer: 10_000,
};

function mergeResolvers(maps: ResolverMaps = []): ResolverMap {
  const merged = Object.create(null) as Record<string, object>;
  for (const map of [maps].flat(Infinity) as (object | undefined)[]) {
    for (const [name, value] of Object.entries(map ?? {}) as [string, object][])
      merged[name] = isType(value) ? value : { ...merged[name], ...value };
  }
  return merged as ResolverMap;
}

export function readSettings(options: Neo4jGraphQLConstructor): Settings {
  const { config = {}, plugins = {} } = options;
  const api = options.api ?? 5;
  const { subscriptions = plugins.subscriptions, limits, ...features } = options.features ?? {};
  const regex = config.enableRegex ? { MATCHES: true } : {};
  const startup = options.validate === false ? false : (config.startupValidation ?? true);
  const checks = typeof startup === "boolean" ? { typeDefs: startup, resolvers: startup } : startup;
  const givenLimits = Object.entries<number | undefined>(limits ?? {}).filter(([, value]) => value !== undefined);
  return {
    api,
    givenApi: options.api,
    dialect: dialectOf(api),
    driver: options.driver,
    session: config.driverConfig,
    queryOptions: config.queryOptions,
    resolvers: mergeResolvers(options.resolvers),
    features: {
      ...features,
      filters: { String: { ...regex, ...features.filters?.String }, ID: { ...regex, ...features.filters?.ID } },
      populatedBy: { callbacks: { ...config.callbacks, ...features.populatedBy?.callbacks } },
    },
    engine: subscriptions === true ? new Neo4jGraphQLSubscriptionsSingleInstancePlugin() : subscriptions || undefined,
    limits: { ...DEFAULT_LIMITS, ...Object.fromEntries(givenLimits) },
    checks: {
      typeDefs: checks.typeDefs !== false && !config.skipValidateTypeDefs,
      resolvers: checks.resolvers !== false,
    },
    warnsOfResolvers: options.validate === false,
    authPlugin: plugins.auth,
    debug: options.debug ?? config.enableDebug ?? false,
  };
}

/** The settings with what `@generate` says in the type definitions. */
export function withGenerate(settings: Settings, { api = settings.api, subscriptions }: Generate): Settings {
  const engine = settings.engine ?? (subscriptions ? new Neo4jGraphQLSubscriptionsSingleInstancePlugin() : undefined);
  return { ...settings, api, dialect: dialectOf(api), engine };
}

/** For reading type definitions before their resolvers and callbacks have been written. */
export function withoutCode(settings: Settings): Settings {
  const callbacks = new Proxy({}, { get: () => () => undefined });
  return {
    ...settings,
    features: { ...settings.features, populatedBy: { callbacks } },
    checks: { ...settings.checks, resolvers: false },
  };
}
