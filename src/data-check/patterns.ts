import { NOTHING, arrow, cypher, join, labels, type Cypher } from "../cypher/text.js";
import type { NodeType, Relationship } from "../model/model.js";
import { fixedLabels } from "../model/navigate.js";
import type { Settings } from "../model/settings.js";

export type Direction = "IN" | "OUT" | "BOTH";

/** The direction in which a field is read when a client does not say. */
export function directionOf({ directed, direction }: Relationship): Direction {
  return directed.default ? direction : "BOTH";
}

/** Writes labels and relationship types as the API's own statements do. */
export class Patterns {
  constructor(private readonly settings: Settings) {}

  labels(type: NodeType): Cypher {
    const raw = this.settings.features.unsafeEscapeOptions?.disableNodeLabelEscaping;
    return labels(fixedLabels(type).map((name) => ({ name, raw })));
  }

  arrow({ type: name }: Relationship, direction: Direction, variable = NOTHING): Cypher {
    const raw = this.settings.features.unsafeEscapeOptions?.disableRelationshipTypeEscaping;
    return arrow({ type: { name, raw }, direction }, variable);
  }

  /** A node of any of the types. */
  node(variable: Cypher, types: readonly NodeType[]): Cypher {
    const [first] = types;
    if (first && types.length === 1) return cypher`(${variable}${this.labels(first)})`;
    const tests = types.map((type) =>
      fixedLabels(type).length > 0 ? cypher`${variable}${this.labels(type)}` : cypher`true`,
    );
    return cypher`(${variable} WHERE ${first ? join(tests, cypher` OR `) : cypher`false`})`;
  }
}
