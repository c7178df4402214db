import { buildASTSchema, parse, type GraphQLDirective } from "graphql";

const NESTED = "[CREATE, UPDATE, DELETE, CONNECT, DISCONNECT, CONNECT_OR_CREATE]";
const SWITCHES = "aggregate: Boolean, connection: Boolean, arguments: Boolean";
const CHANGES = "UPDATE, DELETE, CREATE_RELATIONSHIP, DELETE_RELATIONSHIP";
const EVENTS = "[CREATED, UPDATED, DELETED, RELATIONSHIP_CREATED, RELATIONSHIP_DELETED]";

/** Every directive of the kit, in today's spelling. */
export const DIRECTIVE_SCHEMA = buildASTSchema(
  parse(
    `
  "Stores the field under another property name."
  directive @alias(property: String!) on FIELD_DEFINITION
  "The access rules of version 3."
  directive @auth(rules: [AuthRule!]!) repeatable on OBJECT | INTERFACE | FIELD_DEFINITION
  "Refuses callers who have no valid token, or whose claims do not match."
  directive @authentication(
    operations: [AuthenticationOperation!]! = [READ, AGGREGATE, CREATE, ${CHANGES}, SUBSCRIBE]
    jwt: RuleCondition
  ) repeatable on SCHEMA | OBJECT | FIELD_DEFINITION
  "Hides nodes from a caller (filter), or refuses an operation that reaches them (validate)."
  directive @authorization(filter: [FilterRule!], validate: [ValidateRule!]) repeatable on OBJECT | FIELD_DEFINITION
  "The value that filters use where the property is missing."
  directive @coalesce(value: ScalarOrEnum!) on FIELD_DEFINITION
  "A field that a resolver answers, with the data that the resolver needs."
  directive @customResolver(requires: SelectionSet, terminating: Boolean = false) on FIELD_DEFINITION
  "What @computed, @ignore and @custom become. It has a name of its own, since the user may define any of those."
  directive @neo4j__computed(requires: SelectionSet, terminating: Boolean = false) on FIELD_DEFINITION
  "A field that a Cypher statement answers. With arguments, a list of nodes can be filtered, sorted and paged."
  directive @cypher(statement: String!, columnName: String, arguments: Boolean) on FIELD_DEFINITION
  "Says that each implementation of the interface has this relationship."
  directive @declareRelationship(nestedOperations: [RelationshipNestedOperations!]! = ${NESTED}, ${SWITCHES}) on FIELD_DEFINITION
  "The value that a create gives the field when its input has none."
  directive @default(value: ScalarOrEnum!) on FIELD_DEFINITION
  "Which filters the field has."
  directive @filterable(byValue: Boolean! = true, byAggregate: Boolean! = false) on FIELD_DEFINITION
  "Full-text indexes to search the type by."
  directive @fulltext(indexes: [FullTextInput]!) on OBJECT
  "Settings for the whole schema: its API version, its subgraph's name, and how much is generated under which names."
  directive @generate(api: Int, subgraph: String, subscriptions: Boolean, surface: GeneratedSurface, prefix: String) repeatable on SCHEMA
  "Lets a root connection group its nodes by the field. It needs version 7 of the API."
  directive @groupBy on FIELD_DEFINITION
  "Gives the field a UUID when the node or relationship is created."
  directive @id on FIELD_DEFINITION
  "Asks for a range index on the property."
  directive @index on FIELD_DEFINITION
  "Marks the type that describes the claims of a token."
  directive @jwt on OBJECT
  "Reads a claim from a path in the token."
  directive @jwtClaim(path: String!) on FIELD_DEFINITION
  "The default and the greatest length of a list of this type."
  directive @limit(default: Int, max: Int) on OBJECT | INTERFACE
  "Which mutations are generated."
  directive @mutation(operations: [MutationFields]! = [CREATE, UPDATE, DELETE]) on OBJECT | SCHEMA
  "The labels of the type's nodes."
  directive @node(labels: [String!]) on OBJECT
  "The plural in the names of root fields."
  directive @plural(value: String!) on OBJECT | INTERFACE | UNION
  "Sets the field from a callback."
  directive @populatedBy(callback: String!, operations: [PopulatedByOperation!]! = [CREATE, UPDATE]) on FIELD_DEFINITION
  "Keeps the field out of the API. Requirements, access rules and the OGM still see it."
  directive @private on FIELD_DEFINITION
  "Which queries are generated."
  directive @query(read: Boolean! = true, connection: Boolean, aggregate: Boolean! = false) on OBJECT | SCHEMA | INTERFACE | UNION
  "A field that follows relationships: for one step, or with hops for many."
  directive @relationship(
    type: String!
    queryDirection: RelationshipQueryDirection = DEFAULT_DIRECTED
    direction: RelationshipDirection!
    properties: String
    hops: RelationshipHops
    nestedOperations: [RelationshipNestedOperations!]! = ${NESTED}
    ${SWITCHES}
  ) on FIELD_DEFINITION
  "Marks a type that describes the properties of a relationship."
  directive @relationshipProperties on OBJECT | INTERFACE
  "Makes a global Relay id from the field."
  directive @relayId on FIELD_DEFINITION
  "Whether clients can read and aggregate the field."
  directive @selectable(onRead: Boolean! = true, onAggregate: Boolean! = false) on FIELD_DEFINITION
  "Which inputs have the field."
  directive @settable(onCreate: Boolean! = true, onUpdate: Boolean! = true) on FIELD_DEFINITION
  "Whether clients can sort by the field."
  directive @sortable(byValue: Boolean! = true) on FIELD_DEFINITION
  "Which subscriptions are generated."
  directive @subscription(events: [SubscriptionEvent]! = ${EVENTS}) on OBJECT | SCHEMA
  "Hides events from a subscriber."
  directive @subscriptionsAuthorization(filter: [SubscriptionRule!]!) repeatable on OBJECT | FIELD_DEFINITION
  "Sets the field to the time of a write."
  directive @timestamp(operations: [TimestampOperation!]! = [CREATE, UPDATE]) on FIELD_DEFINITION
  "No two nodes of the type have the same value: in this field or, on a type, in all of its fields together."
  directive @unique(constraintName: String, fields: [String!]) repeatable on FIELD_DEFINITION | OBJECT
  "Vector indexes to search the type by."
  directive @vector(indexes: [VectorInput]!) on OBJECT

  scalar RuleCondition
  scalar ScalarOrEnum
  scalar SelectionSet
  enum AuthOperation { READ, CREATE, UPDATE, DELETE, CONNECT, DISCONNECT, SUBSCRIBE }
  enum AuthenticationOperation { READ, AGGREGATE, CREATE, ${CHANGES}, SUBSCRIBE }
  enum FilterOperation { READ, AGGREGATE, ${CHANGES} }
  enum GeneratedSurface { FULL, DECLARED }
  enum MutationFields { CREATE, UPDATE, DELETE, UPSERT }
  enum PopulatedByOperation { CREATE, UPDATE }
  enum RelationshipDirection { IN, OUT }
  enum RelationshipNestedOperations { ${NESTED.slice(1, -1)} }
  enum RelationshipQueryDirection { DEFAULT_DIRECTED, DEFAULT_UNDIRECTED, DIRECTED_ONLY, UNDIRECTED_ONLY, DIRECTED, UNDIRECTED }
  enum SubscriptionEvent { ${EVENTS.slice(1, -1)} }
  enum TimestampOperation { CREATE, UPDATE }
  enum ValidateOperation { READ, AGGREGATE, CREATE, ${CHANGES} }
  enum ValidateStage { BEFORE, AFTER }
  enum VectorProvider { OPEN_AI, AZURE_OPEN_AI, VERTEX_AI, BEDROCK }
  input FullTextInput { name: String, fields: [String]!, queryName: String, indexName: String }
  input VectorInput { indexName: String!, embeddingProperty: String!, queryName: String!, provider: VectorProvider, maxPhraseLength: Int }
  input RelationshipHops { min: Int = 1, max: Int }
  input AuthRule {
    operations: [AuthOperation!]
    isAuthenticated: Boolean
    allowUnauthenticated: Boolean
    roles: [String!]
    where: RuleCondition
    allow: RuleCondition
    bind: RuleCondition
    AND: [AuthRule!]
    OR: [AuthRule!]
  }
  input FilterRule {
    operations: [FilterOperation!]! = [READ, AGGREGATE, ${CHANGES}]
    requireAuthentication: Boolean! = true
    where: RuleCondition
  }
  input ValidateRule {
    operations: [ValidateOperation!]! = [READ, AGGREGATE, CREATE, ${CHANGES}]
    when: [ValidateStage!]! = [BEFORE, AFTER]
    requireAuthentication: Boolean! = true
    where: RuleCondition
  }
  input SubscriptionRule {
    events: [SubscriptionEvent!]! = ${EVENTS}
    requireAuthentication: Boolean! = true
    where: RuleCondition
  }`,
    { noLocation: true },
  ),
  { assumeValidSDL: true },
);

export const DIRECTIVES: ReadonlyMap<string, GraphQLDirective> = new Map(
  DIRECTIVE_SCHEMA.getDirectives().flatMap((directive) => (directive.astNode ? [[directive.name, directive]] : [])),
);

/** Directives that some type definitions define for themselves, under the same name. */
const YIELDING: ReadonlySet<string> = new Set(["auth", "generate", "index"]);

/** Whether a directive of this name is the kit's, given the directives that the user has defined. */
export function isKitDirective(name: string, defined: { readonly directives: ReadonlyMap<string, unknown> }): boolean {
  return DIRECTIVES.has(name) && !(YIELDING.has(name) && defined.directives.has(name));
}
