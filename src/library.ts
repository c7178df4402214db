import type { DocumentNode, GraphQLSchema } from "graphql";
import type { ManagedTransaction, Transaction } from "neo4j-driver";
import {
  assertDatabaseIndexes,
  checkDatabaseVersion,
  checkStoredData,
  type DatabaseOptions,
  type IndexOptions,
} from "./administration.js";
import { assemblePlain, assembleSubgraph, assembleTypes } from "./assemble.js";
import { LibraryContext } from "./context/library.js";
import type { DataCheckOptions } from "./data-check/check-data.js";
import type { DataFinding } from "./data-check/finding.js";
import { readSettings, withoutCode } from "./model/settings.js";
import { OGM } from "./ogm/ogm.js";
import type { Neo4jGraphQLConstructor, Neo4jGraphQLContext } from "./options.js";
import { checkRequest } from "./plan/limits/check-request.js";
import { transact } from "./subscriptions/publishing.js";
import { printResolverTypes } from "./typegen/resolver-types.js";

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
  readonly #library: LibraryContext;
  readonly #ogm: OGM;
  readonly #schemas = new Map<string, Promise<GraphQLSchema>>();
  /** The schema that `checkLimits` measures against: the last one that was built. */
  #measured: GraphQLSchema | undefined;

  constructor(options: Neo4jGraphQLConstructor) {
    this.#library = new LibraryContext(options.typeDefs, readSettings(options));
    this.#ogm = new OGM(this.#library);
  }

  /** @internal The model and the settings, for the command line's tools. */
  get context(): LibraryContext {
    return this.#library;
  }

  #once(key: string, build: () => GraphQLSchema): Promise<GraphQLSchema> {
    const schema =
      this.#schemas.get(key) ??
      Promise.resolve().then(async () => {
        const built = (this.#measured = build());
        await this.#library.startEngine();
        return built;
      });
    this.#schemas.set(key, schema);
    return schema;
  }

  /** The schema without Federation. */
  getSchema(): Promise<GraphQLSchema> {
    return this.#once("plain", () => assemblePlain(this.#library));
  }

  /** The same as {@link getSchema}. */
  getExecutableSchema(): Promise<GraphQLSchema> {
    return this.getSchema();
  }

  /**
   * The schema as an Apollo Federation 2 subgraph.
   *
   * @param options.name The subgraph's name. It prefixes what is generated for entities that other subgraphs own.
   * It may be left to `@generate(subgraph:)`.
   */
  getSubgraphSchema({ name }: { name?: string } = {}): Promise<GraphQLSchema> {
    return this.#once(`subgraph ${name ?? ""}`, () => assembleSubgraph(this.#library, name));
  }

  /**
   * A TypeScript module with a `Resolvers<Context>` type, in which each computed field's `source` is its requirement.
   * It needs no resolvers, callbacks or database.
   *
   * @param options.name The subgraph's name, where a field's arguments name a generated type that it prefixes.
   */
  generateTypes({ name }: { name?: string } = {}): Promise<string> {
    return Promise.resolve().then(() => {
      const library = new LibraryContext(this.#library.typeDefs, withoutCode(this.#library.givenSettings));
      library.onWarning = () => undefined;
      return printResolverTypes(library.model, assembleTypes(library, name));
    });
  }

  /**
   * Throws a `GraphQLError` with the code `LIMIT_EXCEEDED` if a request is past `features.limits`. Call it before your
   * server validates the request: validation and introspection run no resolver, so nothing else can bound them.
   *
   * ```ts
   * const document = parse(query);
   * library.checkLimits(document, variables);
   * const errors = validate(schema, document);
   * ```
   *
   * @param document It need not be valid. Text is parsed first, which may throw a syntax error.
   * @param operationName The operation that will run, where the document has several. Without it, each is measured.
   */
  checkLimits(
    document: DocumentNode | string,
    variables?: Readonly<Record<string, unknown>> | null,
    operationName?: string | null,
  ): void {
    this.#measured ??= assembleTypes(this.#library);
    checkRequest(this.#library.settings.limits, this.#measured, { document, variables, operationName });
  }

  /**
   * Runs several operations as one transaction, and publishes their events once it has committed. If `work` throws,
   * nothing is written. After a deadlock or a change of leader it is run again.
   *
   * ```ts
   * await library.transaction(async (executionContext) => {
   *   await Tea.create({ input: [{ name: "Sencha" }], context: { executionContext } });
   *   await Tea.delete({ where: { name: "Bancha" }, context: { executionContext } });
   * });
   * ```
   *
   * @param context Where the transaction runs: its `executionContext`, `sessionConfig` and `transactionMetadata`.
   */
  transaction<T>(
    work: (transaction: Transaction | ManagedTransaction) => T | Promise<T>,
    context: Neo4jGraphQLContext = {},
  ): Promise<T> {
    return transact({ settings: this.#library.givenSettings, context }, work);
  }

  /** The OGM on this library's model. It can be used at once, and its writes reach this library's subscribers. */
  ogm<ModelMap = unknown>(): OGM<ModelMap> {
    return this.#ogm;
  }

  /** Rejects unless the database can be reached and is Neo4j 5.26 or later. */
  checkNeo4jCompat(options: DatabaseOptions = {}): Promise<void> {
    return checkDatabaseVersion(this.#library, options);
  }

  /**
   * Rejects if the database lacks a constraint or index that the type definitions call for. With `create`, makes them
   * first, and gives each key a uniqueness constraint too. A vector index is never created, since its size is not known.
   */
  assertIndexesAndConstraints(options: IndexOptions = {}): Promise<void> {
    return assertDatabaseIndexes(this.#library, options);
  }

  /**
   * Compares the stored graph with the type definitions, and gives each way in which they disagree. It only reads.
   *
   * ```ts
   * for (const { message, statement } of await library.checkData({ sample: 100_000 })) console.log(message, statement);
   * ```
   */
  checkData(options: DatabaseOptions & DataCheckOptions = {}): Promise<DataFinding[]> {
    return checkStoredData(this.#library, options);
  }
}
