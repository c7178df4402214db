import type { Budget } from "../limits/budget.js";
import { Deadline } from "../limits/deadline.js";
import type { Model } from "../model/model.js";
import type { Settings } from "../model/settings.js";
import type { Neo4jGraphQLContext } from "../options.js";
import type { RequestContext } from "./request.js";
import type { InternalView } from "./schema.js";

/** A value that only the database can judge, with its place for the error. */
export interface UncheckedInput {
  readonly kind: "regex" | "fulltext" | "vector";
  readonly place: string;
  readonly value: unknown;
}

/** `all` skips access rules. `rule` does too, and reads `$jwt.…` and `$context.…` in values. */
type Rights = "caller" | "all" | "rule";

/** What lasts as long as one statement is planned and run. The getters save a walk up to the library. */
export class StatementContext {
  rights: Rights;
  /** What planning has used of the limits. */
  spent = { fields: 0 };
  uncheckedInputs: UncheckedInput[] = [];
  /** The representations that the statement is repeated for. */
  representations: readonly Readonly<Record<string, unknown>>[] | undefined;

  constructor(
    readonly request: RequestContext,
    readonly deadline = Deadline.NEVER,
  ) {
    this.rights = request.rights;
  }

  /** The same statement, for a part of it that is planned with other rights. */
  withRights(rights: Rights): StatementContext {
    return Object.assign(new StatementContext(this.request), this, { rights });
  }

  get model(): Model {
    return this.request.model;
  }

  get settings(): Settings {
    return this.request.settings;
  }

  get internal(): InternalView {
    return this.request.internal;
  }

  get context(): Neo4jGraphQLContext {
    return this.request.context;
  }

  get claims(): RequestContext["claims"] {
    return this.request.claims;
  }

  /** Is charged for each record that arrives. */
  get received(): Budget {
    return this.request.values.received;
  }
}

/** Either context will do for code that only asks who is calling, and of which schema. */
export type Caller = RequestContext | StatementContext;
