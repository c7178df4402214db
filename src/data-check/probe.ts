import { clauses, cypher, type Cypher } from "../cypher/text.js";
import type { Field } from "../model/model.js";
import type { DataFinding } from "./finding.js";

/** What a probe is asked of: the nodes of a label as `n`, or their relationships of one kind as `r`. */
export interface Subject {
  readonly variable: Cypher;
  /** The pattern that matches all of them. */
  readonly pattern: Cypher;
  /** What a message calls one. */
  readonly noun: string;
}

/** The value of a match, in a triage. */
export const VALUE = cypher`value`;

/**
 * A closer look at a probe's matches. It is written about `VALUE`, so all the fields of one type share its text: that
 * is long, and Neo4j's time to plan a statement grows with its length.
 */
export interface Triage {
  /** What `VALUE` stands for. */
  readonly value: Cypher;
  /** A short text about each match, such as its stored type. A few of these reach the probe's `message`. */
  readonly detail: Cypher;
  /** A match belongs to the first that holds of it. The probe's own `fix` is for those that none takes. */
  readonly cases: readonly { readonly when: Cypher; readonly fix: string; readonly statement: Cypher }[];
}

/** A question for each node or relationship, and what to report of those for which the answer is yes. */
export interface Probe {
  readonly kind: DataFinding["kind"];
  /** An error, unless it says otherwise. */
  readonly severity?: "warning";
  readonly field: Field;
  readonly condition: Cypher;
  readonly triage?: Triage;
  /** `matches` is such as `3 nodes`. */
  readonly message: (matches: string, details: readonly string[]) => string;
  readonly fix: string;
  readonly statement?: Cypher;
}

/** A statement that makes a change to each match, in transactions small enough for any size of graph. */
export function inBatches(pattern: Cypher, condition: Cypher, variables: Cypher, change: Cypher): Cypher {
  return clauses(
    cypher`MATCH ${pattern}`,
    cypher`WHERE ${condition}`,
    cypher`CALL (${variables}) { ${change} } IN TRANSACTIONS OF 10000 ROWS`,
  );
}
