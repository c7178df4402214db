import createDebug from "debug";
import type { GraphQLSchema } from "graphql";
import type { Driver, Session } from "neo4j-driver";
import { assembleInternal, assemblePlain, assembleSubgraph, type Foundation } from "./assemble.js";
import { TokenReader } from "./auth/token.js";
import { checkCompatibility } from "./database/compatibility.js";
import { DEBUG_NAMESPACE, openSession } from "./database/database.js";
import { assertIndexes } from "./database/indexes.js";
import { buildModel } from "./model/build.js";
import { reject } from "./model/problems.js";
import { readSettings, withoutCode, type Settings } from "./model/settings.js";
import type { Neo4jGraphQLConstructor, SessionSettings, TypeDefinitions } from "./options.js";
import { printResolverTypes } from "./typegen/resolver-types.js";

export interface DatabaseOptions {
  /** In place of the constructor's. */
  driver?: Driver;
  sessionConfig?: SessionSettings;
}

/**
 * Turns type definitions into an executable schema over a Neo4j database.
 *
 * ```ts
 * const library = new Neo4jGraphQL({ typeDefs: "type Tea { name: String! }", driver });
 * const server = new ApolloServer({ schema: await library.getSubgraphSchema({ name: "teas" }) });
 * ```
 *
 * A build that finds mistakes rejects with an `Error` that lists them all, and is also an array of `GraphQLError`s.
 */
export class Neo4jGraphQL {
  readonly #typeDefs: TypeDefinitions;
  readonly #settings: Settings;
  readonly #schemas = new Map<string, Promise<GraphQLSchema>>();
  #foundation: Foundation | undefined;

  constructor(options: Neo4jGraphQLConstructor) {
    this.#typeDefs = options.typeDefs;
    this.#settings = readSettings(options);
    if (options.debug ?? options.config?.enableDebug)
      createDebug.enable(`${createDebug.disable()},${DEBUG_NAMESPACE}:*`);
  }

  #found(): Foundation {
    const settings = this.#settings;
    const { authorization } = settings.features;
    return (this.#foundation ??= {
      ...buildModel(this.#typeDefs, settings),
      settings,
      tokens: authorization && new TokenReader(authorization),
    });
  }

  #once(key: string, build: () => GraphQLSchema): Promise<GraphQLSchema> {
    const schema = this.#schemas.get(key) ?? Promise.resolve().then(build);
    this.#schemas.set(key, schema);
    return schema;
  }

  /** The schema without Federation. */
  getSchema(): Promise<GraphQLSchema> {
    return this.#once("plain", () => assemblePlain(this.#found()).schema);
  }

  /** The same as {@link getSchema}. */
  getExecutableSchema(): Promise<GraphQLSchema> {
    return this.getSchema();
  }

  /**
   * The schema as an Apollo Federation 2 subgraph.
   *
   * @param options.name The subgraph's name. It prefixes what is generated for entities that other subgraphs own.
   */
  getSubgraphSchema({ name }: { name?: string } = {}): Promise<GraphQLSchema> {
    return this.#once(`subgraph ${name ?? ""}`, () => assembleSubgraph(this.#found(), name).schema);
  }

  /**
   * A TypeScript module with a `Resolvers<Context>` type, in which each computed field's `source` is its requirement.
   * It needs no resolvers, callbacks or database.
   *
   * @param options.name The subgraph's name, where a field's arguments name a generated type that it prefixes.
   */
  generateTypes({ name }: { name?: string } = {}): Promise<string> {
    return Promise.resolve().then(() => {
      const settings = withoutCode(this.#settings);
      const { model, schema } = assembleInternal({ ...buildModel(this.#typeDefs, settings), settings }, name);
      return printResolverTypes(model, schema);
    });
  }

  async #inSession(options: DatabaseOptions, work: (session: Session) => Promise<void>): Promise<void> {
    const driver = options.driver ?? this.#settings.driver;
    if (!driver) throw new Error("neo4j-driver Driver missing");
    const session = openSession(
      driver,
      { settings: this.#settings, context: { sessionConfig: options.sessionConfig } },
      "WRITE",
    );
    try {
      await work(session);
    } finally {
      await session.close();
    }
  }

  /** Rejects unless the database can be reached and is Neo4j 5.26 or later. */
  checkNeo4jCompat(options: DatabaseOptions = {}): Promise<void> {
    return this.#inSession(options, checkCompatibility);
  }

  /**
   * Rejects if the database lacks a constraint or index that the type definitions call for. With `create`, makes them
   * first, and gives each key a uniqueness constraint too. A vector index is never created, since its size is not known.
   */
  async assertIndexesAndConstraints(options: DatabaseOptions & { options?: { create?: boolean } } = {}): Promise<void> {
    const { model, problems } = this.#found();
    reject(problems);
    await this.#inSession(options, (session) => assertIndexes(session, model, options.options?.create ?? false));
  }
}
