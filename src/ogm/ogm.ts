import type { GraphQLSchema } from "graphql";
import {
  assertDatabaseIndexes,
  checkDatabaseVersion,
  type DatabaseOptions,
  type IndexOptions,
} from "../administration.js";
import { assembleOgm } from "../assemble.js";
import { LibraryContext } from "../context/library.js";
import type { NodeType } from "../model/model.js";
import { suggest } from "../model/problems.js";
import { readSettings } from "../model/settings.js";
import type { Neo4jGraphQLConstructor } from "../options.js";
import { Model } from "./model.js";
import { Operations } from "./operations.js";

/** The options of `new OGM()`: the library's, and a database. */
export interface OGMConstructor extends Neo4jGraphQLConstructor {
  /** The database for calls whose `sessionConfig` names none. */
  database?: string;
}

const built = new WeakMap<LibraryContext, { all?: Operations; caller?: Operations }>();

function standalone({ database, ...options }: OGMConstructor): LibraryContext {
  const settings = readSettings(options);
  return new LibraryContext(options.typeDefs, {
    ...settings,
    session: database === undefined ? settings.session : { ...settings.session, database },
    // A script that never selects a computed field has no use for its resolver.
    checks: { ...settings.checks, resolvers: false },
  });
}

/**
 * Reaches the data from code. It sees the fields and operations that the API hides, and skips access rules.
 *
 * ```ts
 * const Tea = new OGM({ typeDefs, driver }).model("Tea");
 * const teas = await Tea.find({ where: { name_STARTS_WITH: "S" } });
 * ```
 *
 * Beside a `Neo4jGraphQL`, use `library.ogm()`, which shares its model and its subscribers.
 */
export class OGM<ModelMap = unknown> {
  readonly #library: LibraryContext;
  readonly #caller: object | undefined;
  readonly #models = new Map<string, Model>();

  constructor(options: OGMConstructor);
  /** @internal */
  constructor(library: LibraryContext, caller?: object);
  constructor(source: OGMConstructor | LibraryContext, caller?: object) {
    this.#library = source instanceof LibraryContext ? source : standalone(source);
    this.#caller = caller;
  }

  /** @internal */
  get operations(): Operations {
    const rights = this.#caller ? "caller" : "all";
    const known = built.get(this.#library) ?? {};
    built.set(this.#library, known);
    return (known[rights] ??= new Operations(assembleOgm(this.#library, rights)));
  }

  /** The API with nothing hidden. Do not serve it to clients. */
  get schema(): GraphQLSchema {
    return this.operations.schema;
  }

  /** Builds now what the first call would, and so rejects if the type definitions have mistakes. */
  async init(): Promise<void> {
    void this.operations;
    await this.#library.startEngine();
  }

  #type(name: string): NodeType {
    const { entities } = this.#library.model;
    const type = entities.get(name);
    if (type?.kind === "node" && type.isStored) return type;
    throw new Error(`Could not find model ${name}${type ? "" : suggest(name, entities.keys()).replace(/^ /, ". ")}`);
  }

  /** The model of a node type. With the `ModelMap` that `generate` writes, it is typed. */
  model<
    M extends (Name extends keyof ModelMap ? ModelMap[Name] : Model),
    Name extends keyof ModelMap | string = string,
  >(name: Name): M {
    const key = String(name);
    if (built.has(this.#library)) this.#type(key);
    const model =
      this.#models.get(key) ??
      new Model(key, () => ({ operations: this.operations, type: this.#type(key), context: this.#caller }));
    this.#models.set(key, model);
    return model as M;
  }

  /**
   * The same OGM with a caller's rights: `@authentication` and `@authorization` apply to the `token` or `jwt` in this
   * context, and calls run on its `executionContext`. Hidden fields stay within reach.
   */
  as(context: object): OGM<ModelMap> {
    // Whoever passes no context by mistake is nobody, and not everybody.
    const ogm = new OGM<ModelMap>(this.#library, context ?? {});
    for (const [name, { selectionSet }] of this.#models) (ogm as OGM).model<Model>(name).selectionSet = selectionSet;
    return ogm;
  }

  /** As on `Neo4jGraphQL`. */
  checkNeo4jCompat(options: DatabaseOptions = {}): Promise<void> {
    return checkDatabaseVersion(this.#library, options);
  }

  /** As on `Neo4jGraphQL`. */
  assertIndexesAndConstraints(options: IndexOptions = {}): Promise<void> {
    return assertDatabaseIndexes(this.#library, options);
  }
}
