import type { FragmentDefinitionNode, GraphQLSchema } from "graphql";
import type { ComputedField } from "./model.js";

/** By name. */
export type Fragments = Readonly<Record<string, FragmentDefinitionNode>>;

/** A client's operation or a field's requirement: all that is needed to read the selections in it. */
export interface Document {
  readonly schema: GraphQLSchema;
  readonly fragments: Fragments;
  readonly variables: Readonly<Record<string, unknown>>;
  /** The computed field whose requirement this is. */
  readonly requiredBy?: ComputedField;
  /** Whether nodes are to be recognised when a resolver returns them. */
  readonly identify?: boolean;
}
