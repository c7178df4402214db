import {
  GraphQLInputObjectType,
  GraphQLObjectType,
  type GraphQLError,
  type GraphQLFieldConfigMap,
  type GraphQLInputFieldConfigMap,
  type GraphQLNamedType,
} from "graphql";
import type { Dialect } from "../model/dialect.js";
import { findDirective } from "../model/directives.js";
import { isDeclared } from "../model/generate.js";
import { extensionsWith, type Origin } from "../model/meaning.js";
import type { Entity, Field, Model, Owner, Relationship, RootOperation, Use } from "../model/model.js";
import { lowerFirst, pascalCase, upperFirst } from "../model/names.js";
import type { Settings } from "../model/settings.js";
import { makePointTypes } from "../scalars/points.js";

export type InputFields = GraphQLInputFieldConfigMap;
export type OutputFields = GraphQLFieldConfigMap<unknown, unknown>;

export interface ApiOptions {
  readonly subgraph?: { readonly name?: string; readonly queryFields?: OutputFields };
  /** Hides nothing. Requirements, access rules and the OGM see the types so. */
  readonly internal?: boolean;
}

const EVERY_OPERATION = new Set<RootOperation>(["read", "connection", "aggregate", "create", "update", "delete"]);

/** One view of the model as GraphQL types. Each type is made once, when it is first asked for. */
export class Api {
  readonly types = new Map<string, GraphQLNamedType>();
  readonly points = makePointTypes();

  readonly problems: GraphQLError[] = [];
  /** The types whose fields are being made right now. */
  readonly underConstruction = new Set<string>();
  /** Goes before the name of every generated type. */
  readonly #prefix: string;
  /** Sets apart the root fields and generated types of an entity that another subgraph owns. */
  readonly #foreignPrefix: string;

  constructor(
    readonly model: Model,
    readonly settings: Settings,
    readonly options: ApiOptions,
  ) {
    this.#prefix = model.definitions.generate.prefix ?? "";
    this.#foreignPrefix = this.#prefix || pascalCase(options.subgraph?.name ?? "").replace(/^(?=\d)/, "_") || "Ref";
  }

  get dialect(): Dialect {
    return this.settings.dialect;
  }

  /** Whether this is the schema that a subgraph shows to its supergraph. */
  get isPublishedSubgraph(): boolean {
    return this.options.subgraph !== undefined && !this.options.internal;
  }

  /** Whether this is a subgraph, and another one owns the type. */
  isForeign(type: Owner | Entity): boolean {
    return this.options.subgraph !== undefined && "foreign" in type && type.foreign;
  }

  /** Whether the type's own prefix goes into the names of its generated types. It gives way to the schema's. */
  #hasOwnPrefix(type: Owner | Entity): boolean {
    return this.isForeign(type) && !this.#prefix;
  }

  /** How the names of the types that are generated from this one start, after the schema's prefix. */
  baseName(type: Owner | Entity): string {
    return this.#hasOwnPrefix(type) ? this.#foreignPrefix + type.name : type.name;
  }

  /** As `baseName`, for the types that are named after the plural or the singular of root fields. */
  rootBaseName(entity: Entity, number: "plural" | "singular"): string {
    return upperFirst(this.#hasOwnPrefix(entity) ? this[number](entity) : entity[number]);
  }

  relationshipBaseName({ owner, name }: Relationship): string {
    return this.baseName(owner) + upperFirst(name);
  }

  plural(entity: Entity): string {
    return this.isForeign(entity) ? lowerFirst(this.#foreignPrefix) + upperFirst(entity.plural) : entity.plural;
  }

  singular(entity: Entity): string {
    return this.isForeign(entity) ? lowerFirst(this.#foreignPrefix) + entity.name : entity.singular;
  }

  /** The root field that finds a node by its global id. */
  get nodeFieldName(): string {
    return this.#prefix ? `${lowerFirst(this.#prefix)}Node` : "node";
  }

  /** Whether the field appears in the API for this use. */
  allows(field: Field, use: Use): boolean {
    return this.options.internal === true || field.uses.has(use);
  }

  /** Whether the type has the root field for this operation. */
  offers(entity: Entity, operation: RootOperation): boolean {
    if (this.options.internal && entity.isStored && EVERY_OPERATION.has(operation)) return true;
    return (this.isForeign(entity) ? entity.explicitOperations : entity.operations).has(operation);
  }

  /** Whether the type's search indexes and global id have their root fields. A declared surface wants a `@query` for them. */
  offersLookups({ definition }: Entity): boolean {
    return (
      this.options.internal || !isDeclared(this.model.definitions) || findDirective(definition, "query") !== undefined
    );
  }

  /** Whether a kind of deprecated field is generated: `features.excludeDeprecatedFields` can leave each out. */
  keepsDeprecated(deprecated: string): boolean {
    const excluded: Partial<Record<string, boolean>> = this.settings.features.excludeDeprecatedFields ?? {};
    return this.options.internal === true || !excluded[deprecated];
  }

  /** The fields of one of the user's types, which is under construction while they are made. */
  lazyFields(name: string, make: () => OutputFields): () => OutputFields {
    return () => {
      this.underConstruction.add(name);
      const fields = make();
      this.underConstruction.delete(name);
      return fields;
    };
  }

  /** The type of this name, which is made the first time. */
  once<T extends GraphQLNamedType>(name: string, make: () => T): T {
    if (!this.types.has(name)) this.types.set(name, make());
    return this.types.get(name) as T;
  }

  /** A type that the kit adds, which remembers what it was generated from. */
  generated<T extends GraphQLNamedType>(
    name: string,
    origin: Origin,
    make: (config: { name: string; extensions: { neo4j: Origin } }) => T,
  ): T {
    const free = this.freeName(name);
    return this.once(free, () => make({ name: free, extensions: extensionsWith(origin) }));
  }

  /** The name for a generated type. If the user has defined a type of that name, `Generated` goes into it. */
  freeName(name: string): string {
    const prefixed = this.#prefix + name;
    return this.model.definitions.types.has(prefixed) ? this.freeName(`Generated${name}`) : prefixed;
  }

  hasMade(name: string): boolean {
    return this.types.has(this.freeName(name));
  }

  input(name: string, origin: Origin, fields: () => InputFields, description?: string): GraphQLInputObjectType {
    return this.generated(name, origin, (config) => new GraphQLInputObjectType({ ...config, description, fields }));
  }

  /** An input that exists only where it has a field. Its fields must not lead back to it. */
  inputIfAny(name: string, origin: Origin, make: () => InputFields): GraphQLInputObjectType | undefined {
    if (this.hasMade(name)) return this.input(name, origin, make);
    const fields = make();
    return Object.keys(fields).length > 0 ? this.input(name, origin, () => fields) : undefined;
  }

  object(name: string, origin: Origin, fields: () => OutputFields, description?: string): GraphQLObjectType {
    return this.generated(name, origin, (config) => new GraphQLObjectType({ ...config, description, fields }));
  }
}
