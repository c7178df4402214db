import type { GraphQLResolveInfo } from "graphql";
import type { JWTPayload } from "jose";
import { withClaims } from "../auth/context.js";
import { Budget } from "../limits/budget.js";
import { Deadline } from "../limits/deadline.js";
import type { Document } from "../model/document.js";
import type { Model } from "../model/model.js";
import { propertiesOf } from "../model/navigate.js";
import type { Settings } from "../model/settings.js";
import type { Neo4jGraphQLContext } from "../options.js";
import { valueAt } from "../scalars/value-at.js";
import type { InternalView, SchemaContext } from "./schema.js";

/** The claims of a token, with those of `@jwtClaim` under their fields' names. */
function claimsOf({ claims }: Model, jwt: JWTPayload): Record<string, unknown> {
  const mapped = propertiesOf(claims).filter(({ key, name }) => key !== name);
  return { ...jwt, ...Object.fromEntries(mapped.map(({ key, name }) => [name, valueAt(jwt, key) ?? null])) };
}

/** What lasts as long as one run of one operation. */
export class RequestContext {
  /** The GraphQL context, as the user's resolvers and callbacks are given it. */
  context: Neo4jGraphQLContext;
  /** The caller's verified claims. Unset for a caller with no valid token. */
  claims: Readonly<Record<string, unknown>> | undefined;
  /** The loaders that gather the nodes which resolvers return. */
  readonly batches = new Map<unknown, unknown>();
  /** The limit `values` bounds both the records that arrive and the answer that is made of them. */
  readonly values: { readonly received: Budget; readonly answered: Budget };
  /** By the root field's response key. Unset where the request has no timeout. */
  readonly #deadlines: Map<string | number, Deadline> | undefined;

  constructor(
    readonly schema: SchemaContext,
    readonly document: Document,
    context: Neo4jGraphQLContext,
    { isTimed }: { isTimed: boolean },
  ) {
    this.context = context;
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

  /** Finds out who is calling. It gives a promise only where there is a token to verify. */
  identify(): Promise<void> | undefined {
    const { context } = this;
    const { tokens } = this.schema.library;
    const accept = (jwt: JWTPayload | null | undefined): undefined => {
      if (!jwt) return;
      this.claims = claimsOf(this.model, jwt);
      if (jwt !== context.jwt) this.context = withClaims(context, jwt);
    };
    if (context.jwt || !tokens || typeof context.token !== "string") return accept(context.jwt);
    return tokens.read(context.token, context).then(accept);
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
