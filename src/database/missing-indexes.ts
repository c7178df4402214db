// Compares the constraints and indexes that a database has with those that the type definitions call for.
import { cypher, join, name, type Cypher } from "../cypher/text.js";
import { identitiesOf, type Identity } from "../model/identities.js";
import type { Model, NodeType, Property } from "../model/model.js";
import { fixedLabels, nodeTypes, propertiesOf, singleStepsOf, storedAs } from "../model/navigate.js";

/** A row of `SHOW INDEXES` or `SHOW CONSTRAINTS`. */
export interface Existing {
  name: string;
  type: string;
  entityType: "NODE" | "RELATIONSHIP";
  labelsOrTypes: string[] | null;
  properties: string[] | null;
}

export interface Catalog {
  readonly constraints: readonly Existing[];
  readonly indexes: readonly Existing[];
  /** What is missing is about to be created, so only what that cannot mend should be a failure. */
  readonly creating: boolean;
}

/** A constraint or index that the type definitions call for and the database lacks. */
export interface MissingIndex {
  readonly node: NodeType;
  /** For a uniqueness constraint, its properties. */
  readonly identity?: readonly Property[];
  /** For a range index, its property. */
  readonly property?: Property;
  readonly message: string;
  /** The statement that mends it, where one can. */
  readonly create?: Cypher;
  /** A key works without its constraint, only more slowly. */
  readonly optional?: boolean;
}

const patternOf = (node: NodeType): Cypher => cypher`(n:${name(fixedLabels(node)[0] ?? "")})`;
const columnsOf = (properties: readonly Property[]): Cypher =>
  join(properties.map(({ key }) => cypher`n.${name(key)}`));

function isOnLabelOf(node: NodeType, { entityType, labelsOrTypes }: Existing): boolean {
  return entityType === "NODE" && fixedLabels(node).some((label) => labelsOrTypes?.includes(label));
}

function isOnExactly(properties: readonly Property[], existing: Existing): boolean {
  return (
    existing.properties?.length === properties.length &&
    properties.every(({ key }) => existing.properties?.includes(key))
  );
}

export function createConstraint(node: NodeType, { constraintName, properties }: Identity): Cypher {
  return cypher`CREATE CONSTRAINT ${name(constraintName)} IF NOT EXISTS FOR ${patternOf(node)} REQUIRE (${columnsOf(properties)}) IS UNIQUE`;
}

function* missingConstraints(node: NodeType, { constraints, indexes, creating }: Catalog): Iterable<MissingIndex> {
  for (const identity of identitiesOf(node)) {
    const { properties, declared } = identity;
    const covers = (existing: Existing): boolean => isOnLabelOf(node, existing) && isOnExactly(properties, existing);
    if (constraints.some((existing) => /UNIQUE|KEY/.test(existing.type) && covers(existing))) continue;
    const keys = properties.map(({ key }) => key);
    const message = `Missing constraint for ${node.name}.${keys.join(", ")}`;
    // Neo4j refuses a constraint where a plain index has the same label and the same properties in the same order.
    const obstacle = indexes.find(
      (index) =>
        index.type === "RANGE" &&
        covers(index) &&
        index.labelsOrTypes?.[0] === fixedLabels(node)[0] &&
        keys.every((key, place) => index.properties?.[place] === key),
    );
    yield obstacle
      ? {
          node,
          identity: properties,
          message: `${message}. A plain index is in its way, so first run DROP INDEX ${name(obstacle.name)}`,
          optional: !declared && !creating,
        }
      : { node, identity: properties, message, create: createConstraint(node, identity), optional: !declared };
  }
}

function* missingRangeIndexes(node: NodeType, { indexes }: Catalog): Iterable<MissingIndex> {
  const on = (property: Property): Existing[] =>
    indexes.filter((index) => index.type === "RANGE" && isOnExactly([property], index));
  const missing = (property: Property, owner: string, pattern: Cypher): MissingIndex => ({
    node,
    property,
    message: `Missing index for ${owner}.${property.key}`,
    create: cypher`CREATE INDEX ${name(`${owner}_${property.name}_index`)} IF NOT EXISTS FOR ${pattern} ON (${columnsOf([property])})`,
  });
  // The constraint of a unique property is its index.
  for (const property of propertiesOf(node).filter(({ isIndexed, unique }) => isIndexed && !unique))
    if (!on(property).some((index) => isOnLabelOf(node, index))) yield missing(property, node.name, patternOf(node));
  for (const { type, properties } of singleStepsOf(node))
    for (const property of properties ? propertiesOf(properties).filter(({ isIndexed }) => isIndexed) : [])
      if (!on(property).some((index) => index.entityType === "RELATIONSHIP" && index.labelsOrTypes?.includes(type)))
        yield missing(property, type, cypher`()-[n:${name(type)}]-()`);
}

function* missingSearchIndexes(node: NodeType, { indexes, creating }: Catalog): Iterable<MissingIndex> {
  const misplaced = (subject: string, { labelsOrTypes }: Existing): MissingIndex => ({
    node,
    message: `${subject} is on ${labelsOrTypes?.join(", ")}, and not on the label ${fixedLabels(node).join(" or ")}`,
  });
  for (const index of node.fulltext) {
    const fields = index.fields.flatMap((field) => storedAs(node.fields.get(field)) ?? []);
    const existing = indexes.find((each) => each.name === index.name && each.type === "FULLTEXT");
    const subject = `@fulltext index '${index.name}' on Node '${node.name}'`;
    if (!existing) {
      const create = cypher`CREATE FULLTEXT INDEX ${name(index.name)} IF NOT EXISTS FOR ${patternOf(node)} ON EACH [${columnsOf(fields)}]`;
      yield { node, message: `Missing ${subject}`, create };
    } else if (!isOnLabelOf(node, existing)) yield misplaced(subject, existing);
    else
      for (const field of fields.filter(({ key }) => !existing.properties?.includes(key))) {
        const alias = field.key === field.name ? "" : ` aliased to field '${field.key}'`;
        yield {
          node,
          message: `${subject} ${creating ? "already exists, but " : ""}is missing field '${field.name}'${alias}`,
        };
      }
  }
  for (const index of node.vector) {
    const existing = indexes.find((each) => each.name === index.name && each.type === "VECTOR");
    const subject = `@vector index '${index.name}' on Node '${node.name}'`;
    if (!existing) yield { node, message: `Missing ${subject}` };
    else if (!isOnLabelOf(node, existing)) yield misplaced(subject, existing);
    else if (!existing.properties?.includes(index.property))
      yield { node, message: `${subject} is missing embedding property '${index.property}'` };
  }
}

export function missingIndexes(model: Model, catalog: Catalog): MissingIndex[] {
  const nodes = nodeTypes(model).filter((node) => fixedLabels(node).length > 0);
  const ranges = nodes.flatMap((node) => [...missingRangeIndexes(node, catalog)]);
  return [
    ...nodes.flatMap((node) => [...missingConstraints(node, catalog), ...missingSearchIndexes(node, catalog)]),
    // These come last, so that none is in the way of a constraint. Both ends of a relationship ask for its index.
    ...new Map(ranges.map((index) => [index.create, index])).values(),
  ];
}
