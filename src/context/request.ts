import type { GraphQLResolveInfo } from "graphql";
import type { JWTPayload } from "jose";
import { decodeWithPlugin, pluginToken } from "../auth/plugin.js";
import { UNAUTHENTICATED, refusal } from "../errors.js";
import { Budget } from "../limits/budget.js";
import { Deadline } from "../limits/deadline.js";
import type { Document } from "../model/document.js";
import type { Model } from "../model/model.js";
import { propertiesOf } from "../model/navigate.js";
import type { Settings } from "../model/settings.js";
import type { AuthContext, Neo4jGraphQLContext } from "../options.js";
import { valueAt } from "../scalars/value-at.js";
import { authContextOf } from "./auth-context.js";
import type { InternalView, SchemaContext } from "./schema.js";
import { DEFAULT_DRIVER, driverOn, viewOf } from "./view.js";

/** The claims of a token, with those of `@jwtClaim` under their fields' names. */
function claimsOf({ claims }: Model, jwt: JWTPayload): Record<string, unknown> {
  const mapped = propertiesOf(claims).filter(({ key, name }) => key !== name);
  return { ...jwt, ...Object.fromEntries(mapped.map(({ key, name }) => [name, valueAt(jwt, key) ?? null])) };
}

/** What lasts as long as one run of one operation. */
export class RequestContext {
  /** The caller's verified claims. Unset for a caller with no valid token. */
  claims: Readonly<Record<string, unknown>> | undefined;
  /** The loaders that gather the nodes which resolvers return. */
  readonly batches = new Map<unknown, unknown>();
  /** The limit `values` bounds both the records that arrive and the answer that is made of them. */
  readonly values: { readonly received: Budget; readonly answered: Budget };
  /** By the root field's response key. Unset where the request has no timeout. */
  readonly #deadlines: Map<string | number, Deadline> | undefined;
  /** The verified claims as the token has them. */
  #jwt: JWTPayload | undefined;
  #view: Neo4jGraphQLContext | undefined;

  constructor(
    readonly schema: SchemaContext,
    readonly document: Document,
    private readonly own: Neo4jGraphQLContext,
    { isTimed }: { isTimed: boolean },
  ) {
    this.values = { received: new Budget(this.settings, "values"), answered: new Budget(this.settings, "values") };
    this.#deadlines = isTimed ? new Map() : undefined;
  }

  get model(): Model {
    return this.schema.library.model;
  }

  get settings(): Settings {
    return this.schema.library.settings;
  }

  get internal(): InternalView {
    return this.schema.internal;
  }

  get rights(): SchemaContext["rights"] {
    return this.schema.rights;
  }

  get context(): Neo4jGraphQLContext {
    return this.view;
  }

  get readsTokens(): boolean {
    return Boolean(this.settings.authPlugin ?? this.settings.features.authorization);
  }

  get auth(): AuthContext {
    return authContextOf(this.#jwt, this.settings.authPlugin);
  }

  /** The context as resolvers and callbacks get it. It is made when the first of them is called. */
  get view(): Neo4jGraphQLContext {
    if (this.#view) return this.#view;
    const { own: context, settings } = this;
    const added: Record<string | symbol, unknown> = {};
    if (!context.executionContext) {
      const own = driverOn(context);
      if (own) added.executionContext = own;
      else if (settings.driver) added.executionContext = added[DEFAULT_DRIVER] = settings.driver;
    }
    if (this.#jwt && !context.jwt) added.jwt = this.#jwt;
    if (this.readsTokens && Reflect.get(Object(context), "auth") === undefined) added.auth = this.auth;
    const needsView = typeof context === "object" && Object.keys(added).length > 0;
    return (this.#view = needsView ? viewOf(context, added) : context);
  }

  /** The view for one callback, with keys that win over the user's own. */
  viewWith<Fixed extends Partial<Neo4jGraphQLContext>>(fixed: Fixed): Neo4jGraphQLContext & Fixed {
    return viewOf(Object(this.view) as Neo4jGraphQLContext, {}, fixed) as Neo4jGraphQLContext & Fixed;
  }

  /** Verifies the request's token, if it has one. Given both a plugin and a key, each must accept it. */
  #verify(): Promise<JWTPayload | undefined> | undefined {
    const { context } = this;
    const { tokens } = this.schema.library;
    const { authPlugin } = this.settings;
    if (!authPlugin) return typeof context.token === "string" ? tokens?.read(context.token, context) : undefined;
    const token = pluginToken(context);
    if (!token) return undefined;
    return decodeWithPlugin(authPlugin, token, context).then((jwt) =>
      jwt && tokens ? tokens.read(token, context) : jwt,
    );
  }

  /** Finds out who is calling. It gives a promise only where there is a token to verify. */
  identify(): Promise<void> | undefined {
    const accept = (jwt: JWTPayload | null | undefined): undefined => {
      if (jwt) [this.#jwt, this.claims, this.#view] = [jwt, claimsOf(this.model, jwt), undefined];
      else if (this.settings.authPlugin?.isGlobalAuthenticationEnabled && this.rights === "caller")
        throw refusal(UNAUTHENTICATED.code, UNAUTHENTICATED.message);
    };
    const verifying = this.context.jwt ? undefined : this.#verify();
    return verifying ? verifying.then(accept) : accept(this.context.jwt);
  }

  /** The deadline of the root field above a path. It starts when first asked for, so each of a mutation's fields has its own. */
  deadlineAt(path: GraphQLResolveInfo["path"]): Deadline {
    if (!this.#deadlines) return Deadline.NEVER;
    while (path.prev) path = path.prev;
    let deadline = this.#deadlines.get(path.key);
    if (!deadline) this.#deadlines.set(path.key, (deadline = new Deadline(this.settings.limits.timeout)));
    return deadline;
  }
}
