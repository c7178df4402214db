// The type definitions that are inferred from a graph, before they are printed.

export interface DraftProperty {
  readonly name: string;
  /** Its name in the database. */
  readonly key: string;
  /** Without the `!` of a required field. */
  readonly type: string;
  readonly required: boolean;
  /** Its name suggests a password. */
  readonly isSecret: boolean;
}

export interface DraftRelationship {
  readonly name: string;
  readonly type: string;
  readonly direction: "IN" | "OUT";
  /** The name of the type that it leads to. */
  readonly target: string;
  readonly isList: boolean;
  readonly required: boolean;
  readonly edge?: DraftEdge;
}

/** The properties of a node type or a relationship type. */
export interface DraftProperties {
  /** How many nodes or relationships were read. */
  readonly count: number;
  readonly properties: readonly DraftProperty[];
  /** The properties whose values no one GraphQL type can hold. */
  readonly leftOut: readonly { readonly key: string; readonly types: readonly string[] }[];
}

export interface DraftEdge extends DraftProperties {
  readonly name: string;
}

export interface Identity {
  /** The fields of the `@key`, which a constraint keeps unique. */
  readonly key?: readonly DraftProperty[];
  /** The name of each property's own uniqueness constraint. */
  readonly constraints: ReadonlyMap<DraftProperty, string>;
  /** Properties whose values are unique with no constraint to keep them so, the likeliest key first. */
  readonly proposals: readonly DraftProperty[];
}

export interface DraftNode extends DraftProperties, Identity {
  readonly name: string;
  readonly labels: readonly string[];
  readonly relationships: readonly DraftRelationship[];
}

export interface Draft {
  readonly nodes: readonly DraftNode[];
  readonly edges: readonly DraftEdge[];
  /** Comments on the graph as a whole. */
  readonly notes: readonly string[];
}
