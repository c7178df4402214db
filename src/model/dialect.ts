// Where the major versions of `@neo4j/graphql` differ. Code asks for a trait, and never for the version's number.
import { inspect } from "node:util";

export const API_VERSIONS = [5, 6, 7] as const;

/** The major version of `@neo4j/graphql` whose API is generated. */
export type ApiVersion = (typeof API_VERSIONS)[number];

/** A row for each trait, and a column for each version. What is `"deprecated"` is there, and can be switched off. */
const TRAITS = {
  // Type definitions

  /** Only a type with `@node` is stored. */
  requiresNodeDirective: { 5: false, 6: false, 7: true },
  /** `queryDirection` may be `DIRECTED` or `UNDIRECTED`. */
  hasPlainQueryDirections: { 5: false, 6: true, 7: true },
  /** There are `@groupBy` and `@query(connection:)`. */
  hasConnectionDirectives: { 5: false, 6: false, 7: true },

  // Scalars

  /** A `DateTime` keeps its offset and all its digits, and one with no zone is in UTC and not in the process's zone. */
  keepsDateTimeAsWritten: { 5: false, 6: false, 7: true },

  // Filters and update inputs

  /** Operators are the fields of an input, as in `title: { eq: … }` and `age: { add: 1 }`. Suffixes are deprecated. */
  hasOperatorInputs: { 5: false, 6: false, 7: true },
  /** A field's bare name means equality in a filter, and "set" in an update. */
  hasImplicitOperators: { 5: true, 6: "deprecated", 7: false },
  /** Equality is spelt `title_EQ`, and setting `title_SET`. */
  hasExplicitOperators: { 5: false, 6: true, 7: true },
  /** The `where` of a `connectOrCreate` takes `title_EQ` as well as the bare name. */
  hasExplicitKeyOperator: { 5: false, 6: true, 7: false },
  /** There are filters with `_NOT` in their names. */
  hasNegatedFilters: { 5: true, 6: false, 7: false },
  /** A list of nodes can be filtered by its bare name, which means `_SOME`. */
  hasImplicitSome: { 5: true, 6: false, 7: false },
  /** An aggregate filter needs no function, as in `age_GT`, and a string's needs no `_LENGTH`. */
  hasImplicitAggregateFilters: { 5: true, 6: false, 7: false },
  /** A to-one relationship has an aggregate filter. */
  filtersToOneAggregates: { 5: true, 6: true, 7: false },
  /** An `ID` has the aggregate filters `id_MIN_GT` and its kin. */
  filtersIdExtremes: { 5: false, 6: true, 7: false },
  /** An interface's implementations are filtered by `typename_IN`. */
  hasTypenameInFilter: { 5: true, 6: "deprecated", 7: false },
  /** An interface's implementations are filtered by `typename`. */
  hasTypenameFilter: { 5: false, 6: true, 7: true },

  // Reads

  /** `limit`, `offset` and `sort` are the fields of an `options` argument. */
  hasOptionsArgument: { 5: true, 6: "deprecated", 7: false },
  /** `limit`, `offset` and `sort` are arguments of their own. */
  hasPagingArguments: { 5: false, 6: true, 7: true },
  /** A to-one field has the arguments that sort and page. */
  pagesToOneFields: { 5: true, 6: true, 7: false },
  /** The `sort` of a root connection or of an interface may hold nulls. */
  hasNullableSortItems: { 5: true, 6: false, 7: false },
  /** `features.limitRequired` makes the arguments `limit` and `first` required. */
  canRequireLimit: { 5: false, 6: false, 7: true },
  /** A relationship field has the argument `directed`. */
  hasDirectedArgument: { 5: true, 6: "deprecated", 7: false },
  /** Aggregates have fields of their own, such as `moviesAggregate`. */
  hasAggregateFields: { 5: true, 6: "deprecated", 7: false },
  /** A connection has the field `aggregate`, which takes a related node once however many relationships lead to it. */
  hasConnectionAggregates: { 5: false, 6: true, 7: true },
  /** An `ID` has a shortest and a longest. */
  aggregatesIds: { 5: true, 6: "deprecated", 7: false },
  /** A node that several relationships lead to is listed, and counted for a sort, once. */
  relatedNodesAreDistinct: { 5: false, 6: false, 7: true },
  /** `@coalesce` gives a selected field its value, and not only a filtered one. */
  coalescesSelections: { 5: false, 6: false, 7: true },
  /** A full-text search is a connection, where otherwise it is a list and an argument of the other root fields. */
  fulltextIsConnection: { 5: false, 6: false, 7: true },
  /** The word in the names of a search connection's types, as in `MovieIndexEdge`. */
  searchTypeInfix: { 5: "Vector", 6: "Vector", 7: "Index" },

  // Writes

  /** A write's `info` has a `bookmark`. */
  hasBookmark: { 5: true, 6: false, 7: false },
  /** An update takes `connect`, `create` and the other nested writes as arguments too. */
  hasTopLevelNestedWrites: { 5: true, 6: false, 7: false },
  /** A nested update's `where` may stand beside its `update`. */
  hasWhereBesideUpdate: { 5: true, 6: "deprecated", 7: false },
  /** A nested update's `where` may stand inside its `update`, where it wins over one beside it. */
  hasWhereInsideUpdate: { 5: false, 6: true, 7: true },
  /** There is `connectOrCreate`. Under 7 it is an addition of ours. */
  hasConnectOrCreate: { 5: true, 6: "deprecated", 7: true },
  /** `connect` takes `overwrite`. */
  hasOverwrite: { 5: true, 6: "deprecated", 7: false },
  /** The version has no to-one fields, so their inputs are additions of ours. */
  lacksToOneFields: { 5: false, 6: false, 7: true },
  /** `connect` on a list uses a relationship that is already there. Otherwise it adds a second. */
  connectReusesRelationship: { 5: true, 6: true, 7: false },
  /** A nested `create` links its node before the node's own nested writes run, where otherwise it links last. */
  createLinksFirst: { 5: false, 6: false, 7: true },
  /** A `connect` links its node before the connects beneath it run, where otherwise it links last. */
  connectLinksFirst: { 5: true, 6: true, 7: false },
  /** On a list, `delete` and `disconnect` run before the other writes of the same object, where otherwise they run last. */
  removesFirst: { 5: true, 6: true, 7: false },
  /** An update moves timestamps and calls callbacks even if it sets no property. */
  updateAlwaysTouches: { 5: false, 6: false, 7: true },
  /** A nested write finds related nodes both ways if its field is undirected, as a read does. */
  writesFollowQueryDirection: { 5: false, 6: false, 7: true },
  /** Several operators, such as `_INCREMENT` and `_DECREMENT`, may work on one property in turn. */
  chainsOperators: { 5: true, 6: false, 7: false },
  /** The error for a list that is null names every list that the update works on. */
  namesAllListsInError: { 5: true, 6: true, 7: false },

  // The context

  /** `context.transaction` has a timeout and metadata. Otherwise the key is the user's own. */
  readsTransactionConfig: { 5: false, 6: true, 7: true },
  /** `cypherQueryOptions.addVersionPrefix: false` leaves the version of Cypher to the database. */
  canDropVersionPrefix: { 5: false, 6: true, 7: true },
  /** A `@populatedBy` callback finds `populatedByOperation` on its context. */
  tellsCallbacksTheOperation: { 5: false, 6: true, 7: true },

  // Subscriptions

  /** A type has subscriptions only under a `@subscription`, its own or the schema's. */
  subscriptionsAreOptIn: { 5: false, 6: false, 7: true },
  /** There are subscriptions to relationships, and so payload interfaces for the nodes at their ends. */
  hasRelationshipEvents: { 5: true, 6: false, 7: false },
} as const satisfies Record<string, Record<ApiVersion, unknown>>;

/** How one version behaves: a column of the table. */
export type Dialect = { readonly [Trait in keyof typeof TRAITS]: (typeof TRAITS)[Trait][ApiVersion] };

export function dialectOf(version: ApiVersion): Dialect {
  if (!API_VERSIONS.includes(version))
    throw new TypeError(`The option api must be one of ${API_VERSIONS.join(", ")}, and not ${inspect(version)}.`);
  return Object.fromEntries(Object.entries(TRAITS).map(([trait, row]) => [trait, row[version]])) as Dialect;
}
