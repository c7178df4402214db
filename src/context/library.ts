import createDebug from "debug";
import type { GraphQLError } from "graphql";
import { TokenReader } from "../auth/token.js";
import { buildModel, type BuiltModel } from "../model/build.js";
import type { Diagnostic } from "../model/diagnostic.js";
import { offeredEvents } from "../model/events.js";
import type { Model } from "../model/model.js";
import { nodeTypes } from "../model/navigate.js";
import type { Settings } from "../model/settings.js";
import { warningsOf } from "../model/warnings.js";
import type { SubscriptionsEngineContext, TypeDefinitions } from "../options.js";

export const DEBUG_NAMESPACE = "neo4j-subgraph-kit";

/** What lasts as long as a `Neo4jGraphQL`. Its schemas and its OGM share one model, one key cache and one engine. */
export class LibraryContext {
  /** Is told of each warning once, at the first build. The command line puts its own here. */
  onWarning = ({ message, fix }: Diagnostic): void => console.warn(fix ? `${message} ${fix}` : message);
  #built: BuiltModel | undefined;
  #tokens: TokenReader | undefined;
  #engineStarted: Promise<void> | undefined;

  constructor(
    readonly typeDefs: TypeDefinitions,
    /** The constructor's alone, for what needs no type definitions. */
    readonly givenSettings: Settings,
  ) {
    if (givenSettings.debug) createDebug.enable(`${createDebug.disable()},${DEBUG_NAMESPACE}:*`);
  }

  /** The type definitions are read when they are first needed, so that the constructor never throws for them. */
  #build(): BuiltModel {
    if (this.#built) return this.#built;
    const { model, settings, problems } = (this.#built = buildModel(this.typeDefs, this.givenSettings));
    if (problems.length === 0) for (const warning of warningsOf(model, settings)) this.onWarning(warning);
    return this.#built;
  }

  get model(): Model {
    return this.#build().model;
  }

  /** The constructor's settings, with what `@generate` adds. */
  get settings(): Settings {
    return this.#build().settings;
  }

  /** The mistakes that reading the model has found. */
  get problems(): readonly GraphQLError[] {
    return this.#build().problems;
  }

  /** Unset where no key has been given. */
  get tokens(): TokenReader | undefined {
    const { authorization } = this.settings.features;
    return (this.#tokens ??= authorization && new TokenReader(authorization));
  }

  startEngine(): Promise<void> {
    return (this.#engineStarted ??= Promise.resolve(this.settings.engine?.init?.(this.#engineContext())));
  }

  #engineContext(): SubscriptionsEngineContext {
    const { model, settings } = this;
    const types = nodeTypes(model).filter((type) => offeredEvents(model, settings, type).length > 0);
    return { types: types.map(({ name, labels }) => ({ name, labels })), database: settings.session?.database };
  }
}
