import type { GraphQLInputObjectType, GraphQLSchema } from "graphql";
import type { ClaimsType, Model, NodeType } from "../model/model.js";
import type { Settings } from "../model/settings.js";
import type { Neo4jGraphQLContext } from "../options.js";

/** The generated types with nothing hidden, against which requirements and access rules are read. */
export interface InternalView {
  schema(): GraphQLSchema;
  where(type: NodeType | ClaimsType): GraphQLInputObjectType;
  /** Why a requirement cannot be planned, by the field's coordinate. Filled only when the build's checks are off. */
  readonly faults: ReadonlyMap<string, string>;
}

/** Who is asking, and of what. */
export interface Caller {
  readonly model: Model;
  readonly settings: Settings;
  readonly internal: InternalView;
  readonly context: Neo4jGraphQLContext;
  /** The verified claims, with those of `@jwtClaim` under their fields' names. */
  readonly claims?: Readonly<Record<string, unknown>>;
  /** `all` skips access rules. `rule` does too, and reads `$jwt.…` and `$context.…` in values. */
  readonly rights: "caller" | "all" | "rule";
}

/** A value that only the database can judge, with its place for the error. */
export interface Suspect {
  readonly kind: "regex" | "fulltext" | "vector";
  readonly place: string;
  readonly value: unknown;
}

/** The planning of one statement. */
export interface Request extends Caller {
  readonly spent: { fields: number };
  readonly suspects: Suspect[];
  /** The representations that the statement is repeated for. */
  readonly representations?: readonly Readonly<Record<string, unknown>>[];
}

export function newRequest({ model, settings, internal, context, claims, rights }: Caller): Request {
  return { model, settings, internal, context, claims, rights, spent: { fields: 0 }, suspects: [] };
}

/** Follows a path such as `user.roles[0]`, in which `\.` is a dot that belongs to a name. */
export function valueAt(root: unknown, path: string): unknown {
  let value = root;
  for (const step of path.replace(/\[(\d+)\]/g, ".$1").split(/(?<!\\)\./)) {
    if (typeof value !== "object" || value === null || step in Object.prototype) return undefined;
    value = Reflect.get(value, step.replaceAll("\\.", "."));
  }
  return value;
}

export function resolvePlaceholder({ claims, context }: Caller, placeholder: string): unknown {
  return valueAt({ jwt: claims, context }, placeholder.slice(1).replace(/^context\.jwt\./, "jwt."));
}
