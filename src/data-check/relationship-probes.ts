import { cypher } from "../cypher/text.js";
import type { Model, NodeType, Relationship } from "../model/model.js";
import { nodeTypes, relationshipsOf, shareNodes } from "../model/navigate.js";
import { directionOf, type Patterns } from "./patterns.js";
import { inBatches, type Probe } from "./probe.js";

const M = cypher`m`;

/** Whether some field, this one included, reads the relationships that run against `field` between these types. */
function isReverseDeclared(model: Model, field: Relationship, near: NodeType, far: NodeType): boolean {
  const reads = (other: Relationship, owner: NodeType, from: NodeType, to: NodeType): boolean =>
    shareNodes(owner, from) && other.target.members.some((member) => shareNodes(member, to));
  return nodeTypes(model).some((owner) =>
    relationshipsOf(owner).some((other) => {
      if (other.type !== field.type) return false;
      const sameWay = other.direction === field.direction;
      const undirected = directionOf(other) === "BOTH";
      return (
        ((undirected || !sameWay) && reads(other, owner, near, far)) ||
        ((undirected || sameWay) && reads(other, owner, far, near))
      );
    }),
  );
}

/** Looks for relationships that run the wrong way, and for a to-one field with too few or too many. */
export function relationshipProbes(field: Relationship, owner: NodeType, model: Model, patterns: Patterns): Probe[] {
  const { target, type } = field;
  const direction = directionOf(field);
  const forwards = patterns.arrow(field, direction);
  const related = cypher`(n)${forwards}${patterns.node(M, target.members)}`;
  const probes: Probe[] = [];

  const oneWay = target.members.filter((member) => !isReverseDeclared(model, field, owner, member));
  const backwards = cypher`${patterns.arrow(field, direction === "IN" ? "OUT" : "IN", cypher`r`)}${patterns.node(M, oneWay)}`;
  const lacksForward = cypher`NOT EXISTS { (n)${forwards}(m) }`;
  const isReversed = cypher`EXISTS { MATCH (n)${backwards} WHERE ${lacksForward} }`;
  if (oneWay.length > 0)
    probes.push({
      kind: "reversed-relationship",
      field,
      condition: isReversed,
      message: (matches) => `has direction ${direction}, and on ${matches} ${type} exists only in the other direction.`,
      fix: "Change the field's direction, or turn the relationships round. They keep their properties, and get new element ids.",
      statement: inBatches(
        cypher`(n${patterns.labels(owner)})${backwards}`,
        lacksForward,
        cypher`n, r, m`,
        cypher`CREATE (n)${patterns.arrow(field, direction, cypher`turned`)}(m) SET turned = properties(r) DELETE r`,
      ),
    });
  if (field.list) return probes;

  if (field.required)
    probes.push({
      kind: "missing-relationship",
      field,
      condition: cypher`NOT EXISTS { ${related} }${oneWay.length > 0 ? cypher` AND NOT ${isReversed}` : cypher``}`,
      message: (matches) => `is required, and is missing on ${matches}.`,
      fix: `Connect each to its ${target.name} by ${type}, or take the ! off the field.`,
    });
  probes.push({
    kind: "too-many-relationships",
    field,
    condition: cypher`COUNT { ${related} } > 1`,
    message: (matches) => `is one ${target.name}, and there is more than one ${type} for it on ${matches}.`,
    fix: "Delete the relationships that are wrong, or make the field a list.",
  });
  return probes;
}
