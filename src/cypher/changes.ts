// The statements that read Neo4j's Change Data Capture.
import { propertyPairs } from "./journal.js";
import { Printer, type PrintOptions } from "./printer.js";
import { newScope } from "./scope.js";
import { clauses, cypher, join, type Cypher } from "./text.js";

/** Gives the identifier of the last transaction. */
export const CURRENT_CHANGE = cypher`CYPHER 5 CALL db.cdc.current() YIELD id RETURN id`;

/** Gives a row for each change after `$from` that one of `$selectors` matches, in the order of the log. */
export function printChanges(options: PrintOptions): Cypher {
  const scope = newScope(new Printer(options));
  const state = (of: Cypher): Cypher =>
    cypher`CASE WHEN ${of} IS NOT NULL THEN [${of}.labels, ${propertyPairs(cypher`${of}.properties`, scope)}] END`;
  const columns = [
    cypher`id, txId, seq, metadata.txCommitTime.epochMillis AS timestamp, metadata.captureMode AS captureMode`,
    cypher`event.elementId AS elementId`,
    cypher`${state(cypher`event.state.before`)} AS before`,
    cypher`${state(cypher`event.state.after`)} AS after`,
  ];
  return clauses(
    cypher`CYPHER 5 CALL db.cdc.query($from, $selectors) YIELD id, txId, seq, metadata, event`,
    cypher`RETURN ${join(columns)}`,
  );
}
