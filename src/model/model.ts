import type {
  ConstDirectiveNode,
  ConstValueNode,
  FieldDefinitionNode,
  InterfaceTypeDefinitionNode,
  ObjectTypeDefinitionNode,
  SelectionSetNode,
  UnionTypeDefinitionNode,
} from "graphql";
import type { VectorProvider } from "../options.js";
import type { BuiltIn } from "../scalars/built-in.js";
import type { CypherSource } from "./cypher-source.js";
import type { Definitions } from "./definitions.js";
import type { Fragments } from "./document.js";
import type { Federation } from "./federation.js";

/** All that the type definitions say, in today's spelling. Nothing changes it once `buildModel` has returned. */
export interface Model {
  readonly definitions: Definitions;
  readonly federation: Federation;
  readonly entities: ReadonlyMap<string, Entity>;
  /** Every type with fields, but for the token's. */
  readonly owners: ReadonlyMap<string, Owner>;
  readonly claims: ClaimsType;
  readonly access: Access;
}

/** What a query can return nodes of. */
export type Entity = NodeType | InterfaceType | UnionType;
export type Owner = NodeType | InterfaceType | EdgeType | RootType | ClaimsType;

export type RootOperation = "read" | "connection" | "aggregate" | "create" | "update" | "delete" | "upsert";
export type SubscriptionEvent = "CREATED" | "UPDATED" | "DELETED" | "RELATIONSHIP_CREATED" | "RELATIONSHIP_DELETED";

interface EntityBase {
  readonly name: string;
  readonly singular: string;
  readonly plural: string;
  /** The node types that a value of this type can have. */
  readonly members: readonly NodeType[];
  /** Its nodes are in the database. Otherwise it only gives a shape to values from a statement, a resolver or another subgraph. */
  readonly isStored: boolean;
  readonly operations: ReadonlySet<RootOperation>;
  /** The operations that a directive on the type itself asks for. */
  readonly explicitOperations: ReadonlySet<RootOperation>;
  readonly limit?: { readonly default?: number; readonly max?: number };
  /** Another subgraph owns it. */
  readonly foreign: boolean;
  /** A router's access directive stands on it. */
  readonly guarded: boolean;
  readonly keys: readonly Key[];
}

interface HasFields {
  readonly name: string;
  readonly fields: ReadonlyMap<string, Field>;
}

export interface NodeType extends EntityBase, HasFields {
  readonly kind: "node";
  readonly definition: ObjectTypeDefinitionNode;
  /** A label that starts with `$` is a path into the context or the token. */
  readonly labels: readonly string[];
  readonly access: Access;
  readonly events: ReadonlySet<SubscriptionEvent>;
  /** The uses of `@unique` on the type itself. */
  readonly uniqueTogether: readonly { readonly fields: readonly string[]; readonly constraintName?: string }[];
  readonly fulltext: readonly FulltextIndex[];
  readonly vector: readonly VectorIndex[];
}

export interface InterfaceType extends EntityBase, HasFields {
  readonly kind: "interface";
  readonly definition: InterfaceTypeDefinitionNode;
}

export interface UnionType extends EntityBase {
  readonly kind: "union";
  readonly definition: UnionTypeDefinitionNode;
}

/** The properties of a relationship. Declared as an interface they are `flat`: the edge itself has them. */
export interface EdgeType extends HasFields {
  readonly kind: "edge";
  readonly definition: ObjectTypeDefinitionNode | InterfaceTypeDefinitionNode;
  readonly flat: boolean;
}

/** The user's own part of `Query`, `Mutation` or `Subscription`. */
export interface RootType extends HasFields {
  readonly kind: "root";
  readonly definition: ObjectTypeDefinitionNode;
  readonly operation: "query" | "mutation" | "subscription";
  readonly access: Access;
}

/** The registered claims of a JWT, and those of the `@jwt` type. */
export interface ClaimsType extends HasFields {
  readonly kind: "claims";
  readonly definition: ObjectTypeDefinitionNode;
}

export interface Key {
  readonly fields: SelectionSetNode;
  readonly resolvable: boolean;
}

export interface FulltextIndex {
  readonly name: string;
  readonly queryName?: string;
  readonly fields: readonly string[];
}

export interface VectorIndex {
  readonly name: string;
  readonly queryName: string;
  readonly property: string;
  readonly provider?: VectorProvider;
  readonly maxPhraseLength?: number;
}

export type Field = Property | Relationship | CypherField | ComputedField | ExternalField | GlobalIdField;

/** Where a field may appear in the generated API. */
export type Use = "read" | "aggregate" | "filter" | "aggregateFilter" | "sort" | "create" | "update";

export interface FieldBase {
  readonly name: string;
  readonly owner: Owner;
  readonly definition: FieldDefinitionNode;
  readonly typeName: string;
  /** Unset for the user's own scalars, enums and object types. */
  readonly builtIn?: BuiltIn;
  /** A scalar, enum or point, as opposed to an object. */
  readonly leaf: boolean;
  readonly list: boolean;
  readonly required: boolean;
  readonly uses: ReadonlySet<Use>;
  readonly access: Access;
  readonly deprecation?: string;
  readonly external: boolean;
  readonly inaccessible: boolean;
  readonly guarded: boolean;
  /** The field set of a `@requires` that the user wrote. */
  readonly requires?: SelectionSetNode;
}

export type WriteEvent = "CREATE" | "UPDATE";

export interface Property extends FieldBase {
  readonly kind: "property";
  /** The name in the database; for a claim, its path in the token. */
  readonly key: string;
  readonly unique?: { readonly constraintName: string; readonly declared: boolean };
  /** It has `@index`. */
  readonly isIndexed: boolean;
  readonly default?: ConstValueNode;
  readonly coalesce?: ConstValueNode;
  readonly generated?: { readonly on: readonly WriteEvent[] } & (
    { readonly by: "uuid" | "clock" } | { readonly by: "callback"; readonly callback: string }
  );
}

export type NestedOperation = "CREATE" | "UPDATE" | "DELETE" | "CONNECT" | "DISCONNECT" | "CONNECT_OR_CREATE";

/** On an interface this only declares the field: `type` and `direction` are each implementation's. */
export interface Relationship extends FieldBase {
  readonly kind: "relationship";
  readonly target: Entity;
  readonly type: string;
  readonly direction: "IN" | "OUT";
  readonly directed: { readonly default: boolean; readonly fixed: boolean };
  readonly properties?: EdgeType;
  readonly nestedOperations: ReadonlySet<NestedOperation>;
  /** A `@key` or `@provides` names it. */
  readonly inFieldSet: boolean;
  /** Set where the field follows the relationship for many steps. */
  readonly hops?: Hops;
}

/** The number of steps on the shortest way to a node. Without `max` there is no bound. */
export interface Hops {
  readonly min: number;
  readonly max?: number;
}

export interface CypherField extends FieldBase {
  readonly kind: "cypher";
  readonly statement: CypherSource;
  readonly target?: Entity;
  /** It has the `where`, sort and paging of a relationship. */
  readonly takesArguments: boolean;
}

export interface Requirement {
  readonly selectionSet: SelectionSetNode;
  readonly fragments: Fragments;
}

/** A field that a resolver answers. */
export interface ComputedField extends FieldBase {
  readonly kind: "computed";
  readonly requirement?: Requirement;
  /** Why `requires` could not be parsed. */
  readonly fault?: string;
  readonly needsResolver: boolean;
  readonly terminating: boolean;
  /** With `@settable`, the property behind it. */
  readonly stored?: Property;
  readonly directive?: ConstDirectiveNode;
}

/** Another subgraph's field, which is not stored here. */
export interface ExternalField extends FieldBase {
  readonly kind: "external";
}

/** The `id` that `@relayId` adds. */
export interface GlobalIdField extends FieldBase {
  readonly kind: "globalId";
  readonly of: Property;
  /** The property named `id`, if there is one. Clients cannot read it, and can still set it. */
  readonly stored?: Property;
}

export type Operation =
  "READ" | "AGGREGATE" | "CREATE" | "UPDATE" | "DELETE" | "CREATE_RELATIONSHIP" | "DELETE_RELATIONSHIP" | "SUBSCRIBE";

export interface Access {
  readonly authentication: readonly Authentication[];
  readonly rules: readonly Rule[];
}

/** What a caller must be before anything is read. */
export interface Authentication {
  readonly operations: readonly Operation[];
  /** A filter on the claims of the token, which the caller must have. */
  readonly jwt?: unknown;
  /** In place of a token and `jwt`: `RequestCondition`s, joined as in a rule's `where`. */
  readonly where?: unknown;
  /** In place of `Unauthenticated`. */
  readonly failure?: { readonly code: "UNAUTHENTICATED" | "FORBIDDEN"; readonly message: string };
  /** It is not asked about a node that the caller has just made. */
  readonly sparesCreator?: boolean;
  readonly directive: ConstDirectiveNode;
}

export interface Rule {
  readonly kind: "filter" | "validate";
  readonly operations: readonly Operation[];
  readonly when: readonly ("BEFORE" | "AFTER")[];
  readonly requireAuthentication: boolean;
  /** As written, with `$jwt.…` and `$context.…` still in it. */
  readonly where: unknown;
  readonly directive: ConstDirectiveNode;
}
