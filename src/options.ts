import type { EventEmitter } from "node:events";
import type { DocumentNode, Source } from "graphql";
import type { JWTPayload, JWTVerifyOptions, RemoteJWKSetOptions } from "jose";
import type { Driver, Integer, ManagedTransaction, Session, SessionConfig, Transaction } from "neo4j-driver";

/** SDL as text or parsed, or any nesting of lists and functions of those. A `Source` puts its name in messages. */
export type TypeDefinitions = string | Source | DocumentNode | readonly TypeDefinitions[] | (() => TypeDefinitions);

/** Resolvers by type name, as for `makeExecutableSchema`. Later maps in a list win. */
export type ResolverMaps = object | readonly object[];

/** The options of `new Neo4jGraphQL()`. */
export interface Neo4jGraphQLConstructor {
  /** The GraphQL types that describe the graph, from which the API is generated. */
  typeDefs: TypeDefinitions;
  /** Your own resolvers, for computed fields and for root fields that are not generated. */
  resolvers?: ResolverMaps;
  /** Used by each request that brings no `executionContext` of its own. */
  driver?: Driver;
  /** What is off by default, or needs settings: tokens, subscriptions, limits and more. */
  features?: Features;
  /** Whose spelling the generated API has: that of `@neo4j/graphql` 5 (the default), 6 or 7. */
  api?: 5 | 6 | 7;
  /** Logs each statement and its parameters, as `DEBUG=neo4j-subgraph-kit:*` does. */
  debug?: boolean;
  /** `false` skips the checks of the type definitions and resolvers. */
  validate?: boolean;
  /** The settings of `@neo4j/graphql` 3. */
  config?: LegacyConfig;
  /** The plugins of `@neo4j/graphql` 3. */
  plugins?: { subscriptions?: Neo4jGraphQLSubscriptionsEngine; auth?: Neo4jGraphQLAuthPlugin };
}

export interface LegacyConfig {
  startupValidation?: boolean | { typeDefs?: boolean; resolvers?: boolean };
  skipValidateTypeDefs?: boolean;
  enableRegex?: boolean;
  enableDebug?: boolean;
  callbacks?: Record<string, Neo4jGraphQLCallback>;
  driverConfig?: SessionSettings;
  queryOptions?: Neo4jGraphQLContext["cypherQueryOptions"];
}

/** Decodes tokens, as the plugins of `@neo4j/graphql-plugin-auth` do for version 3. */
export interface Neo4jGraphQLAuthPlugin {
  /** Gives the claims of a token that it accepts, and otherwise `undefined`. */
  decode(token: string): unknown;
  /** Is given the request just before `decode`, to choose a key for it. */
  tryToResolveKeys?(request: unknown): void;
  /** Where the claims have the caller's roles. The default is `roles`. */
  rolesPath?: string;
  /** Refuses every request that has no valid token. */
  isGlobalAuthenticationEnabled?: boolean;
  /** How many related nodes must match a `bind` or `where` of `@auth`. The default is `all`. */
  bindPredicate?: "all" | "any";
}

/** What resolvers find on `context.auth`, and `@cypher` statements on `$auth`. */
export interface AuthContext {
  isAuthenticated: boolean;
  roles: string[];
  jwt?: JWTPayload;
}

/** An HTTP request, of Node or of the Fetch API. */
export interface RequestLike {
  headers?: object;
  cookies?: { token?: unknown };
}

/** The constructor's `features`. In a project, it is what `features.ts` exports. */
export interface Features {
  /** Filters that are off by default. */
  filters?: {
    String?: {
      LT?: boolean;
      LTE?: boolean;
      GT?: boolean;
      GTE?: boolean;
      MATCHES?: boolean;
      CASE_INSENSITIVE?: boolean;
    };
    ID?: { MATCHES?: boolean };
  };
  /** The functions that `@populatedBy(callback:)` names. */
  populatedBy?: { callbacks?: Record<string, Neo4jGraphQLCallback> };
  /** Refuses or normalises each value that a write gives a property, by type and field. */
  validators?: Record<string, Record<string, Validator | undefined> | undefined>;
  /** Is called in the transaction of each write that has changed something. If it throws, the write is undone. */
  beforeCommit?: BeforeCommit;
  /** How the context's `token` is verified. */
  authorization?: AuthorizationSettings;
  /** `true` delivers events within this process; an engine can carry them between processes. */
  subscriptions?: boolean | Neo4jGraphQLSubscriptionsEngine;
  /** Leaves older spellings out of the schema, once no client uses them. */
  excludeDeprecatedFields?: {
    bookmark?: boolean;
    negationFilters?: boolean;
    arrayFilters?: boolean;
    stringAggregation?: boolean;
    aggregationFilters?: boolean;
    nestedUpdateOperationsFields?: boolean;
    /** These ten are version 6's. */
    implicitEqualFilters?: boolean;
    implicitSet?: boolean;
    deprecatedOptionsArgument?: boolean;
    directedArgument?: boolean;
    connectOrCreate?: boolean;
    idAggregations?: boolean;
    typename_IN?: boolean;
    deprecatedAggregateOperations?: boolean;
    nonNestedUpdateWhere?: boolean;
    overwriteArgument?: boolean;
    /** These four are version 7's. */
    mutationOperations?: boolean;
    aggregationFiltersOutsideConnection?: boolean;
    relationshipFilters?: boolean;
    attributeFilters?: boolean;
  };
  /** Writes labels or relationship types into Cypher as they stand. Labels from a request are always escaped. */
  unsafeEscapeOptions?: { disableNodeLabelEscaping?: boolean; disableRelationshipTypeEscaping?: boolean };
  /** Settings for each embedding provider that a `@vector` index names, as `genai.vector.encode` takes them. */
  vector?: Partial<Record<VectorProvider, Record<string, string | number | undefined>>>;
  /** `disableGeneratedLimit` keeps a type's `@limit` from cutting the results of `@cypher` fields. */
  cypherDirective?: { disableGeneratedLimit?: boolean };
  /** Bounds on the size and time of a request. */
  limits?: Partial<Limits>;
  /** Makes `limit` and `first` required arguments. */
  limitRequired?: boolean;
  /** Gives list fields a cost for `graphql-query-complexity`. */
  complexityEstimators?: boolean;
  /** Gives resolvers and callbacks a `DateTime` or `Time` as the text that was sent, in place of the driver's object. */
  dateTimeAsText?: boolean;
  /** Makes a connection's cursors hold sort values in place of offsets. */
  keysetCursors?: boolean;
  /** Allows a sort by the fields of a to-one relationship. */
  relationshipSorting?: boolean;
}

export type VectorProvider = "OpenAI" | "AzureOpenAI" | "VertexAI" | "Bedrock";

/** Past one of these a request is refused with `LIMIT_EXCEEDED`. `Infinity` turns a limit off. */
export interface Limits {
  /** Relationships beneath one another in a selection. */
  depth: number;
  /** Objects and lists within one another in an argument or variable. */
  inputDepth: number;
  /** Fields in an operation once its fragments are expanded. */
  fields: number;
  /** Representations in one `_entities` call. */
  representations: number;
  /** The size of an operation's answer: a scalar counts 1, and an object 3. The default follows the size of the heap. */
  values?: number;
  /** Milliseconds for each root field, with its callbacks and retries. */
  timeout: number;
  /** Events that may wait for one subscriber. One more ends the subscription. */
  subscriptionBuffer: number;
}

/** A shared secret, or the address of a JSON Web Key Set. */
export type Key = string | { url: string | URL; options?: RemoteJWKSetOptions };

export interface AuthorizationSettings {
  key: Key | ((context: Neo4jGraphQLContext) => Key | Promise<Key>);
  /** `false` trusts a token without checking it, for when something in front already has. */
  verify?: boolean;
  verifyOptions?: JWTVerifyOptions;
}

export type SessionSettings = Pick<SessionConfig, "database" | "impersonatedUser" | "auth" | "bookmarks">;

/** What the kit reads from a request's context. It never writes to it. */
export interface Neo4jGraphQLContext {
  /** Where statements run, in place of the constructor's driver. */
  executionContext?: Driver | Session | Transaction | ManagedTransaction;
  /** The database, user and bookmarks for this request. It is not read beside a session or transaction of your own. */
  sessionConfig?: SessionSettings;
  /** A JWT to verify, with or without `Bearer `. */
  token?: string;
  /** Where `graphql-ws` puts what a client sent on connecting. A subscription reads `token` from it. */
  connectionParams?: Readonly<Record<string, unknown>>;
  /** Claims that the server has already verified. They win over `token`. */
  jwt?: JWTPayload;
  /** Further parameters for `@cypher` statements. */
  cypherParams?: Record<string, unknown>;
  /** Cypher's query options, such as `{ runtime: "slotted" }`. Under `api` 6 and 7, `addVersionPrefix: false` drops `CYPHER 5`. */
  cypherQueryOptions?: Record<string, string | boolean | undefined>;
  /** Shows in Neo4j's query log and in `SHOW TRANSACTIONS`. */
  transactionMetadata?: Record<string, unknown>;
  /** Under `api` 6 and 7: the milliseconds that each transaction may take, and more metadata. */
  transaction?: { timeout?: number | Integer; metadata?: Record<string, unknown> };
  /** Version 3's name for a driver. `executionContext` wins over it. */
  driver?: Driver;
  /** Version 3's name for `sessionConfig`, which wins over it. */
  driverConfig?: SessionSettings;
  /** Where `plugins.auth` finds a token: in the `authorization` header, or else the cookie `token`. */
  req?: RequestLike;
  /** The same as `req`. */
  request?: RequestLike;
  /** Ends the request's statements when it is aborted. */
  signal?: AbortSignal;
  /** Is told of each statement just before it is sent. */
  onStatement?: (statement: { text: string; parameters: Readonly<Record<string, unknown>> }) => void;
}

/** Gives the value of a `@populatedBy` field from the input beside it. `undefined` leaves the property alone. */
export type Neo4jGraphQLCallback = {
  call(
    parent: Record<string, unknown>,
    args: Record<string, never>,
    context: Neo4jGraphQLContext & { populatedByOperation?: "CREATE" | "UPDATE" },
  ): unknown;
}["call"];

/** A fault that a Standard Schema has found. */
export interface StandardSchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[];
}

type StandardSchemaResult =
  { readonly value: unknown; readonly issues?: undefined } | { readonly issues: readonly StandardSchemaIssue[] };

/** The interface that zod, valibot and arktype share: https://standardschema.dev. */
interface StandardSchema<Value> {
  readonly "~standard": {
    readonly validate: (value: unknown) => StandardSchemaResult | Promise<StandardSchemaResult>;
    readonly types?: { readonly output: Value | Date | bigint | null | undefined };
  };
}

/** A Standard Schema, or a function that throws to refuse a value. A result other than `undefined` takes the value's place. */
export type Validator<Value = unknown, Context = Neo4jGraphQLContext> =
  StandardSchema<Value> | { call(value: Value, context: Context): unknown }["call"];

/** Gets a write's events. Statements that it runs on `context.executionContext` commit with the write, or not at all. */
export type BeforeCommit = {
  call(
    events: SubscriptionsEvent[],
    context: Neo4jGraphQLContext & { executionContext: Transaction | ManagedTransaction },
  ): unknown;
}["call"];

type Properties = Record<string, unknown>;

/** A change to a node or a relationship, as an engine and `beforeCommit` get it. Its ids are Neo4j's element ids. */
export type SubscriptionsEvent = { id: string; timestamp: number } & (
  | { event: "create"; typename: string; properties: { old: undefined; new: Properties } }
  | { event: "update"; typename: string; properties: { old: Properties; new: Properties } }
  | { event: "delete"; typename: string; properties: { old: Properties; new: undefined } }
  | {
      event: "create_relationship" | "delete_relationship";
      relationshipName: string;
      id_from: string;
      id_to: string;
      fromTypename: string;
      toTypename: string;
      properties: { from: Properties; to: Properties; relationship: Properties };
    }
);

/** A node type that has subscriptions. */
export interface SubscribedType {
  readonly name: string;
  /** As in `@node(labels:)`. */
  readonly labels: readonly string[];
}

/** What an engine is told of a library that uses it. */
export interface SubscriptionsEngineContext {
  readonly types: readonly SubscribedType[];
  /** The database that the library's options name, if they do. */
  readonly database?: string;
}

/** Carries events from writers to subscribers: what `publish` gets must be emitted on `events` under its `event`. */
export interface Neo4jGraphQLSubscriptionsEngine {
  events: EventEmitter;
  publish(event: SubscriptionsEvent): Promise<void> | void;
  /** The engine finds the changes in the database. Nothing is published to it, and there are no relationship subscriptions. */
  readonly followsDatabase?: boolean;
  init?(context?: SubscriptionsEngineContext): Promise<void>;
  close?(): Promise<void> | void;
}
