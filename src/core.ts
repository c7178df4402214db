import createDebug from "debug";
import type { Driver, Session, SessionMode } from "neo4j-driver";
import type { Foundation } from "./assemble.js";
import { TokenReader } from "./auth/token.js";
import { checkData, type DataCheckOptions } from "./data-check/check-data.js";
import type { DataFinding } from "./data-check/finding.js";
import { checkCompatibility } from "./database/compatibility.js";
import { DEBUG_NAMESPACE } from "./database/database.js";
import { assertIndexes } from "./database/indexes.js";
import { openSession } from "./database/session.js";
import { buildModel } from "./model/build.js";
import type { Diagnostic } from "./model/diagnostic.js";
import { reject } from "./model/problems.js";
import { readSettings, type Settings } from "./model/settings.js";
import { warningsOf } from "./model/warnings.js";
import type { Neo4jGraphQLConstructor, SessionSettings, TypeDefinitions } from "./options.js";

export interface DatabaseOptions {
  /** In place of the constructor's. */
  driver?: Driver;
  sessionConfig?: SessionSettings;
}

export interface IndexOptions extends DatabaseOptions {
  options?: { create?: boolean };
}

/** What a library and its OGM share: one model, one engine, one database. */
export class Core {
  readonly typeDefs: TypeDefinitions;
  readonly settings: Settings;
  /** Is told of each warning once, at the first build. The command line puts its own here. */
  onWarning = ({ message, fix }: Diagnostic): void => console.warn(fix ? `${message} ${fix}` : message);
  #foundation: Foundation | undefined;
  #engineStarted: Promise<void> | undefined;

  constructor(options: Neo4jGraphQLConstructor, adjust = (settings: Settings): Settings => settings) {
    this.typeDefs = options.typeDefs;
    this.settings = adjust(readSettings(options));
    if (options.debug ?? options.config?.enableDebug)
      createDebug.enable(`${createDebug.disable()},${DEBUG_NAMESPACE}:*`);
  }

  foundation(): Foundation {
    if (this.#foundation) return this.#foundation;
    const { settings } = this;
    const { authorization } = settings.features;
    const { model, problems } = buildModel(this.typeDefs, settings);
    if (problems.length === 0) for (const warning of warningsOf(model, settings)) this.onWarning(warning);
    return (this.#foundation = { model, problems, settings, tokens: authorization && new TokenReader(authorization) });
  }

  startEngine(): Promise<void> {
    return (this.#engineStarted ??= Promise.resolve(this.settings.engine?.init?.()));
  }

  async #inSession<T>(options: DatabaseOptions, mode: SessionMode, work: (session: Session) => Promise<T>): Promise<T> {
    const { settings } = this;
    const driver = options.driver ?? settings.driver;
    if (!driver) throw new Error("neo4j-driver Driver missing");
    const session = openSession(driver, { settings, context: { sessionConfig: options.sessionConfig } }, mode);
    try {
      return await work(session);
    } finally {
      await session.close();
    }
  }

  checkCompatibility(options: DatabaseOptions): Promise<void> {
    return this.#inSession(options, "WRITE", checkCompatibility);
  }

  async assertIndexes(options: IndexOptions): Promise<void> {
    const { model, problems } = this.foundation();
    reject(problems);
    await this.#inSession(options, "WRITE", (session) =>
      assertIndexes(session, model, options.options?.create ?? false),
    );
  }

  async checkData(options: DatabaseOptions & DataCheckOptions): Promise<DataFinding[]> {
    const { model, problems, settings } = this.foundation();
    reject(problems);
    return this.#inSession(options, "READ", (session) => checkData(session, { model, settings }, options));
  }
}
