// Where the major versions of `@neo4j/graphql` differ. Code asks for a trait, and never for the version's number.

export const API_VERSIONS = [5, 7] as const;

/** The major version of `@neo4j/graphql` whose API is generated. */
export type ApiVersion = (typeof API_VERSIONS)[number];

/** A row for each trait, and a column for each version. */
const TRAITS = {
  // Type definitions

  /** Only a type with `@node` is stored. */
  requiresNodeDirective: { 5: false, 7: true },
  /** Directives may use `@groupBy`, `@query(connection:)`, `queryDirection: UNDIRECTED` and operator inputs in rules. */
  acceptsNewerDirectives: { 5: false, 7: true },

  // Filters and update inputs

  /** Operators are the fields of an input, as in `title: { eq: … }` and `age: { add: 1 }`. Suffixes are deprecated. */
  hasOperatorInputs: { 5: false, 7: true },
  /** A field's bare name means equality in a filter, and "set" in an update. */
  hasImplicitOperators: { 5: true, 7: false },
  /** Equality is spelt `title_EQ`, and setting `title_SET`. */
  hasExplicitOperators: { 5: false, 7: true },
  /** There are filters with `_NOT` in their names. */
  hasNegatedFilters: { 5: true, 7: false },
  /** A list of nodes can be filtered by its bare name, which means `_SOME`. */
  hasImplicitSome: { 5: true, 7: false },
  /** An aggregate filter needs no function, as in `age_GT`, and a string's needs no `_LENGTH`. */
  hasImplicitAggregateFilters: { 5: true, 7: false },
  /** A to-one relationship has an aggregate filter. */
  filtersToOneAggregates: { 5: true, 7: false },
  /** The filter on an interface's implementations. */
  typenameFilter: { 5: "typename_IN", 7: "typename" },

  // Reads

  /** `limit`, `offset` and `sort` are the fields of an `options` argument, where otherwise they are arguments. */
  hasOptionsArgument: { 5: true, 7: false },
  /** The `sort` of a root connection or of an interface may hold nulls. */
  hasNullableSortItems: { 5: true, 7: false },
  /** `features.limitRequired` also makes a connection's `first` required. */
  canRequireFirst: { 5: false, 7: true },
  /** A relationship field has the argument `directed`. */
  hasDirectedArgument: { 5: true, 7: false },
  /** Aggregates have fields of their own, such as `moviesAggregate`. */
  hasAggregateFields: { 5: true, 7: false },
  /** A connection has the field `aggregate`, and at the root `groupBy`. */
  hasConnectionAggregates: { 5: false, 7: true },
  /** An `ID` has a shortest and a longest. */
  aggregatesIds: { 5: true, 7: false },
  /** A node that several relationships lead to is listed, counted and aggregated once. */
  relatedNodesAreDistinct: { 5: false, 7: true },
  /** `@coalesce` gives a selected field its value, and not only a filtered one. */
  coalescesSelections: { 5: false, 7: true },
  /** A full-text search is a connection, where otherwise it is a list and an argument of the other root fields. */
  fulltextIsConnection: { 5: false, 7: true },
  /** The word in the names of a search connection's types, as in `MovieIndexEdge`. */
  searchTypeInfix: { 5: "Vector", 7: "Index" },

  // Writes

  /** A write's `info` has a `bookmark`. */
  hasBookmark: { 5: true, 7: false },
  /** An update takes `connect`, `create` and the other nested writes as arguments too. */
  hasTopLevelNestedWrites: { 5: true, 7: false },
  /** Where a nested update's `where` stands: beside its `update`, or inside it. */
  nestedUpdateWhere: { 5: "beside", 7: "inside" },
  /** The version has no to-one fields, so their inputs are additions of ours. */
  lacksToOneFields: { 5: false, 7: true },
  /** `connect` on a list uses a relationship that is already there, and takes `overwrite`. Otherwise it adds a second. */
  connectReusesRelationship: { 5: true, 7: false },
  /** A nested `create` links its node before the node's own nested writes run, where otherwise it links last. */
  createLinksFirst: { 5: false, 7: true },
  /** A `connect` links its node before the connects beneath it run, where otherwise it links last. */
  connectLinksFirst: { 5: true, 7: false },
  /** On a list, `delete` and `disconnect` run before the other writes of the same object, where otherwise they run last. */
  removesFirst: { 5: true, 7: false },
  /** An update moves timestamps and calls callbacks even if it sets no property. */
  updateAlwaysTouches: { 5: false, 7: true },
  /** A nested write finds related nodes both ways if its field is undirected, as a read does. */
  writesFollowQueryDirection: { 5: false, 7: true },
  /** Several operators, such as `_INCREMENT` and `_DECREMENT`, may work on one property in turn. */
  chainsOperators: { 5: true, 7: false },
  /** The error for a list that is null names every list that the update works on. */
  namesAllListsInError: { 5: true, 7: false },

  // Subscriptions

  /** A type has subscriptions only under a `@subscription`, its own or the schema's. */
  subscriptionsAreOptIn: { 5: false, 7: true },
  /** There are subscriptions to relationships, and so payload interfaces for the nodes at their ends. */
  hasRelationshipEvents: { 5: true, 7: false },
} as const satisfies Record<string, Record<ApiVersion, unknown>>;

/** How one version behaves: a column of the table. */
export type Dialect = { readonly [Trait in keyof typeof TRAITS]: (typeof TRAITS)[Trait][ApiVersion] };

export function dialectOf(version: ApiVersion): Dialect {
  return Object.fromEntries(Object.entries(TRAITS).map(([trait, row]) => [trait, row[version]])) as Dialect;
}
