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

/** A question for each node or relationship, and what to report of those for which the answer is yes. */
export interface Probe {
  readonly kind: DataFinding["kind"];
  /** An error, unless it says otherwise. */
  readonly severity?: "warning";
  readonly field: Field;
  readonly condition: Cypher;
  /** A short text about each match, such as its stored type. A few of these reach `message`. */
  readonly detail?: Cypher;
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
